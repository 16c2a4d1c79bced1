// A document recognises the row objects that it read. Any other object may be a new row, or a copy of a stored row
// whose original object is no longer in the document, as in `lines[0] = { ...lines[0], qty: 2 }`. The difference
// matters if the stored row has unseen cells, which are hidden or unreadable: a copy must keep them, and a new row must
// not get them.

import { addIssue, type Problem } from '../../../base/issues/issue.js';
import { isDeepEqual } from '../../../base/values/collections.js';
import { placeOfRow, issueAt } from '../../../definition/place.js';
import { unpairedStoredIndexes } from '../pairing.js';
import type { ArrayChange, OpenRows, Revision, LooseRow } from '../revision.js';
import { unseenCells, makeRowsMayNeedCellTest } from './ambiguous-rows.js';
import { rowCells, serializeFilledCells, hasValue, pairEqualRows } from './by-content.js';
import { haveDifferentKeys } from './by-key.js';

/**
 * Returns a test of whether a row could be an edited copy of one of the `gone` rows. It could be if it shares a filled
 * cell with one of them, or if it and one of them both have at most one filled cell, which is too little to tell. If
 * `{ sku: 'A', qty: 1 }` is gone, `{ sku: 'A', qty: 2 }` could be its copy, and `{ sku: 'B', qty: 2 }` could not.
 */
export function makeCouldBeCopyTest(gone: readonly unknown[]): (row: unknown) => boolean {
  const isSparse = (row: unknown): boolean => rowCells(row).filter(hasValue).length <= 1;
  const parts = new Set(gone.flatMap(serializeFilledCells));
  const hasSparse = gone.some(isSparse);
  return (row) => (hasSparse && isSparse(row)) || serializeFilledCells(row).some((part) => parts.has(part));
}

/**
 * Whether the rows at `indexes` were all clearly edited in place. All of these must hold:
 * - No row has a different key than before.
 * - Each row changed at most one cell, or kept at least as many filled cells as it changed, not counting its key.
 * - No row gained a value that another row lost from the same column, since the rows may then have traded places.
 *
 * `{ sku: 'A', qty: 1 }` to `{ sku: 'A', qty: 2 }` is a clear edit. To `{ sku: 'B', qty: 2 }` it is not.
 */
function areClearEdits({ field, before, after }: ArrayChange, indexes: readonly number[]): boolean {
  const lost = new Set<string>();
  const gained = new Set<string>();
  for (const index of indexes) {
    const had = serializeFilledCells(before[index]);
    const has = serializeFilledCells(after[index]);
    const cells = rowCells(after[index]);
    const changed = rowCells(before[index]).filter((cell, at) => !isDeepEqual(cell, cells[at])).length;
    const kept = had.filter((part) => has.includes(part)).length - field.keys.length;
    if (haveDifferentKeys(field, before[index], after[index]) || changed > Math.max(1, kept)) return false;
    for (const part of had) if (!has.includes(part)) lost.add(part);
    for (const part of has) if (!had.includes(part)) gained.add(part);
  }
  return ![...gained].some((part) => lost.has(part));
}

const doubtfulCopy: Problem = {
  code: 'ambiguous_row',
  cause:
    'has a hidden or unreadable cell, and another object may be a copy of it or another row. Use withRowIds; or change the row itself and not a copy, and add a new row with applyPatch',
};

/**
 * For `edit`: adds an issue if an object that the document doesn't know could be a copy of a stored row with unseen
 * cells, and returns whether it added one. A copy is accepted if it is unchanged, or is clearly an edit in place.
 *
 * If the stored rows are `[{ sku: 'A', qty: 1 }, { sku: 'B', qty: 2 }]` with hidden costs, `[{ sku: 'B', qty: 5 }]` is
 * refused, because the shared `sku` may be a coincidence. Even a shared `rowKey` is no proof, since code that renumbers
 * lines gives one row the key of another.
 */
export function refuseDoubtfulCopies(revision: Revision, change: ArrayChange, open: OpenRows): boolean {
  const { field, before, after, from } = change;
  const equal = pairEqualRows(
    open.stored.map((index) => before[index]),
    open.given.map((index) => after[index]),
  );
  const stored = unpairedStoredIndexes(equal, open.stored.length).map((at) => open.stored[at] ?? 0);
  const given = open.given.filter((_, at) => equal[at] === -1);
  const isInPlace = before.length === after.length && isDeepEqual(stored, given);
  if (isInPlace && areClearEdits(change, stored)) return false;

  const couldBeCopy = makeCouldBeCopyTest(stored.map((index) => before[index]));
  const isAtStake = makeRowsMayNeedCellTest(field, given.map((index) => after[index]).filter(couldBeCopy));
  const atStake = stored.find((index) =>
    unseenCells(revision, field, before[index], placeOfRow(from, index)).some(isAtStake),
  );
  if (atStake !== undefined) addIssue(revision.issues, issueAt(field.item, placeOfRow(from, atStake), doubtfulCopy));
  return atStake !== undefined;
}

/**
 * For `edit`: returns inner rows in a form that makes `refuseTransfers` stricter. It treats them as having no `rowKey`,
 * and sets `isAlone` to `true` where it is absent. Two rows with `isAlone: true` then count as a possible copy if they
 * share any filled cell.
 */
export function markToMatchByAnyCell(rows: readonly LooseRow[]): LooseRow[] {
  return rows.map((loose) => ({ isAlone: true, ...loose, field: { ...loose.field, keys: [] } }));
}
