// By its key, `{ ...row, sku }` is another row. `edit` changes only what it names, so it doesn't drop unseen cells for that.

import { addIssue, type Problem } from '../../base/issues/issue.js';
import { groupBy } from '../../base/values/collections.js';
import type { ArrayField } from '../../definition/field-tree.js';
import { topLevel, rowOf, issueAt } from '../../definition/place.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import type { ArrayChange, OpenRows, Revision, LooseRows, LooseRow } from '../../runtime/codec/revision.js';
import { unseenCells } from '../../runtime/codec/rows/ambiguous-rows.js';
import { isTelling, pairEqualRows, unpaired } from '../../runtime/codec/rows/by-content.js';
import { keyOf, haveOtherKeys } from '../../runtime/codec/rows/by-key.js';

/** The filled cells of a row that are not its key, each as text that includes its column. */
function restOf(field: ArrayField, row: unknown): string[] {
  const cells: string[] = [];
  visitScalars(field.item, row, topLevel, (column, value) => {
    if (isTelling(value) && !field.keys.includes(column)) cells.push(JSON.stringify([column.name, value]));
  });
  return cells;
}

const rekeyed: Problem = {
  code: 'ambiguous_row',
  cause:
    'has a hidden or unreadable cell, and another row looks like a copy of it with another key; set the key on the row itself or, if that row is new, add it with applyPatch',
};

/** Refuses a stored row with unseen cells if it has changed, and any key seems to have been edited on a copy. */
export function refuseRekeyedRows(
  revision: Revision,
  { field, before, after, from }: ArrayChange,
  open: OpenRows,
): void {
  const equal = pairEqualRows(
    open.stored.map((index) => before[index]),
    open.given.map((index) => after[index]),
  );
  const stored = unpaired(equal, open.stored.length).map((at) => open.stored[at] ?? 0);
  const given = new Set(open.given.filter((_, at) => equal[at] === -1));
  const keys = new Set([...given].map((index) => keyOf(field, after[index])));
  const keyByRest = new Map(
    [...given].map((index) => [restOf(field, after[index]).join(), keyOf(field, after[index])]),
  );
  const isOnlyKeys = stored.every((index) => keyByRest.has(restOf(field, before[index]).join()));

  function isRekeyed(index: number): boolean {
    const [key, rest] = [keyOf(field, before[index]), restOf(field, before[index])];
    // One cell that turns up under another key, while its own key stays, may well be a coincidence.
    const enough = isOnlyKeys || !keys.has(key) ? 1 : 2;
    if (key !== '' && rest.length >= enough && (keyByRest.get(rest.join()) ?? key) !== key) return true;
    // In the row's own place, less will do.
    if (!given.has(index) || !haveOtherKeys(field, before[index], after[index])) return false;
    const inPlace = new Set(restOf(field, after[index]));
    return [...inPlace].join() === rest.join() || (!keys.has(key) && rest.some((cell) => inPlace.has(cell)));
  }

  if (!stored.some(isRekeyed)) return;
  const atStake = stored.find((index) => unseenCells(revision, field, before[index], rowOf(from, index)).length > 0);
  if (atStake !== undefined) addIssue(revision.issues, issueAt(field.item, rowOf(from, atStake), rekeyed));
}

/** Counts a gone inner row as added elsewhere if a new one differs from it only in the key. */
export function withOldKeys({ gone, added }: LooseRows): LooseRows {
  const textOf = ({ field, row }: LooseRow): string => [field.trail, ...restOf(field, row)].join();
  // Outer rows that come and go whole may well have one cell in common, such as a quantity of 1.
  const isTellingRow = ({ field, row, isAlone }: LooseRow): boolean =>
    keyOf(field, row) !== '' && restOf(field, row).length > (isAlone ? 0 : 1);
  const byRest = groupBy(gone.filter(isTellingRow), textOf);
  const copied = [...new Set(added.filter(isTellingRow).map(textOf))].flatMap((text) => byRest.get(text) ?? []);
  return { gone, added: [...added, ...copied] };
}
