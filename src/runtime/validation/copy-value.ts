import { createIssue, type Issue } from '../../base/issues/issue.js';
import { maxCellsPerAttribute, maxRecordSize, recordTooLarge, tooManyCells } from '../../base/record/limits.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { isDeepEqual } from '../../base/values/collections.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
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
import { pathToOutermostArray } from '../../definition/place.js';
import type { ScalarCheck } from './check-scalar.js';
import { copyGivenFields } from './copy-given.js';

// The quick pass of validation. It reads each property of a user's value once, into a copy with the gaps filled in, and
// only notes whether everything is valid. An invalid value is copied as it is, for the full pass (`addFieldIssues` in
// check-value.ts) to report.

/** For each object of a copy, the fields that were left out and got their default. */
export type Defaulted = Map<unknown, ScalarField[]>;

/** The state of one validation. */
export interface ValidationRun {
  readonly format: RecordFormat;
  readonly check: ScalarCheck;
  /** The most text that the value may hold. Fields that share a cell each count its text, so each raises the limit. */
  readonly maxCharacters: number;
  /** The first field whose value was invalid. */
  failed: Field | undefined;
  /** The cells and the characters of text counted so far, for the limits on a record's size. */
  cells: number;
  characters: number;
  /** For each inner array, its items so far in all outer rows. They share one attribute, and so one limit. */
  innerItems: Map<ArrayField, number> | undefined;
  tooLarge: Issue | undefined;
  defaulted: Defaulted | undefined;
  /** Gives the value of each scalar that is left out, in place of its default. Only {@link copyUnchecked} sets it. */
  fill: Filler | undefined;
  /** Whether the value is a patch. A row with an id is then not filled in, since what it leaves out stays as stored. */
  isPatch: boolean;
}

/** Gives the value of a scalar that is left out. */
export type Filler = (field: ScalarField) => unknown;

export function startValidation(
  { scalars, sharing }: CompiledSchema,
  format: RecordFormat,
  check: ScalarCheck,
): ValidationRun {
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

/**
 * Copies a value as {@link copyValue} does, but checks nothing. It is for documents, which are validated only when they
 * are written. Here `null` empties an object or an array.
 */
export function copyUnchecked(
  layout: CompiledSchema,
  field: Field,
  value: unknown,
  fill: Filler,
  isPatch = false,
): unknown {
  const run = { ...startValidation(layout, layout.format, () => undefined), fill, isPatch };
  return copyProperty(run, field, value, nothing);
}

const nothing: Fields = {};

/** Returns a copy of a field's value with its gaps filled in, and sets `run.failed` if any part is invalid. */
export function copyValue(run: ValidationRun, field: Field, value: unknown): unknown {
  if (field.kind === 'scalar') return copyScalar(run, field, value ?? null);
  if (field.kind === 'object' && isDataObject(value))
    return field.ids ? copyRow(run, field, value) : copyObject(run, field, value);
  if (field.kind === 'array' && Array.isArray(value)) return copyArray(run, field, value);
  run.failed ??= field;
  return value;
}

function copyScalar(run: ValidationRun, field: ScalarField, value: unknown): unknown {
  if (typeof value === 'string' && (run.characters += value.length) > run.maxCharacters) {
    run.tooLarge ??= createIssue(recordTooLarge, []);
  } else if (run.failed === undefined) {
    try {
      if (run.check(field, value, run.format) !== undefined) run.failed = field;
    } catch {
      // A user's rule threw, which is no fault of the value. The full pass calls the rule again, and lets the error
      // through.
      run.failed = field;
    }
  }
  return value;
}

/** Copies a row with its `_row`, which is checked elsewhere. */
function copyRow(run: ValidationRun, field: ObjectField, row: Fields): Fields {
  const id = row._row;
  const copy =
    run.isPatch && typeof id === 'string'
      ? (copyGivenFields(field, row, (part, given) => copyProperty(run, part, given, nothing)) as Fields)
      : copyObject(run, field, row);
  if (id !== undefined) copy._row = id;
  return copy;
}

function copyObject(run: ValidationRun, { children, create }: ObjectField, value: Fields): Fields {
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
    copy[child.key] = copyProperty(run, child, readDataProperty(value, child.key), copy);
  }
  return copy;
}

function copyProperty(run: ValidationRun, field: Field, given: unknown, owner: Fields): unknown {
  if (field.kind === 'scalar')
    return given === undefined ? fillLeftOutScalar(run, field, owner) : copyScalar(run, field, given);
  if (given === undefined) return field.kind === 'array' ? [] : copyObject(run, field, nothing);
  return given === null && run.fill ? blankValue(field) : copyValue(run, field, given);
}

/** Returns the value for a scalar that `owner` leaves out: what `run.fill` gives, or else its default or `null`. */
function fillLeftOutScalar(run: ValidationRun, field: ScalarField, owner: Fields): unknown {
  if (run.fill) return run.fill(field);
  if (field.makeDefault) (run.defaulted ??= new Map()).set(owner, [...(run.defaulted.get(owner) ?? []), field]);
  return copyScalar(run, field, field.makeDefault?.() ?? null);
}

/**
 * Copies an array. `sound` has the stored rows, if they are known to be valid. A row that equals the stored row at its
 * index needs no check, and the stored row serves as its copy.
 */
export function copyArray(
  run: ValidationRun,
  field: ArrayField,
  items: readonly unknown[],
  sound?: readonly unknown[],
): readonly unknown[] {
  const { length } = items;
  countItemsAgainstLimits(run, field, length);
  const copy: unknown[] = [];
  for (let index = 0; index < length && run.tooLarge === undefined; index++) {
    const item = items[index];
    const known = sound && index < sound.length ? sound[index] : undefined;
    copy.push(known !== undefined && isDeepEqual(known, item) ? known : copyValue(run, field.item, item));
  }
  // An array that is over a limit can't be written, and so needs no copy.
  return run.tooLarge === undefined ? copy : items;
}

/** Counts an array's items and cells, and sets `run.tooLarge` if they pass a limit. */
function countItemsAgainstLimits(run: ValidationRun, field: ArrayField, length: number): void {
  let items = length;
  if (isInArray(field)) {
    run.innerItems ??= new Map();
    items += run.innerItems.get(field) ?? 0;
    run.innerItems.set(field, items);
  }
  run.cells += length * field.columns.length;
  if (items > maxCellsPerAttribute) run.tooLarge ??= createIssue(tooManyCells, pathToOutermostArray(field));
  else if (run.cells > maxRecordSize) run.tooLarge ??= createIssue(recordTooLarge, []);
}
