import { addIssue, createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { isEmptyCell, type RecordFormat } from '../../base/record/record-format.js';
import { tryOrUndefined } from '../../base/values/unless-thrown.js';
import { arrayDepthOf, type ScalarField } from '../../definition/field-tree.js';
import { issuePathOf, positionOf, placeOfRow, topLevel, type Place } from '../../definition/place.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { isProblem, storedTextToValue, valueToStoredText } from '../../runtime/codec/cell.js';
import { checkStorable } from '../../runtime/validation/check-scalar.js';
import { unreadableOldCellProblem } from './old-values.js';
import type { FieldPair } from './plan.js';

/** The state of converting one record: its marks, and what has been found so far. */
export interface RecordConversion {
  readonly format: RecordFormat;
  readonly issues: Issue[];
  /** One entry, the field's pair, for each cell that the old schema can't read. Such a cell keeps its text. */
  readonly unreadable: FieldPair[];
  /** The cells whose `false` is now stored as nothing. */
  readonly emptied: { readonly field: ScalarField; readonly place: Place }[];
}

const typeChanges: Problem = { code: 'invalid_type', cause: 'would hold another kind of value' };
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

/**
 * Whether the new cipher decrypts what the old one encrypts. This is tried on a sample, because two schema modules have
 * different function objects even if they use the same key.
 */
export function newCipherDecryptsOld({ from, to }: FieldPair): boolean {
  const probe = '1234567890123456';
  if (from.cipher?.decrypt === to.cipher?.decrypt) return true;
  return tryOrUndefined(() => to.cipher?.decrypt(from.cipher?.encrypt(probe) ?? '')) === probe;
}

/** The level of a column's outermost rows, where 1 is that of values and 2 that of subvalues. */
function levelOf({ value, subvalue }: ScalarField): number {
  if (value === 0) return 1;
  return subvalue === 0 ? 2 : 3;
}

/**
 * Returns the text of a whole column as the new schema stores it, and adds an issue for each cell that can't be
 * converted. A single value that becomes a list is its first item. A column that `convert` computes keeps its old text
 * for now, so that its rows are still counted when the computed values are written.
 */
export function convertColumn(pair: FieldPair, column: string, conversion: RecordConversion): string {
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
        rows.map((row, index) => convertRows(row, depth + 1, placeOfRow(place, index), rows.length === 1));
      if (depth < newDepth) return convertEach().join(markAt(levelOf(to) + depth));
      if (pair.isComputed) return convertEach().find((row) => !isEmptyCell(format, row)) ?? '';
      result = rows.length === 1 ? convertRows(text, depth + 1, place, isOnlyRow) : severalValues;
    } else if (pair.isComputed) {
      const value = storedTextToValue(from, text, format);
      result = isProblem(value) ? unreadableOldCellProblem(value) : text;
    } else {
      const level = levelOf(to) + newDepth;
      const splits = (level > 1 && text.includes(format.vm)) || (level > 2 && text.includes(format.svm));
      result = splits ? wouldSplit : convertCell(pair, text, place, isOnlyRow || newDepth > oldDepth, conversion);
    }
    if (typeof result === 'string') return result;
    // No value is quoted, since it may be a secret on either side.
    addIssue(issues, createIssue(result, issuePathOf(from, place), positionOf(from, place).join('.')));
    return text;
  }

  return pair.changes.length === 0 ? column : convertRows(column, 0, topLevel, false);
}

/** Treats `''` as `null`. An empty cell reads as `''` if the field's `enum` has `''`, and as `null` otherwise. */
const orNull = (value: ScalarValue | null | Problem): unknown => (value === '' ? null : value);

/** Returns one cell's text as the new schema stores it, or the problem that keeps it from being converted. */
function convertCell(
  pair: FieldPair,
  text: string,
  place: Place,
  isOnlyRow: boolean,
  { format, unreadable, emptied }: RecordConversion,
): string | Problem {
  const { from, to } = pair;
  const value = storedTextToValue(from, text, format);
  const valueIfUnchanged = storedTextToValue(to, text, format);
  if (isProblem(value)) {
    unreadable.push(pair);
    if (to.cipher && from.cipher && value.code === 'decrypt_failed' && !isProblem(valueIfUnchanged))
      return hasNewCipher;
    if (from.cipher && !newCipherDecryptsOld(pair)) return staysEncrypted;
    return isProblem(valueIfUnchanged) ? text : wouldRead;
  }
  // A newly encrypted cell is always rewritten, even if the new `decrypt` would read its plaintext unchanged.
  const isExposed = to.cipher && !from.cipher && !isEmptyCell(format, text) && value !== null;
  const canStay = orNull(valueIfUnchanged) === orNull(value) && !isExposed;
  // A boolean with new `dbValues` is rewritten even if its old text still reads, since filters look for the new text.
  if (canStay && (!pair.respells || isEmptyCell(format, text))) return text;
  if (from.definition.type !== to.definition.type) return typeChanges;

  const stored = checkStorable(to, value, format) ?? valueToStoredText(to, value, format);
  if (typeof stored !== 'string') return stored;
  // If `false` is now stored as empty, the only item of a list keeps its old text, or the list would become empty.
  if (canStay && stored === '' && isOnlyRow) return text;
  const readBack = storedTextToValue(to, stored, format);
  if (orNull(readBack) !== orNull(value))
    return to.cipher && (isProblem(readBack) || to.definition.type === 'string') ? badCipher : inexact;
  if (stored === '' && value === false) emptied.push({ field: to, place });
  return stored;
}
