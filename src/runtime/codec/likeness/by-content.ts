// Pairs the given rows (`after`) with the stored rows (`before`) by comparing their cells. A value that has been
// through JSON has new objects, so its content may be all that says which row is which. Each pairing lists, for every
// given row, the index of its stored row or -1.

import { groupBy, isDeepEqual } from '../../../base/values/collections.js';
import { unpairedStoredIndexes, type Sources } from '../pairing.js';

/**
 * Pairs each given row with an equal stored row: `[A, B, C]` to `[C, A, X]` gives `[2, 0, -1]`. Where several rows are
 * equal to each other, they stay where they were if they can, and otherwise keep their order.
 */
export function pairEqualRows(before: readonly unknown[], after: readonly unknown[]): Sources {
  const sources = after.map(() => -1);
  const shift = before.length - after.length;
  if (shift === 0) {
    for (let index = 0; index < after.length; index++)
      if (isDeepEqual(before[index], after[index])) sources[index] = index;
  } else {
    // Rows were added or removed, so pair the unchanged rows at the start of the array, and then those at its end.
    let start = 0;
    for (; start < after.length && isDeepEqual(before[start], after[start]); start++) sources[start] = start;
    for (
      let end = after.length - 1;
      Math.min(end, end + shift) >= start && isDeepEqual(before[end + shift], after[end]);
      end--
    )
      sources[end] = end + shift;
  }

  // The unpaired stored rows, by content. They are reversed so that `pop` takes the earliest.
  const waiting = groupBy(unpairedStoredIndexes(sources, before.length).reverse(), (index) =>
    JSON.stringify(before[index]),
  );
  if (waiting.size === 0) return sources;
  return sources.map((source, index) =>
    source >= 0 ? source : (waiting.get(JSON.stringify(after[index]))?.pop() ?? -1),
  );
}

/**
 * Returns the pairing in which one row has moved and nothing else has changed, or `undefined` if that is not what
 * happened. `[A, B, C]` to `[B, C, A]` gives `[1, 2, 0]`.
 */
export function pairOneMove(before: readonly unknown[], after: readonly unknown[]): Sources | undefined {
  const differs = (row: unknown, index: number): boolean => !isDeepEqual(row, after[index]);
  const first = before.findIndex(differs);
  const last = before.findLastIndex(differs);
  const move = (from: number, to: number): Sources => [...before.keys()].toSpliced(from, 1).toSpliced(to, 0, from);
  return [move(first, last), move(last, first)].find((sources) =>
    isDeepEqual(
      after,
      sources.map((source) => before[source]),
    ),
  );
}

/**
 * Extends `equal`, the pairing of the equal rows, to the rows that changed. Each is paired with the unpaired stored row
 * that shares the most cells with it. A cell counts only if just one unpaired stored row has it. Failing that, the row
 * takes the stored row at the same index, or else any unpaired one.
 *
 * For the stored `[{ sku: 'A', qty: 1 }, { sku: 'B', qty: 2 }]` and the given
 * `[{ sku: 'B', qty: 5 }, { sku: 'C', qty: 7 }]` the result is `[1, 0]`. A wrong pair does no harm to readable cells,
 * since a cell keeps its stored text only if its value is the same.
 */
export function pairEditedRows(before: readonly unknown[], after: readonly unknown[], equal: Sources): Sources {
  if (!equal.includes(-1)) return equal;

  const sources = [...equal];
  const free = new Set(unpairedStoredIndexes(equal, before.length));
  // For each filled cell, the index of the unpaired stored row that has it, or -1 if several do. The map saves
  // comparing every row with every other.
  const owners = new Map<string, number>();
  for (const index of free)
    for (const part of serializeFilledCells(before[index])) owners.set(part, owners.has(part) ? -1 : index);
  equal.forEach((source, index) => {
    if (source >= 0) return;
    const parts = serializeFilledCells(after[index]);
    const votes = new Map([[index, 0]]);
    for (const part of parts) {
      const owner = owners.get(part) ?? -1;
      votes.set(owner, (votes.get(owner) ?? 0) + 1);
    }
    let most = 0;
    for (const [owner, count] of votes)
      if (count > most && free.has(owner)) {
        sources[index] = owner;
        most = count;
      }
    free.delete(sources[index] ?? -1);
  });
  const inPlace = sources.map((source, index) => (source < 0 && free.delete(index) ? index : source));
  const rest = free.values();
  return inPlace.map((source) => (source < 0 ? (rest.next().value ?? -1) : source));
}

/** Returns a row's cells in field order. A list is one cell: `{ sku: 'A', lots: [1, 2] }` gives `['A', [1, 2]]`. */
export function rowCells(row: unknown): unknown[] {
  return typeof row === 'object' && row !== null && !Array.isArray(row)
    ? Object.values(row).flatMap((value) => rowCells(value))
    : [row];
}

/** Whether a cell is filled. `null`, `''`, `false` and `[]` are what empty text reads as, so they identify no row. */
export function hasValue(cell: unknown): boolean {
  return Array.isArray(cell) ? cell.length > 0 : cell !== null && cell !== '' && cell !== false;
}

/**
 * Returns a row's filled cells as strings that include the column's index, so that two rows can be compared with sets.
 * `{ sku: 'A', note: null, qty: 2 }` gives `['0:"A"', '2:2']`.
 */
export function serializeFilledCells(row: unknown): string[] {
  return rowCells(row).flatMap((cell, index) => (hasValue(cell) ? `${index}:${JSON.stringify(cell)}` : []));
}
