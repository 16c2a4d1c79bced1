// Whether the records under a key of an index may meet a test. In doubt the answer is yes, since the sentence has the last word.

import { numeric } from '../../../definition/scalars/decimal.js';
import type { AttributeTest } from '../../../odm/query/sentence/select-plan.js';
import type { QmIndex } from './file-indexes.js';
import type { KeyList } from './read-index.js';

export type KeyTest = (key: string) => boolean;

/** QM takes decimals that are very close for equal. This is a wide margin around those. */
const margin = 1e-6;

/** A right-justified index pads text with spaces, and compares whole numbers by value. */
function asRightJustified(text: string): string | number {
  const trimmed = text.replace(/^ +/, '');
  return /^[+-]?\d*$/.test(trimmed) ? Number(trimmed) || 0 : trimmed;
}

function textTest({ isRightJustified }: QmIndex, wanted: string): KeyTest {
  const normalise = isRightJustified ? asRightJustified : (text: string): string => text;
  const target = normalise(wanted);
  // A key with a mark in it is several values, of which one may be the wanted one.
  return (key) => normalise(key) === target || /[\xfb-\xfd]/.test(key);
}

function numberTest({ operator, text }: AttributeTest): KeyTest {
  const wanted = Number(text);
  const holds = (value: number, slack: number): boolean => {
    if (operator === '$eq') return Math.abs(value - wanted) <= slack;
    const beyond = (operator === '$gt' || operator === '$gte' ? value - wanted : wanted - value) + slack;
    return operator === '$gt' || operator === '$lt' ? beyond > 0 : beyond >= 0;
  };
  return (key) => {
    // Empty is below every number.
    if (key === '') return operator === '$lt' || operator === '$lte';
    const value = Number(key);
    if (Number.isSafeInteger(wanted) && /^-?\d{1,15}$/.test(key)) return holds(value, 0);
    return !numeric.test(key) || holds(value, margin + Math.abs(wanted) * Number.EPSILON * 4);
  };
}

/** The test of keys for one comparison. `bytes` is its text in the file's encoding. */
export function keyTestOf(index: QmIndex, test: AttributeTest, bytes: string): KeyTest {
  return test.isText || !numeric.test(test.text) ? textTest(index, bytes) : numberTest(test);
}

/**
 * Whether a test may hold for records that the index lacks. It may leave out empty values. And a right-justified index
 * takes an empty value and `0` for one key: it lists only one of the two, and loses the other's records when it is built.
 * A multivalued one has no entry for a record whose values a write has all removed.
 */
export function reachesMissingRecords(index: QmIndex, holds: KeyTest): boolean {
  if (index.isRightJustified) return holds('') || holds('0');
  return holds('') && (index.isMultivalued || !index.hasEmptyValues);
}

/**
 * Whether an index may have lost its order, and so records. A right-justified one compares two whole numbers by value, and
 * anything else as padded text. So `-12` is before `1`, which is before `A`, which is before `-12`.
 * That takes a number with a sign or a leading zero, and a key that is no whole number.
 */
export function mayBeOutOfOrder({ isRightJustified }: QmIndex, keys: KeyList): boolean {
  const signedOrPadded = /(?:^|\xfe)[-+0]\d+(?:\xfe|$)/;
  const notWhole = /(?:^|\xfe)(?![-+]?\d{0,9}(?:\xfe|$))/;
  return isRightJustified && signedOrPadded.test(keys) && notWhole.test(keys);
}
