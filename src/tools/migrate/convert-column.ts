import { addIssue, createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { isEmptyCell, type RecordFormat } from '../../base/record/record-format.js';
import { unlessThrown } from '../../base/values/unless-thrown.js';
import { arrayDepthOf, type ScalarField } from '../../definition/field-tree.js';
import { pathOf, positionOf, rowOf, topLevel, type Place } from '../../definition/place.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { isProblem, readCell, writeCell } from '../../runtime/codec/cell.js';
import { checkStorable } from '../../runtime/validation/check-scalar.js';
import { unreadableToConvert } from './old-values.js';
import type { Pair } from './plan.js';

/** What converting the columns of one record has found. */
export interface Conversion {
  readonly format: RecordFormat;
  readonly issues: Issue[];
  /** The pair of each cell that can't be read, and so keeps its text. */
  readonly unreadable: Pair[];
  /** The cells whose `false` is now stored as nothing. */
  readonly emptied: { readonly field: ScalarField; readonly place: Place }[];
}

const otherKind: Problem = { code: 'invalid_type', cause: 'would hold another kind of value' };
const inexact: Problem = { code: 'too_precise', cause: 'would not read the same in its new form' };
export const badCipher: Problem = { code: 'decrypt_failed', cause: 'would not read the same from the new cipher' };
const severalValues: Problem = { code: 'unexpected_multivalue', cause: 'has more values than its new place holds' };
const wouldSplit: Problem = {
  code: 'unexpected_multivalue',
  cause:
    'holds several values where the old schema declares one, and they would come apart. If they are a list, make it an array in the old schema too',
};
const wouldRead: Problem = {
  code: 'unreadable',
  cause: "can't be read by the old schema, but the new one would take it for a value. Mend it or empty it",
};
const staysEncrypted: Problem = {
  code: 'decrypt_failed',
  cause: "can't be read with the old cipher, so it can't leave that cipher. Check the old schema's key",
};
const hasNewCipher: Problem = {
  code: 'decrypt_failed',
  cause:
    "can be read with the new cipher, but not with the old. If it is converted already, let the old schema's decrypt try both keys",
};

/** Whether the new cipher reads what the old one writes. Two modules have different functions even for one key. */
export function keepsCipher({ from, to }: Pair): boolean {
  const probe = '1234567890123456';
  if (from.cipher?.decrypt === to.cipher?.decrypt) return true;
  return unlessThrown(() => to.cipher?.decrypt(from.cipher?.encrypt(probe) ?? '')) === probe;
}

/** The level of a column's outermost rows, where 1 is that of values and 2 that of subvalues. */
const levelOf = ({ value, subvalue }: ScalarField): number => (value === 0 ? 1 : subvalue === 0 ? 2 : 3);

/**
 * The text of a whole column as the new schema stores it. A single value is in the same place as the first of a list.
 * A column that `convert` computes keeps its old texts here, which hold its rows open until they are replaced.
 */
export function convertColumn(pair: Pair, column: string, conversion: Conversion): string {
  const { from, to } = pair;
  const { format, issues } = conversion;
  const markAt = (level: number): string => (level === 1 ? format.vm : format.svm);
  const oldDepth = arrayDepthOf(from.trail);
  const newDepth = arrayDepthOf(to.trail);

  function convertRows(text: string, depth: number, place: Place, isOnlyRow: boolean): string {
    let result: string | Problem;
    if (depth < oldDepth) {
      const rows = text.split(markAt(levelOf(from) + depth));
      const convertEach = (): string[] =>
        rows.map((row, index) => convertRows(row, depth + 1, rowOf(place, index), rows.length === 1));
      if (depth < newDepth) return convertEach().join(markAt(levelOf(to) + depth));
      if (pair.isComputed) return convertEach().find((row) => !isEmptyCell(format, row)) ?? '';
      result = rows.length === 1 ? convertRows(text, depth + 1, place, isOnlyRow) : severalValues;
    } else if (pair.isComputed) {
      const value = readCell(from, text, format);
      result = isProblem(value) ? unreadableToConvert(value) : text;
    } else {
      const level = levelOf(to) + newDepth;
      const splits = (level > 1 && text.includes(format.vm)) || (level > 2 && text.includes(format.svm));
      result = splits ? wouldSplit : convertCell(pair, text, place, isOnlyRow || newDepth > oldDepth, conversion);
    }
    if (typeof result === 'string') return result;
    // No value is quoted, since it may be a secret on either side.
    addIssue(issues, createIssue(result, pathOf(from, place), positionOf(from, place).join('.')));
    return text;
  }

  return pair.changes.length === 0 ? column : convertRows(column, 0, topLevel, false);
}

/** An `enum` with `''` gives an empty cell another value, which means the same. */
const orNull = (value: ScalarValue | null | Problem): unknown => (value === '' ? null : value);

function convertCell(
  pair: Pair,
  text: string,
  place: Place,
  isOnlyRow: boolean,
  { format, unreadable, emptied }: Conversion,
): string | Problem {
  const { from, to } = pair;
  const value = readCell(from, text, format);
  const asItStands = readCell(to, text, format);
  if (isProblem(value)) {
    unreadable.push(pair);
    if (to.cipher && from.cipher && value.code === 'decrypt_failed' && !isProblem(asItStands)) return hasNewCipher;
    if (from.cipher && !keepsCipher(pair)) return staysEncrypted;
    return isProblem(asItStands) ? text : wouldRead;
  }
  // A `decrypt` that lets plaintext through must not keep it from being encrypted.
  const isExposed = to.cipher && !from.cipher && !isEmptyCell(format, text) && value !== null;
  const canStay = orNull(asItStands) === orNull(value) && !isExposed;
  // A filter looks for the new spelling of a boolean, though the old one may still be read.
  if (canStay && (!pair.respells || isEmptyCell(format, text))) return text;
  if (from.definition.type !== to.definition.type) return otherKind;

  const stored = checkStorable(to, value, format) ?? writeCell(to, value, format);
  if (typeof stored !== 'string') return stored;
  // A `false` that is now spelt as nothing would take the only row of its list away.
  if (canStay && stored === '' && isOnlyRow) return text;
  const readBack = readCell(to, stored, format);
  if (orNull(readBack) !== orNull(value))
    return to.cipher && (isProblem(readBack) || to.definition.type === 'string') ? badCipher : inexact;
  if (stored === '' && value === false) emptied.push({ field: to, place });
  return stored;
}
