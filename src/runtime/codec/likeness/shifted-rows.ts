// A library that compares two documents writes the removal of a row as "replace each column with the next row's, then
// remove the last". Applied by index, that would leave each hidden cell where it was, under another row's values.

import { isDeepEqual } from '../../../base/values/collections.js';
import type { ArrayField } from '../../../definition/field-tree.js';
import { topLevel, type Place } from '../../../definition/place.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import type { Reading } from '../read.js';
import { serializeUnseenCells, unseenCells } from './ambiguous-rows.js';
import { rowKeyOf } from './by-key.js';

/** A stored row, and what a JSON Patch has made of it. */
interface PatchedRow {
  readonly place: Place;
  readonly before: unknown;
  /** `undefined` if the row was removed. */
  readonly after: unknown;
  /** Whether `after` is a new row, which `replace` put in its place. */
  readonly isReplaced: boolean;
}

/** Returns the scalars of a row that are not part of its `rowKey`. */
function nonKeyCells({ item, keys }: ArrayField, row: unknown): unknown[] {
  const cells: unknown[] = [];
  visitScalars(item, row, topLevel, (field, value) => {
    if (!keys.includes(field)) cells.push(value);
  });
  return cells;
}

/** Whether a row got a different key and was also replaced or changed in another column, so was not just renumbered. */
function hasOtherKeyAndContent(field: ArrayField, { before, after, isReplaced }: PatchedRow): boolean {
  if (after === undefined || ['', rowKeyOf(field, before)].includes(rowKeyOf(field, after))) return false;
  return isReplaced || !isDeepEqual(nonKeyCells(field, before), nonKeyCells(field, after));
}

/**
 * Returns a row that the patch has made equal to another stored row, key included, while removing or changing that
 * other row. The row is returned only if the two differ in their unseen (hidden or unreadable) cells.
 *
 * Take `[{ line: 1, sku: 'A' }, { line: 2, sku: 'B' }]`, keyed by `line`, with hidden costs 5 and 9. A patch that sets
 * the first row to `line: 2` and `sku: 'B'` and removes the second would give `B` the cost 5, so the first row is
 * returned.
 */
export function findShiftedRow(base: Reading, field: ArrayField, rows: readonly PatchedRow[]): PatchedRow | undefined {
  const suspects = rows.filter((row) => hasOtherKeyAndContent(field, row));
  if (suspects.length === 0) return undefined;
  // `dirty` makes `unseenCells` look for unreadable cells, even if none has been found in the record so far.
  const context = { base: { ...base, dirty: true }, clear: [] };
  const unseenTextOf = ({ before, place }: PatchedRow): string =>
    serializeUnseenCells(unseenCells(context, field, before, place));

  /** The unseen cells of the rows that were removed or changed, keyed by the JSON of the row as it was read. */
  const vacated = new Map<string, Set<string>>();
  for (const row of rows) {
    if (!row.isReplaced && isDeepEqual(row.before, row.after)) continue;
    const shown = JSON.stringify(row.before);
    vacated.set(shown, (vacated.get(shown) ?? new Set<string>()).add(unseenTextOf(row)));
  }

  return suspects.find((row) => {
    const others = vacated.get(JSON.stringify(row.after));
    // A row that `replace` put in is new, and so has no unseen cells.
    const own = row.isReplaced ? serializeUnseenCells([]) : unseenTextOf(row);
    return others !== undefined && (others.size > 1 || !others.has(own));
  });
}
