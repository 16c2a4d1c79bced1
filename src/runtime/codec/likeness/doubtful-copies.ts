// A document knows the row objects that it read. Any other object may be a new row, or a copy of one that is gone.

import { addIssue, type Problem } from '../../../base/issues/issue.js';
import { isSame } from '../../../base/values/collections.js';
import { rowOf, issueAt } from '../../../definition/place.js';
import { unpaired } from '../pairing.js';
import type { ArrayChange, OpenRows, Revision, LooseRow } from '../revision.js';
import { unseenCells, atStakeAmong } from './ambiguous-rows.js';
import { cellsOf, partsOf, isTelling, pairEqualRows } from './by-content.js';
import { haveOtherKeys } from './by-key.js';

/**
 * Among rows that were read, another object is a new row unless it could be an edited copy of one that is gone, as
 * `{ ...row, qty: 2 }` is. It could be if it shares a cell with one, or if both have too little in them to tell.
 */
export function couldBeCopyOf(gone: readonly unknown[]): (row: unknown) => boolean {
  const isSparse = (row: unknown): boolean => cellsOf(row).filter(isTelling).length <= 1;
  const parts = new Set(gone.flatMap(partsOf));
  const hasSparse = gone.some(isSparse);
  return (row) => (hasSparse && isSparse(row)) || partsOf(row).some((part) => parts.has(part));
}

/** Whether each row kept its key, and as many filled cells as it changed if that is over one, and none took a value that another gave up. */
function areEdits({ field, before, after }: ArrayChange, indexes: readonly number[]): boolean {
  const lost = new Set<string>();
  const gained = new Set<string>();
  for (const index of indexes) {
    const had = partsOf(before[index]);
    const has = partsOf(after[index]);
    const cells = cellsOf(after[index]);
    const changed = cellsOf(before[index]).filter((cell, at) => !isSame(cell, cells[at])).length;
    const kept = had.filter((part) => has.includes(part)).length - field.keys.length;
    if (haveOtherKeys(field, before[index], after[index]) || changed > Math.max(1, kept)) return false;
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
 * One cell in common may be chance, and so may a key, since code that renumbers lines changes it. So `edit`
 * refuses what could be a copy of a row with unseen cells, unless it is unchanged or plainly an edit in place.
 * Gives whether it did.
 */
export function refuseDoubtfulCopies(revision: Revision, change: ArrayChange, open: OpenRows): boolean {
  const { field, before, after, from } = change;
  const equal = pairEqualRows(
    open.stored.map((index) => before[index]),
    open.given.map((index) => after[index]),
  );
  const stored = unpaired(equal, open.stored.length).map((at) => open.stored[at] ?? 0);
  const given = open.given.filter((_, at) => equal[at] === -1);
  const isInPlace = before.length === after.length && isSame(stored, given);
  if (isInPlace && areEdits(change, stored)) return false;

  const couldBeCopy = couldBeCopyOf(stored.map((index) => before[index]));
  const isAtStake = atStakeAmong(field, given.map((index) => after[index]).filter(couldBeCopy));
  const atStake = stored.find((index) =>
    unseenCells(revision, field, before[index], rowOf(from, index)).some(isAtStake),
  );
  if (atStake !== undefined) addIssue(revision.issues, issueAt(field.item, rowOf(from, atStake), doubtfulCopy));
  return atStake !== undefined;
}

/** The same between outer rows: any cell in common may make an inner row a copy, whatever its key or its outer row. */
export function byAnyCell(rows: readonly LooseRow[]): LooseRow[] {
  return rows.map((loose) => ({ isAlone: true, ...loose, field: { ...loose.field, keys: [] } }));
}
