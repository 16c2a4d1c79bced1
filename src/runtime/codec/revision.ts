import type { ScalarField, ArrayField } from '../../definition/field-tree.js';
import type { Place } from '../../definition/place.js';
import type { Defaulted } from '../validation/copy-value.js';
import type { Draft } from './draft.js';
import type { Reading } from './read.js';

/** What a document knows of its rows, said of the validated copy that is being written. */
export interface Origins {
  /** Where each row that was read is stored. */
  readonly places: Map<unknown, Place>;
  /** The arrays that were read, or that hold a row which was. */
  readonly arrays: Set<unknown>;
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
