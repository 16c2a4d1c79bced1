// Decides whether the records under an index key may meet a comparison. In doubt the answer is yes: an extra record is
// harmless, because the query sentence is still run over every record that is found.

import { numericPattern } from '../../../definition/scalars/decimal.js';
import type { AttributeTest } from '../../../odm/query/sentence/select-plan.js';
import type { QmIndex } from './file-indexes.js';
import type { KeyList } from './read-index.js';

export type IndexKeyTest = (key: string) => boolean;

/** QM treats two decimals as equal if they are very close. This margin is well above QM's tolerance. */
const margin = 1e-6;

/** Returns text as a right-justified index compares it: without leading spaces, and a whole number by its value. */
function normaliseRightJustifiedKey(text: string): string | number {
  const trimmed = text.replace(/^ +/, '');
  return /^[+-]?\d*$/.test(trimmed) ? Number(trimmed) || 0 : trimmed;
}

function textEqualityKeyTest({ isRightJustified }: QmIndex, wanted: string): IndexKeyTest {
  const normalise = isRightJustified ? normaliseRightJustifiedKey : (text: string): string => text;
  const target = normalise(wanted);
  // A key with a mark in it is several values, of which one may be the wanted one.
  return (key) => normalise(key) === target || /[\xfb-\xfd]/.test(key);
}

function numberComparisonKeyTest({ operator, text }: AttributeTest): IndexKeyTest {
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
    return !numericPattern.test(key) || holds(value, margin + Math.abs(wanted) * Number.EPSILON * 4);
  };
}

/** Returns the test of index keys for one comparison. `bytes` is the compared value in the file's encoding. */
export function keyTestOf(index: QmIndex, test: AttributeTest, bytes: string): IndexKeyTest {
  return test.isText || !numericPattern.test(test.text)
    ? textEqualityKeyTest(index, bytes)
    : numberComparisonKeyTest(test);
}

/**
 * Whether a test may match records that the index lacks, so that the index must not be used. There are three cases. An
 * index may be set to leave out empty values. A right-justified index treats an empty value and `0` as one key, and
 * keeps the records of only one of them when it is built. A multivalued index has no entry for a record once a write
 * has removed all its values.
 */
export function mayMatchUnindexedRecords(index: QmIndex, holds: IndexKeyTest): boolean {
  if (index.isRightJustified) return holds('') || holds('0');
  return holds('') && (index.isMultivalued || !index.hasEmptyValues);
}

/**
 * Whether an index may be out of order, so that a lookup could miss records. A right-justified index compares two whole
 * numbers by value, and anything else as padded text. That can go in a circle: `-12` is before `1`, which is before
 * `A`, which is before `-12`. A circle needs both a number with a sign or a leading zero, and a key that is not a whole
 * number.
 */
export function mayBeOutOfOrder({ isRightJustified }: QmIndex, keys: KeyList): boolean {
  const signedOrPadded = /(?:^|\xfe)[-+0]\d+(?:\xfe|$)/;
  const notWhole = /(?:^|\xfe)(?![-+]?\d{0,9}(?:\xfe|$))/;
  return isRightJustified && signedOrPadded.test(keys) && notWhole.test(keys);
}
