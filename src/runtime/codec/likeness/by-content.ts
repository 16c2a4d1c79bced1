// A value may have been through JSON, and then nothing but its content may say which row is which.

import { groupBy, isSame } from '../../../base/values/collections.js';
import { unpaired, type Sources } from '../pairing.js';

/** Pairs the rows that are equal. Equal twins stay where they were if they can, and otherwise keep their order. */
export function pairEqualRows(before: readonly unknown[], after: readonly unknown[]): Sources {
  const sources = after.map(() => -1);
  const shift = before.length - after.length;
  if (shift === 0) {
    for (let index = 0; index < after.length; index++) if (isSame(before[index], after[index])) sources[index] = index;
  } else {
    let start = 0;
    for (; start < after.length && isSame(before[start], after[start]); start++) sources[start] = start;
    for (
      let end = after.length - 1;
      Math.min(end, end + shift) >= start && isSame(before[end + shift], after[end]);
      end--
    )
      sources[end] = end + shift;
  }

  const waiting = groupBy(unpaired(sources, before.length).reverse(), (index) => JSON.stringify(before[index]));
  if (waiting.size === 0) return sources;
  return sources.map((source, index) =>
    source >= 0 ? source : (waiting.get(JSON.stringify(after[index]))?.pop() ?? -1),
  );
}

/** The pairing in which one row has moved and nothing else has changed, if there is one. */
export function pairOneMove(before: readonly unknown[], after: readonly unknown[]): Sources | undefined {
  const differs = (row: unknown, index: number): boolean => !isSame(row, after[index]);
  const first = before.findIndex(differs);
  const last = before.findLastIndex(differs);
  const move = (from: number, to: number): Sources => [...before.keys()].toSpliced(from, 1).toSpliced(to, 0, from);
  return [move(first, last), move(last, first)].find((sources) =>
    isSame(
      after,
      sources.map((source) => before[source]),
    ),
  );
}

/**
 * Pairs each remaining row with the stored row that it has most in common with, or else with the one
 * at its index, or else with any. For readable cells a wrong pair is harmless: only equal ones keep their text.
 */
export function pairEditedRows(before: readonly unknown[], after: readonly unknown[], equal: Sources): Sources {
  if (!equal.includes(-1)) return equal;

  const sources = [...equal];
  const free = new Set(unpaired(equal, before.length));
  // A part that only one stored row has points to that row. Looking parts up keeps this linear.
  const owners = new Map<string, number>();
  for (const index of free) for (const part of partsOf(before[index])) owners.set(part, owners.has(part) ? -1 : index);
  equal.forEach((source, index) => {
    if (source >= 0) return;
    const parts = partsOf(after[index]);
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

/** The scalars and lists of a row, in the order of its fields. */
export function cellsOf(row: unknown): unknown[] {
  return typeof row === 'object' && row !== null && !Array.isArray(row)
    ? Object.values(row).flatMap((value) => cellsOf(value))
    : [row];
}

/** Whether a cell says anything about which row it is in. */
export function isTelling(cell: unknown): boolean {
  return Array.isArray(cell) ? cell.length > 0 : cell !== null && cell !== '' && cell !== false;
}

/** The cells of a row that say something, each as text that includes its column. */
export function partsOf(row: unknown): string[] {
  return cellsOf(row).flatMap((cell, index) => (isTelling(cell) ? `${index}:${JSON.stringify(cell)}` : []));
}
