// Before an array is written, each of its rows is paired with the stored row that it continues. There are two ways
// to do that: by the row's id, in ../row-ids, and by guessing from what the row looks like, in ./likeness.

import type { StoredRow } from '../../definition/row-ids.js';

/** For each given row, the index of the row of the same stored array that it continues, or -1. */
export type Sources = number[];

/** Which stored row each given row of one array continues. */
export interface Pairing {
  readonly sources: Sources;
  /** `undefined` for a new row. An inner row that came from another outer row has one, although its source is -1. */
  readonly storedRows: readonly (StoredRow | undefined)[];
}

/** The indexes of the stored rows that no given row continues. */
export function unpaired(sources: Sources, count: number): number[] {
  const isTaken = new Uint8Array(count);
  for (const source of sources) if (source >= 0) isTaken[source] = 1;
  const indexes: number[] = [];
  for (let index = 0; index < count; index++) if (isTaken[index] === 0) indexes.push(index);
  return indexes;
}
