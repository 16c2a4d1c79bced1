import type { Place } from './place.js';

/** A row of a stored record: where it is, and what it reads as. */
export interface StoredRow {
  readonly place: Place;
  readonly value: unknown;
}
