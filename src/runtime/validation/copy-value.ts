import type { Layout } from '../../definition/compile-definition.js';
import type { ArrayField, Field, Fields, ObjectField, ScalarField } from '../../definition/field-tree.js';
import { maxNarrowKeys } from '../../definition/object-factory.js';
import { createIssue, type Issue } from '../../base/issues/issue.js';
import { maxCellsPerAttribute, maxRecordSize, recordTooLarge, tooManyCells } from '../../base/record/limits.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { isData, propertyOf } from '../../base/values/data.js';
import { isSame } from '../../base/values/is-same.js';
import type { ScalarCheck } from './check-scalar.js';

// The quick pass of validation. It reads each property of a user's value once, into a copy with the gaps
// filled in, and only notes whether all is sound. What has the wrong shape stays in the copy, for find-issues.ts.

export type Defaulted = Map<unknown, ScalarField[]>;

/** One validation. */
export interface Run {
  readonly format: RecordFormat;
  readonly check: ScalarCheck;
  /** Each field that shares a cell may count its text again. */
  readonly maxCharacters: number;
  isSound: boolean;
  cells: number;
  characters: number;
  /** The items so far of each array inside an array, which all go into one attribute. */
  innerItems: Map<ArrayField, number> | undefined;
  tooLarge: Issue | undefined;
  /** For each object of the copy, the fields that got their default. */
  defaulted: Defaulted | undefined;
}

export function startRun({ scalars, sharing }: Layout, format: RecordFormat, check: ScalarCheck): Run {
  return {
    format,
    check,
    maxCharacters: maxRecordSize * (1 + sharing),
    isSound: true,
    cells: scalars.length,
    characters: 0,
    innerItems: undefined,
    tooLarge: undefined,
    defaulted: undefined,
  };
}

const nothing: Fields = {};

export function copyValue(run: Run, field: Field, value: unknown): unknown {
  if (field.kind === 'scalar') return copyScalar(run, field, value ?? null);
  if (field.kind === 'object' && isData(value)) return copyObject(run, field, value);
  if (field.kind === 'array' && Array.isArray(value)) return copyArray(run, field, value);
  run.isSound = false;
  return value;
}

function copyScalar(run: Run, field: ScalarField, value: unknown): unknown {
  if (typeof value === 'string' && (run.characters += value.length) > run.maxCharacters) {
    run.tooLarge ??= createIssue(recordTooLarge, []);
  } else if (run.isSound) {
    try {
      run.isSound = run.check(field, value, run.format) === undefined;
    } catch {
      // This is no fault of the value. The search for issues meets it again, and lets it out as what it is.
      run.isSound = false;
    }
  }
  return value;
}

function copyObject(run: Run, { children, create }: ObjectField, value: Fields): Fields {
  const copy = create();
  let index = 0;
  // Most values have their keys in the schema's order, and `for…in` reads those without looking each one up.
  if (children.length <= maxNarrowKeys) {
    for (const key in value) {
      const child = children[index];
      if (child?.key !== key) break;
      copy[key] = copyProperty(run, child, value[key], copy);
      index++;
    }
  }
  for (; index < children.length; index++) {
    const child = children[index] as Field;
    copy[child.key] = copyProperty(run, child, propertyOf(value, child.key), copy);
  }
  return copy;
}

function copyProperty(run: Run, field: Field, given: unknown, owner: Fields): unknown {
  if (given === undefined) return copyValue(run, field, fillIn(run, field, owner));
  return field.kind === 'scalar' ? copyScalar(run, field, given) : copyValue(run, field, given);
}

function fillIn(run: Run, field: Field, owner: Fields): unknown {
  if (field.kind !== 'scalar') return field.kind === 'array' ? [] : nothing;
  if (field.makeDefault === undefined) return null;
  (run.defaulted ??= new Map()).set(owner, [...(run.defaulted.get(owner) ?? []), field]);
  return field.makeDefault();
}

/** A row that is the same as the one at its index in `sound` needs no check, and that one serves as its copy. */
export function copyArray(
  run: Run,
  field: ArrayField,
  items: readonly unknown[],
  sound?: readonly unknown[],
): unknown[] {
  const { length } = items;
  countItems(run, field, length);
  const copy: unknown[] = [];
  for (let index = 0; index < length && run.tooLarge === undefined; index++) {
    const item = items[index];
    const known = sound && index < sound.length ? sound[index] : undefined;
    copy.push(known !== undefined && isSame(known, item) ? known : copyValue(run, field.item, item));
  }
  return copy;
}

function countItems(run: Run, field: ArrayField, length: number): void {
  const outer = field.trail.indexOf(null);
  let items = length;
  if (outer >= 0) (run.innerItems ??= new Map()).set(field, (items += run.innerItems.get(field) ?? 0));
  run.cells += length * field.columns.length;
  if (items > maxCellsPerAttribute)
    run.tooLarge ??= createIssue(tooManyCells, field.trail.slice(0, outer < 0 ? undefined : outer).map(String));
  else if (run.cells > maxRecordSize) run.tooLarge ??= createIssue(recordTooLarge, []);
}
