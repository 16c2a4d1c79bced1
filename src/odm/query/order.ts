import { compareText } from '../../base/values/collections.js';
import { numericPattern } from '../../definition/scalars/decimal.js';
import type { QueryKey } from './parse-query.js';

export type Compare = (a: string, b: string) => number;

/** Returns stored text as a number if it is numeric, and otherwise unchanged. So `1.5` and `1.50` give the same. */
export const numberOrText = (text: string): number | string => (numericPattern.test(text.trim()) ? Number(text) : text);

/** Empty comes first, then the numbers, then any other text. */
function compareNumbers(a: string, b: string): number {
  const left = numberOrText(a);
  const right = numberOrText(b);
  if (typeof left === 'number' && typeof right === 'number') return left - right || 0;
  const rank = (value: number | string): number => {
    if (value === '') return 0;
    return typeof value === 'number' ? 1 : 2;
  };
  return rank(left) - rank(right) || compareText(a, b);
}

/**
 * Compares two texts as numbers if both are numeric, and otherwise as text. As in BASIC, a number with more digits than
 * a double holds counts as text.
 */
function compareAsNumbersOrText(a: string, b: string): number {
  return isNumber(a) && isNumber(b) ? Number(a) - Number(b) : compareText(a, b);
}

const isNumber = (text: string): boolean => numericPattern.test(text) && !/^[+-]?\d{16}/.test(text);

/**
 * Compares right-justified text: numbers by value, and other text as if padded with spaces on the left, so `A9` is
 * before `A10`. Against other text, a number is compared by its whole part (`12.5` as `12`), and a negative number
 * comes first. Empty text is before everything.
 */
function compareRightJustified(a: string, b: string): number {
  if (a === '' || b === '' || (isNumber(a) && isNumber(b))) return compareAsNumbersOrText(a, b);
  const sortText = (text: string): string => {
    if (!isNumber(text)) return text;
    return Number(text) < 0 ? '' : String(Math.floor(Number(text)));
  };
  const left = sortText(a);
  const right = sortText(b);
  return (
    compareText(left.padStart(right.length), right.padStart(left.length)) || Number(isNumber(b)) - Number(isNumber(a))
  );
}

/** Returns the function that compares a key's stored values for `$gt`, `$gte`, `$lt` and `$lte`. */
export function rangeComparatorOf({ field, justify }: QueryKey): Compare {
  if (field.definition.type !== 'string') return compareNumbers;
  return justify === 'left' ? compareText : compareAsNumbersOrText;
}

/** Returns the function that compares a key's stored values in a sort. */
export function sortComparatorOf({ field, justify }: QueryKey): Compare {
  if (justify === 'left') return compareText;
  return field.definition.type === 'string' ? compareRightJustified : compareNumbers;
}
