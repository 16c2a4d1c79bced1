// Pairs given rows with stored rows by their key, which is made of the columns that are marked `rowKey`.

import { groupBy } from '../../../base/values/collections.js';
import type { ArrayField, Fields } from '../../../definition/field-tree.js';
import type { ScalarValue } from '../../../definition/scalars/scalar.js';
import { unpairedStoredIndexes, type Sources } from '../pairing.js';
import type { ArrayChange, OpenRows } from '../revision.js';
import { pairEqualRows } from './by-content.js';

/** Returns a row's key as one string, made from the stored form of its columns, or `''` if they are all empty. */
export function rowKeyOf({ item, keys }: ArrayField, row: unknown): string {
  const parts = keys.map(({ trail, scalar }) => {
    const value = trail.slice(item.trail.length).reduce((parent, key) => (parent as Fields)[String(key)], row);
    const filled = (value as ScalarValue | null) ?? scalar.empty;
    return filled === null ? '' : scalar.write(filled);
  });
  return parts.every((part) => part === '') ? '' : JSON.stringify(parts);
}

/** Whether both rows have a key, and the two keys differ. */
export function haveDifferentKeys(field: ArrayField, a: unknown, b: unknown): boolean {
  const keys = new Set([rowKeyOf(field, a), rowKeyOf(field, b)]);
  return keys.size === 2 && !keys.has('');
}

/**
 * Among the unpaired rows (`open`), pairs those whose key is in exactly one stored row and one given row, and writes
 * the pairs into `sources`. Returns the rows that must still be paired by content.
 *
 * With the stored keys `A, B` and the given keys `B, C`, `sources` becomes `[1, -1]` and no row is returned: `A` was
 * removed and `C` is new. With the stored keys `A, A` and the given key `A`, all three rows are returned.
 */
export function pairByKey({ field, before, after }: ArrayChange, open: OpenRows, sources: Sources): OpenRows {
  const stored = groupBy(open.stored, (index) => rowKeyOf(field, before[index]));
  const given = groupBy(open.given, (index) => rowKeyOf(field, after[index]));
  for (const [key, indexes] of given) {
    const found = stored.get(key);
    if (key === '' || found?.length !== 1 || indexes.length > 1) continue;
    sources[indexes[0]] = found[0];
    given.delete(key);
    stored.delete(key);
  }

  // A key that is only among the stored rows normally means a removed row, and one that is only among the given rows a
  // new row. But the key itself may have been edited. So if a given row with an empty or repeated key equals no such
  // stored row, all the remaining stored rows are returned (`isAnyKey`). The same holds the other way round.
  const unsettled = (own: typeof stored, other: typeof stored, isAnyKey?: boolean): number[] =>
    [...own]
      .flatMap(([key, indexes]) => (isAnyKey || key === '' || other.has(key) ? indexes : []))
      .sort((a, b) => a - b);
  const doubtful = unsettled(stored, given).map((index) => before[index]);
  const equal = pairEqualRows(
    doubtful,
    unsettled(given, stored).map((index) => after[index]),
  );
  return {
    stored: unsettled(stored, given, equal.includes(-1)),
    given: unsettled(given, stored, unpairedStoredIndexes(equal, doubtful.length).length > 0),
  };
}
