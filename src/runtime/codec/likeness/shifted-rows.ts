// A library that compares two documents writes the removal of a row as "replace each column with the next row's, then
// remove the last". Applied by index, that would leave each hidden cell where it was, under another row's values.

import { isSame } from '../../../base/values/collections.js';
import type { ArrayField } from '../../../definition/field-tree.js';
import { topLevel, type Place } from '../../../definition/place.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import type { Reading } from '../read.js';
import { textOf, unseenCells } from './ambiguous-rows.js';
import { keyOf } from './by-key.js';

/** A stored row, and what a JSON Patch has made of it. */
export interface PatchedRow {
  readonly place: Place;
  readonly before: unknown;
  /** `undefined` if the row was removed. */
  readonly after: unknown;
  /** Whether `after` is a new row, which `replace` put in its place. */
  readonly isReplaced: boolean;
}

function cellsBesideKey({ item, keys }: ArrayField, row: unknown): unknown[] {
  const cells: unknown[] = [];
  visitScalars(item, row, topLevel, (field, value) => {
    if (!keys.includes(field)) cells.push(value);
  });
  return cells;
}

/** Whether a row got another key, and not by renumbering alone. */
function tookOtherKey(field: ArrayField, { before, after, isReplaced }: PatchedRow): boolean {
  if (after === undefined || ['', keyOf(field, before)].includes(keyOf(field, after))) return false;
  return isReplaced || !isSame(cellsBesideKey(field, before), cellsBesideKey(field, after));
}

/** Finds a row that now reads as another did, key included, while that other row and its unseen cells have gone or changed. */
export function findShiftedRow(base: Reading, field: ArrayField, rows: readonly PatchedRow[]): PatchedRow | undefined {
  const suspects = rows.filter((row) => tookOtherKey(field, row));
  if (suspects.length === 0) return undefined;
  const context = { base: { ...base, dirty: true }, clear: [] };
  const unseenTextOf = ({ before, place }: PatchedRow): string => textOf(unseenCells(context, field, before, place));

  /** The unseen text of the rows that were removed or changed, by what they read as. */
  const vacated = new Map<string, Set<string>>();
  for (const row of rows) {
    if (!row.isReplaced && isSame(row.before, row.after)) continue;
    const shown = JSON.stringify(row.before);
    vacated.set(shown, (vacated.get(shown) ?? new Set<string>()).add(unseenTextOf(row)));
  }

  return suspects.find((row) => {
    const others = vacated.get(JSON.stringify(row.after));
    // A row that was put in whole is new, and so has no unseen cells.
    const own = row.isReplaced ? textOf([]) : unseenTextOf(row);
    return others !== undefined && (others.size > 1 || !others.has(own));
  });
}
