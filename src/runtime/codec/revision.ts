import type { ScalarField, ArrayField, Field } from '../../definition/field-tree.js';
import type { Place } from '../../definition/place.js';
import type { ResolvedPatch } from '../../definition/row-ids.js';
import type { Defaulted } from '../validation/copy-value.js';
import type { Draft } from './draft.js';
import type { Sources } from './pairing.js';
import type { Reading } from './read.js';

/** Where a row is stored: `null` if it is known to be new, and `undefined` if nothing is known. */
export type Origin = Place | null | undefined;

/** What a document knows of its rows, said of the validated copy that is being written. */
export interface Origins {
  /** For each array that was read, or that holds a row which is known: the origin of each row. */
  readonly rows: Map<unknown, readonly Origin[]>;
  /** Whether an edit emptied this stored cell by name, so that it goes even if it can't be read. */
  readonly isEmptied: (field: ScalarField, place: Place) => boolean;
  /** Leaves out the inner rows that are known to have moved, or to be new. */
  readonly withoutKnownRows: (loose: LooseRows) => LooseRows;
  /** Whether the document may know more of an array's rows than their content shows. */
  readonly mayKnowRows: (change: ArrayChange) => boolean;
  /** Gives nothing for an array of which nothing is known. */
  readonly pairByObject: (revision: Revision, change: ArrayChange) => KnownRows | undefined;
}

/** The indexes of the stored rows and of the new rows that are still to be paired. */
export interface OpenRows {
  readonly stored: readonly number[];
  readonly given: readonly number[];
}

/** The pairs that the objects in a document's array settle. */
export interface KnownRows {
  readonly sources: Sources;
  /** The stored rows that are nowhere in the document, and the other objects. */
  readonly open: OpenRows;
  /** Given what keys leave open, says which rows are left to their content. */
  readonly inDoubt: (open: OpenRows) => OpenRows;
}

/** A write over a base. The draft starts as a copy of the base, which itself never changes. */
export interface Revision extends Draft, LooseRows {
  readonly base: Reading;
  /** The fields whose unreadable cells may be emptied. */
  readonly clear: readonly ScalarField[];
  readonly origins: Origins | undefined;
  /** Set if the schema has row ids. */
  readonly resolved: ResolvedPatch<Field> | undefined;
  readonly defaulted: Defaulted | undefined;
  /** How the rows of each array were paired. Those of any other stayed where they were. */
  readonly pairs: Map<unknown, Sources>;
}

/** The inner rows that are gone from their outer row, and those that seem to be new in theirs. */
export interface LooseRows {
  readonly gone: LooseRow[];
  readonly added: LooseRow[];
}

/** An inner row that has no sure pair in its own outer row. */
export interface LooseRow {
  readonly field: ArrayField;
  readonly row: unknown;
  readonly place: Place;
  /** `true` if it is gone or new by itself, `false` if it only seems to be edited, and absent if it is so with its outer row. */
  readonly isAlone?: boolean;
}

/** Where a value was in the base, and where it goes. */
export interface Move {
  readonly from: Place;
  readonly to: Place;
}

/** An array as it was read at `from`, and as it is now. */
export interface ArrayChange extends Move {
  readonly field: ArrayField;
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
}
