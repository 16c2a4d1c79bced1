import { compareText } from '../../base/values/collections.js';
import { numeric } from '../../definition/scalars/decimal.js';
import type { QueryKey } from './parse-query.js';

export type Compare = (a: string, b: string) => number;

/** Stored text as a number, if it is one. Two texts are equal as numbers if this gives the same for both. */
export const numberOrText = (text: string): number | string => (numeric.test(text.trim()) ? Number(text) : text);

/** Empty comes first, then the numbers, then any other text. */
function compareNumbers(a: string, b: string): number {
  const left = numberOrText(a);
  const right = numberOrText(b);
  if (typeof left === 'number' && typeof right === 'number') return left - right || 0;
  const rank = (value: number | string): number => (value === '' ? 0 : typeof value === 'number' ? 1 : 2);
  return rank(left) - rank(right) || compareText(a, b);
}

/** Text that is two numbers compares as numbers. More digits than a double holds are text, as they are in BASIC. */
function compareLoosely(a: string, b: string): number {
  return isNumber(a) && isNumber(b) ? Number(a) - Number(b) : compareText(a, b);
}

const isNumber = (text: string): boolean => numeric.test(text) && !/^[+-]?\d{16}/.test(text);

/**
 * Right-justified text: numbers by value, and the rest as if padded with spaces on the left, so `A9` is before
 * `A10`. To make one order of both, a number stands where its whole part does, and a negative one after empty.
 */
function compareRightJustified(a: string, b: string): number {
  if (a === '' || b === '' || (isNumber(a) && isNumber(b))) return compareLoosely(a, b);
  const place = (text: string): string =>
    !isNumber(text) ? text : Number(text) < 0 ? '' : String(Math.floor(Number(text)));
  const left = place(a);
  const right = place(b);
  return (
    compareText(left.padStart(right.length), right.padStart(left.length)) || Number(isNumber(b)) - Number(isNumber(a))
  );
}

/** The order of `$gt`, `$gte`, `$lt` and `$lte`. */
export function rangeOrderOf({ field, justify }: QueryKey): Compare {
  if (field.definition.type !== 'string') return compareNumbers;
  return justify === 'left' ? compareText : compareLoosely;
}

/** The order of a sort. */
export function sortOrderOf({ field, justify }: QueryKey): Compare {
  if (justify === 'left') return compareText;
  return field.definition.type === 'string' ? compareRightJustified : compareNumbers;
}
