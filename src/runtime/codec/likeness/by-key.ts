import { groupBy } from '../../../base/values/collections.js';
import type { ArrayField, Fields } from '../../../definition/field-tree.js';
import type { ScalarValue } from '../../../definition/scalars/scalar.js';
import { unpaired, type Sources } from '../pairing.js';
import type { ArrayChange, OpenRows } from '../revision.js';
import { pairEqualRows } from './by-content.js';

/** A row's key as it would be stored, or `''` if every part of it is empty. */
export function keyOf({ item, keys }: ArrayField, row: unknown): string {
  const parts = keys.map(({ trail, scalar }) => {
    const value = trail.slice(item.trail.length).reduce((parent, key) => (parent as Fields)[String(key)], row);
    const filled = (value as ScalarValue | null) ?? scalar.empty;
    return filled === null ? '' : scalar.write(filled);
  });
  return parts.every((part) => part === '') ? '' : JSON.stringify(parts);
}

export function haveOtherKeys(field: ArrayField, a: unknown, b: unknown): boolean {
  const keys = new Set([keyOf(field, a), keyOf(field, b)]);
  return keys.size === 2 && !keys.has('');
}

/** Pairs, in `sources`, the open rows that have a key to themselves, and gives those that keys don't settle. */
export function pairByKey({ field, before, after }: ArrayChange, open: OpenRows, sources: Sources): OpenRows {
  const stored = groupBy(open.stored, (index) => keyOf(field, before[index]));
  const given = groupBy(open.given, (index) => keyOf(field, after[index]));
  for (const [key, indexes] of given) {
    const found = stored.get(key);
    if (key === '' || found?.length !== 1 || indexes.length > 1) continue;
    sources[indexes[0]] = found[0];
    given.delete(key);
    stored.delete(key);
  }

  // A key that only one side has is a row that came or went. But if a row with an empty or a repeated key has changed,
  // it may be that row, with its key edited.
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
    given: unsettled(given, stored, unpaired(equal, doubtful.length).length > 0),
  };
}
