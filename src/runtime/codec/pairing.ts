// Before an array is written, each of its rows is paired with the stored row that it continues. There are two ways
// to do that: by the row's id, in ../row-ids, and by guessing from what the row looks like, in ./likeness.

import type { StoredRow } from '../../definition/row-ids.js';

/**
 * For each row that is being written, the index of the row that it continues in the same stored array, or -1. If the
 * stored `[A, B]` becomes `[B, X]` with a new `X`, that is `[1, -1]`.
 */
export type Sources = number[];

/** Which stored row each given row of one array continues. */
export interface Pairing {
  readonly sources: Sources;
  /**
   * The stored row of each given row, or `undefined` for a new row. An inner row that came from another outer row has a
   * stored row too, although its source is -1.
   */
  readonly storedRows: readonly (StoredRow | undefined)[];
}

/** Returns the indexes of the stored rows that no given row continues. `count` is the number of stored rows. */
export function unpairedStoredIndexes(sources: Sources, count: number): number[] {
  const isTaken = new Uint8Array(count);
  for (const source of sources) if (source >= 0) isTaken[source] = 1;
  const indexes: number[] = [];
  for (let index = 0; index < count; index++) if (isTaken[index] === 0) indexes.push(index);
  return indexes;
}
