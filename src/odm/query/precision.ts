import { plainDecimal } from '../../definition/scalars/decimal.js';
import {
  always,
  comparisonPerValue,
  isComparison,
  isElemMatch,
  mapLeaves,
  never,
  neverHolds,
  type Condition,
} from './conditions.js';
import { isTextOperator, type Comparison, type Test, type ValuesTest } from './parse-query.js';

// A value in a filter may be finer than its field stores: 12.505 for a price in cents. Storing it would
// round it, and so would a dictionary item's conversion, but a filter must not.

/**
 * The most digits past a field's scale that are compared as given. More are taken as floating-point noise, as in `0.1 +
 * 0.2`, which databases do not compare exactly.
 */
export const mostExtraDigits = 9;

/** The implied decimals of a number field, if it has a fixed count of them that is known. */
export function scaleOf({ key: { field, source, scale } }: Comparison): number | undefined {
  const { definition } = field;
  if (definition.type !== 'number' || definition.dbFormat === 'decimal' || source !== 'record') return scale;
  return definition.dbDecimals ?? 0;
}

/**
 * Splits a number into the digits that its field stores and those left over: -12.505 at scale 2 is `['-1250', '5']`.
 */
export function splitAtScale(value: number, scale: number): [stored: string, extra: string] {
  const [whole = '', fraction = ''] = plainDecimal(value).split('.');
  return [(whole + fraction.slice(0, scale).padEnd(scale, '0')).replace(/^(-?)0+(?=\d)/, '$1'), fraction.slice(scale)];
}

/** Returns the last digits of a value that its field does not store: `'5'` for 12.505 in cents, and `''` for 12.5. */
export function digitsBeyondStoredPrecision(comparison: Comparison): string {
  const { key, value } = comparison;
  const { definition, scalar } = key.field;
  const scale = scaleOf(comparison);
  if (typeof value === 'number') return scale === undefined ? '' : splitAtScale(value, scale)[1];
  const hasTime = definition.type === 'ISOTime' || definition.type === 'ISOCalendarDateTime';
  if (typeof value !== 'string' || !hasTime) return '';
  const kept = scalar.read(scalar.write(value));
  return typeof kept === 'string' && kept.endsWith('.000') ? value.slice(-3).replace(/0+$/, '') : '';
}

/** For a value with {@link digitsBeyondStoredPrecision}, returns the nearest lower value that its field stores: 12.5 for 12.505. */
function storableBelow(comparison: Comparison): string | number {
  const { value } = comparison;
  if (typeof value !== 'number') return `${String(value).slice(0, -3)}000`;
  const scale = scaleOf(comparison) ?? 0;
  return Number(`${Number(splitAtScale(value, scale)[0]) - (value < 0 ? 1 : 0)}e-${scale}`);
}

/**
 * For a value with {@link digitsBeyondStoredPrecision}, returns an equivalent condition that needs no rounding. In a field of whole
 * cents, `>= 12.505` becomes `> 12.50`, and `= 12.505` never holds.
 */
export function withStorableValue(comparison: Comparison): Condition {
  const { key, operator } = comparison;
  if (operator === '$eq') return never;
  if (operator === '$ne') return always;
  return {
    key,
    operator: operator === '$gt' || operator === '$gte' ? '$gt' : '$lte',
    value: storableBelow(comparison),
  };
}

/**
 * Whether no record can hold the comparison's value. BASIC programs do store fractions of a cent or of a second, so
 * this is true only of floating-point noise, and of a date-time that is finer than its stored format.
 */
function isTooPreciseToStore(comparison: Comparison): boolean {
  return comparison.key.field.definition.type === 'ISOCalendarDateTime'
    ? digitsBeyondStoredPrecision(comparison) !== ''
    : (scaleOf(comparison) ?? 0) > 0 && digitsBeyondStoredPrecision(comparison).length > mostExtraDigits;
}

function simplifyValuesTest(test: ValuesTest): Condition<Test> {
  if (isTextOperator(test.kind)) return test.values.includes('') ? always : test;
  const storable = comparisonPerValue(test, '$eq').filter((comparison) => !isTooPreciseToStore(comparison));
  if (storable.length === 0) return test.kind === '$in' ? never : always;
  return { ...test, values: storable.map(({ value }) => value) };
}

/**
 * Simplifies the tests that can be decided without a record: `$contains: ''` always holds, and `$eq` with a value that
 * can't be stored never does. Both a sentence and a test in memory start from the result.
 */
export function simplifyFilter(where: Condition<Test>): Condition<Test> {
  return mapLeaves<Test, Test>(where, (test) => {
    if (isElemMatch(test)) {
      const inRow = simplifyFilter(test.where);
      return neverHolds(inRow) ? never : { ...test, where: inRow };
    }
    if (!isComparison(test)) return simplifyValuesTest(test);
    if (test.value === '' && isTextOperator(test.operator)) return always;
    return isTooPreciseToStore(test) ? withStorableValue(test) : test;
  });
}
