// A key says which row a copy is only if keys never change, and code that renumbers lines changes them. `edit` changes
// only what it names, so where unseen cells are at stake it asks for more than the key.

import { addIssue, type Problem } from '../../base/issues/issue.js';
import { groupBy, isSame } from '../../base/values/collections.js';
import type { ArrayField } from '../../definition/field-tree.js';
import { topLevel, rowOf, issueAt } from '../../definition/place.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import type { ArrayChange, OpenRows, Revision, LooseRows, LooseRow } from '../../runtime/codec/revision.js';
import { unseenCells } from '../../runtime/codec/rows/ambiguous-rows.js';
import { isTelling, pairEqualRows, unpaired } from '../../runtime/codec/rows/by-content.js';
import { keyOf } from '../../runtime/codec/rows/by-key.js';

/** The columns of a row that are filled and are not its key, each as text that includes its name. */
function restOf(field: ArrayField, row: unknown): string[] {
  const columns = new Map<string, unknown[]>();
  visitScalars(field.item, row, topLevel, (column, value) => {
    if (!isTelling(value) || field.keys.includes(column)) return;
    const values = columns.get(column.name) ?? [];
    columns.set(column.name, values);
    values.push(value);
  });
  return Array.from(columns, (column) => JSON.stringify(column));
}

/** Whether each row kept most of what it had, and the rows did not just hand their values on to each other. */
function areEdits(field: ArrayField, pairs: readonly [before: unknown, after: unknown][]): boolean {
  const [lost, gained] = [new Set<string>(), new Set<string>()];
  let mostLost = 0;
  for (const [before, after] of pairs) {
    const [had, has] = [restOf(field, before), restOf(field, after)];
    const gone = had.filter((column) => !has.includes(column));
    if (keyOf(field, before) !== keyOf(field, after) || gone.length > Math.max(1, had.length / 2)) return false;
    mostLost = Math.max(mostLost, gone.length);
    for (const column of gone) lost.add(column);
    for (const column of has) if (!had.includes(column)) gained.add(column);
  }
  const handedOn = [...gained].filter((column) => lost.has(column)).length;
  // Adding 1 to the quantities 1 and 2 hands one of them on, by chance.
  return handedOn === 0 || (mostLost === 1 && handedOn < gained.size);
}

const doubtfulCopy: Problem = {
  code: 'ambiguous_row',
  cause:
    'has a hidden or unreadable cell, and another object may be a copy of it or another row; change the row itself and not a copy, and add a new row with applyPatch',
};

/** Refuses a changed row with unseen cells if an object has its key, or looks like it, and is not plainly an edit in place. */
export function refuseDoubtfulCopies(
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
  const isInPlace = before.length === after.length && isSame(stored, [...given]);
  if (
    isInPlace &&
    areEdits(
      field,
      stored.map((index) => [before[index], after[index]]),
    )
  )
    return;

  const keys = new Set([...given].map((index) => keyOf(field, after[index])));
  const rests = new Set([...given].map((index) => restOf(field, after[index]).join()));
  function mayBeCopied(index: number): boolean {
    const [key, rest] = [keyOf(field, before[index]), restOf(field, before[index])];
    if (key === '') return false;
    if (keys.has(key) || (rest.length > 0 && rests.has(rest.join()))) return true;
    const inItsPlace = restOf(field, after[index]);
    return (
      given.has(index) && (rest.length + inItsPlace.length === 0 || rest.some((column) => inItsPlace.includes(column)))
    );
  }

  if (!stored.some(mayBeCopied)) return;
  const atStake = stored.find((index) => unseenCells(revision, field, before[index], rowOf(from, index)).length > 0);
  if (atStake !== undefined) addIssue(revision.issues, issueAt(field.item, rowOf(from, atStake), doubtfulCopy));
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
