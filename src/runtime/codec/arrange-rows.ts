import { valuePosition } from '../../definition/place.js';
import { rowCount, storedTextAt } from './cell.js';
import { padColumn, reportConflicts, setStoredText, type Claim } from './draft.js';
import type { Pairing } from './pairing.js';
import type { Revision, ArrayChange } from './revision.js';

/**
 * Moves the stored text of each row to the row's new index, in every column of the array, hidden ones too. A column
 * that had a cell for every row keeps one for every row, and a shorter column stays as short as it can. Returns a claim
 * for each column that changed and that another field maps too, so that the caller can detect a conflict.
 */
export function moveStoredRows(
  revision: Revision,
  { field, before, from, to }: ArrayChange,
  { sources, storedRows }: Pairing,
): Claim[] {
  const base = revision.base.cells;
  const moved: Claim[] = [];
  const noneMoved =
    sources.length >= before.length &&
    storedRows.every((row, index) => (index < before.length ? sources[index] === index : row === undefined));
  if (noneMoved && sources.length === before.length) return moved;

  for (const column of field.columns) {
    const count = rowCount(base, column, from);
    const isFull = count >= before.length;
    if (noneMoved) {
      if (isFull) padColumn(revision, column, to, sources.length);
      continue;
    }
    const parts = storedRows.map((row) => (row ? storedTextAt(base, column, row.place) : ''));
    const isStored = (source: number, index: number): boolean => parts[index] !== '' || (source >= 0 && source < count);
    if (!isFull) parts.length = sources.findLastIndex(isStored) + 1;
    const stored = parts.join(valuePosition(column, to) === 0 ? base.format.vm : base.format.svm);
    if (stored === storedTextAt(base, column, from)) continue;
    setStoredText(revision, column, to, stored);
    if (column.shared)
      moved.push({ column, place: to, stored, field: field.scalars.find((scalar) => scalar === column) ?? field });
  }
  reportConflicts(revision, moved);
  return moved;
}
