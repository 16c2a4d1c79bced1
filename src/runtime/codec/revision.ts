import type { ScalarField, ArrayField } from '../../definition/field-tree.js';
import type { Place } from '../../definition/place.js';
import type { Defaulted } from '../validation/copy-value.js';
import type { Draft } from './draft.js';
import type { Reading } from './read.js';

/** Where a row is stored: `null` if it is known to be new, and `undefined` if nothing is known. */
export type Origin = Place | null | undefined;

/** What a document knows of its rows, said of the validated copy that is being written. */
export interface Origins {
  /** For each array that was read, or that holds a row which is known: the origin of each row. */
  readonly rows: Map<unknown, readonly Origin[]>;
  /** Whether an edit emptied this stored cell by name, so that it goes even if it can't be read. */
  readonly isEmptied: (field: ScalarField, place: Place) => boolean;
  /** Gives a test of whether another object could be an edited copy of one of these rows. */
  readonly couldBeCopyOf: (gone: readonly unknown[]) => (row: unknown) => boolean;
}

/** A write over a base. The draft starts as a copy of the base, which itself never changes. */
export interface Revision extends Draft {
  readonly base: Reading;
  /** The fields whose unreadable cells may be emptied. */
  readonly clear: readonly ScalarField[];
  readonly origins: Origins | undefined;
  readonly defaulted: Defaulted | undefined;
}

/** Where a value was in the base, and where it goes. */
export interface Move {
  readonly from: Place;
  readonly to: Place;
}

/** An array as it was read at `from`, and as it is now. */
export interface ArrayChange {
  readonly field: ArrayField;
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
  readonly from: Place;
}
