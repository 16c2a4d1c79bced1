import { describeValue } from '../../../base/issues/describe-value.js';
import { DataValidationError, refuse } from '../../../base/issues/errors.js';
import type { Problem } from '../../../base/issues/issue.js';
import { splitRecord } from '../../../base/record/cells.js';
import type { RecordFormat } from '../../../base/record/record-format.js';
import { isDataObject } from '../../../base/values/data.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import { isInArray, type Fields, type ScalarField } from '../../../definition/field-tree.js';
import { topLevel, issueAt } from '../../../definition/place.js';
import { plainDecimal, readExactDecimal } from '../../../definition/scalars/decimal.js';
import { isProblem, storedTextToValue, storedTextAt } from '../../../runtime/codec/cell.js';

/** What to add to each field. */
type Amounts = ReadonlyMap<ScalarField, readonly number[]>;

/** Checks the list of `{ path, value }` that `increment` was given, and groups its amounts by field. */
export function parseIncrements(layout: CompiledSchema | undefined, operations: unknown): Amounts {
  if (!Array.isArray(operations)) refuse('increment takes a list of { path, value }.');
  const amounts = new Map<ScalarField, number[]>();
  for (const operation of operations) {
    const { path, value } = isDataObject(operation) ? operation : refuse('increment takes a list of { path, value }.');
    const field = layout?.scalars.find(({ name }) => name === path);
    if (field?.definition.type !== 'number' || isInArray(field))
      refuse(`Field ${describeValue(path)} can't be incremented. Use a number field that is in no array.`);
    if (typeof value !== 'number' || !Number.isFinite(value))
      refuse(`Field '${field.name}' must be incremented by a finite number (found ${describeValue(value)}).`);
    amounts.set(field, [...(amounts.get(field) ?? []), value]);
  }
  return amounts;
}

/** Adds numbers as decimals, with no floating-point error, and returns the sum as text: `[0.1, 0.2]` gives `'0.3'`. */
function exactSum(numbers: readonly number[]): string {
  const digits = numbers.map((number) => plainDecimal(number).split('.'));
  const places = Math.max(...digits.map(([, fraction = '']) => fraction.length));
  const sum = digits.reduce(
    (total, [whole = '', fraction = '']) => total + BigInt(whole + fraction.padEnd(places, '0')),
    0n,
  );
  const size = String(sum < 0n ? -sum : sum).padStart(places + 1, '0');
  return `${sum < 0n ? '-' : ''}${size.slice(0, size.length - places)}.${size.slice(size.length - places)}`;
}

const tooManyDigits: Problem = {
  code: 'out_of_range',
  cause: "has more digits than the field stores, so it can't be incremented exactly",
};

/**
 * Returns the number in the cell `stored` plus `amounts`, or a problem if the cell can't be read or digits would be
 * lost.
 */
function incrementedValue(
  field: ScalarField,
  stored: string,
  amounts: readonly number[],
  format: RecordFormat,
): number | Problem {
  const { scalar } = field;
  const current = storedTextToValue(field, stored, format) ?? 0;
  if (isProblem(current)) return current;
  if (scalar.read(scalar.write(current)) !== current) return tooManyDigits;
  const sum = exactSum([Number(current), ...amounts]);
  // A field with a fixed number of decimals, which stores 1e-30 as 0, rounds the sum as it rounds any value. Any other
  // field should store every digit, so the sum is refused if a JavaScript number can't hold it exactly.
  const hasScale = scalar.read(scalar.write(1e-30)) === 0;
  return hasScale || !Number.isNaN(readExactDecimal(sum, 0)) ? Number(sum) : tooManyDigits;
}

/**
 * Returns the patch that sets each field to its stored value plus its `amounts`. An empty cell counts as 0. Throws if a
 * cell can't be read.
 */
export function buildIncrementPatch(amounts: Amounts, record: string, format: RecordFormat): Fields {
  const patch: Fields = Object.create(null) as Fields;
  for (const [field, values] of amounts) {
    const stored = storedTextAt(splitRecord(record, format, field.attribute), field, topLevel);
    const sum = incrementedValue(field, stored, values, format);
    if (isProblem(sum)) throw new DataValidationError([issueAt(field, topLevel, sum)]);
    let parent = patch;
    for (const key of field.trail.slice(0, -1)) parent = (parent[String(key)] ??= Object.create(null)) as Fields;
    parent[field.key] = sum;
  }
  return patch;
}
