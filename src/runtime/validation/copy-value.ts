import { createIssue, type Issue } from '../../base/issues/issue.js';
import { maxCellsPerAttribute, maxRecordSize, recordTooLarge, tooManyCells } from '../../base/record/limits.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { isSame } from '../../base/values/collections.js';
import { isData, propertyOf } from '../../base/values/data.js';
import type { Layout } from '../../definition/compile-definition.js';
import {
  blankValue,
  isInArray,
  type ArrayField,
  type Field,
  type Fields,
  type ObjectField,
  type ScalarField,
} from '../../definition/field-tree.js';
import { maxNarrowKeys } from '../../definition/object-factory.js';
import { outerPathOf } from '../../definition/place.js';
import type { ScalarCheck } from './check-scalar.js';
import { copyGiven } from './copy-given.js';

// The quick pass of validation. It reads each property of a user's value once, into a copy with the gaps
// filled in, and only notes whether all is sound. What has the wrong shape stays in the copy, for the full pass.

export type Defaulted = Map<unknown, ScalarField[]>;

/** One validation. */
export interface Run {
  readonly format: RecordFormat;
  readonly check: ScalarCheck;
  /** Each field that shares a cell may count its text again. */
  readonly maxCharacters: number;
  /** The first field that was not sound. */
  failed: Field | undefined;
  cells: number;
  characters: number;
  /** The items so far of each array inside an array, which all go into one attribute. */
  innerItems: Map<ArrayField, number> | undefined;
  tooLarge: Issue | undefined;
  /** For each object of the copy, the fields that got their default. */
  defaulted: Defaulted | undefined;
  /** Set by {@link copyUnchecked}. */
  fill: Filler | undefined;
  /** Whether the value is a patch. A row with an id is then not filled in, since what it leaves out stays as stored. */
  isPatch: boolean;
}

/** Gives the value of a scalar that is left out. */
export type Filler = (field: ScalarField) => unknown;

export function startRun({ scalars, sharing }: Layout, format: RecordFormat, check: ScalarCheck): Run {
  return {
    format,
    check,
    maxCharacters: maxRecordSize * (1 + sharing),
    failed: undefined,
    cells: scalars.length,
    characters: 0,
    innerItems: undefined,
    tooLarge: undefined,
    defaulted: undefined,
    fill: undefined,
    isPatch: false,
  };
}

/** The same copy for a document, which is checked only when it is written. Here `null` empties an object or an array. */
export function copyUnchecked(layout: Layout, field: Field, value: unknown, fill: Filler, isPatch = false): unknown {
  const run = { ...startRun(layout, layout.format, () => undefined), fill, isPatch };
  return copyProperty(run, field, value, nothing);
}

const nothing: Fields = {};

export function copyValue(run: Run, field: Field, value: unknown): unknown {
  if (field.kind === 'scalar') return copyScalar(run, field, value ?? null);
  if (field.kind === 'object' && isData(value))
    return field.ids ? copyRow(run, field, value) : copyObject(run, field, value);
  if (field.kind === 'array' && Array.isArray(value)) return copyArray(run, field, value);
  run.failed ??= field;
  return value;
}

function copyScalar(run: Run, field: ScalarField, value: unknown): unknown {
  if (typeof value === 'string' && (run.characters += value.length) > run.maxCharacters) {
    run.tooLarge ??= createIssue(recordTooLarge, []);
  } else if (run.failed === undefined) {
    try {
      if (run.check(field, value, run.format) !== undefined) run.failed = field;
    } catch {
      // This is no fault of the value. The search for issues meets it again, and lets it out as what it is.
      run.failed = field;
    }
  }
  return value;
}

/** Copies a row with its `_row`, which is checked elsewhere. */
function copyRow(run: Run, field: ObjectField, row: Fields): Fields {
  const id = row._row;
  const copy =
    run.isPatch && typeof id === 'string'
      ? (copyGiven(field, row, (part, given) => copyProperty(run, part, given, nothing)) as Fields)
      : copyObject(run, field, row);
  if (id !== undefined) copy._row = id;
  return copy;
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
  if (field.kind === 'scalar') return given === undefined ? fillIn(run, field, owner) : copyScalar(run, field, given);
  if (given === undefined) return field.kind === 'array' ? [] : copyObject(run, field, nothing);
  return given === null && run.fill ? blankValue(field) : copyValue(run, field, given);
}

function fillIn(run: Run, field: ScalarField, owner: Fields): unknown {
  if (run.fill) return run.fill(field);
  if (field.makeDefault) (run.defaulted ??= new Map()).set(owner, [...(run.defaulted.get(owner) ?? []), field]);
  return copyScalar(run, field, field.makeDefault?.() ?? null);
}

/** A row that is the same as the one at its index in `sound` needs no check, and that one serves as its copy. */
export function copyArray(
  run: Run,
  field: ArrayField,
  items: readonly unknown[],
  sound?: readonly unknown[],
): readonly unknown[] {
  const { length } = items;
  countItems(run, field, length);
  const copy: unknown[] = [];
  for (let index = 0; index < length && run.tooLarge === undefined; index++) {
    const item = items[index];
    const known = sound && index < sound.length ? sound[index] : undefined;
    copy.push(known !== undefined && isSame(known, item) ? known : copyValue(run, field.item, item));
  }
  // What is over a limit can't be written, and so needs no copy.
  return run.tooLarge === undefined ? copy : items;
}

function countItems(run: Run, field: ArrayField, length: number): void {
  let items = length;
  if (isInArray(field)) (run.innerItems ??= new Map()).set(field, (items += run.innerItems.get(field) ?? 0));
  run.cells += length * field.columns.length;
  if (items > maxCellsPerAttribute) run.tooLarge ??= createIssue(tooManyCells, outerPathOf(field));
  else if (run.cells > maxRecordSize) run.tooLarge ??= createIssue(recordTooLarge, []);
}
