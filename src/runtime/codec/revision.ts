// The types that describe a write over a stored record, which is called the base. A "stored" row is a row of the base,
// and a "given" row is a row of the value that is being written. To pair rows is to decide which stored row, if any,
// each given row is a version of. An inner row is a row of an array that is itself inside a row, its outer row.

import type { ScalarField, ArrayField, Field } from '../../definition/field-tree.js';
import type { Place } from '../../definition/place.js';
import type { ResolvedPatch } from '../../definition/row-ids.js';
import type { Defaulted } from '../validation/copy-value.js';
import type { Draft } from './draft.js';
import type { Sources } from './pairing.js';
import type { Reading } from './read.js';

/**
 * Where a given row is stored in the base: `null` if the row is known to be new, and `undefined` if nothing is known.
 */
export type Origin = Place | null | undefined;

/**
 * What a document knows about where its rows came from. A document keeps the row objects that it read, so it can
 * recognise a row that has moved. The arrays in this interface belong to the validated copy that is being written, and
 * not to the document.
 */
export interface Origins {
  /** The origin of each row, by array. An array is listed if the document read it or knows any of its rows. */
  readonly rows: Map<unknown, readonly Origin[]>;
  /**
   * Whether `applyPatch` or `applyForm` emptied this stored cell. The write then empties it even if it is unreadable.
   */
  readonly isEmptied: (field: ScalarField, place: Place) => boolean;
  /** Returns `loose` without the inner rows that the document knows to have moved, or to be new. */
  readonly withoutKnownRows: (loose: LooseRows) => LooseRows;
  /** Whether the document may know where this array's rows came from, so that comparing their content is not enough. */
  readonly mayKnowRows: (change: ArrayChange) => boolean;
  /** Pairs the rows of an array by object identity. Returns `undefined` if the document knows nothing about them. */
  readonly pairByObject: (revision: Revision, change: ArrayChange) => KnownRows | undefined;
}

/** The indexes of the stored rows and of the given rows that are not paired yet. */
export interface OpenRows {
  readonly stored: readonly number[];
  readonly given: readonly number[];
}

/** The result of pairing an array's rows by object identity. */
export interface KnownRows {
  readonly sources: Sources;
  /** What is still unpaired: stored rows that the document no longer holds, and given rows that it doesn't know. */
  readonly open: OpenRows;
  /**
   * Takes the rows that are still unpaired after pairing by `rowKey`, and returns those to pair by content. A given row
   * that it leaves out counts as new.
   */
  readonly inDoubt: (open: OpenRows) => OpenRows;
}

/** The state of one write over a base. Its `cells` start as a copy of the base's cells, and the base never changes. */
export interface Revision extends Draft, LooseRows {
  readonly base: Reading;
  /** The fields whose unreadable cells may be emptied. */
  readonly clear: readonly ScalarField[];
  readonly origins: Origins | undefined;
  /** Finds the stored row that a `_row` names. It is set only if the schema has row ids. */
  readonly resolved: ResolvedPatch<Field> | undefined;
  /** The fields to which validation gave their default, by the object that holds them. */
  readonly defaulted: Defaulted | undefined;
  /** The pairing of each given array. The rows of an array that is not listed stayed at their indexes. */
  readonly pairs: Map<unknown, Sources>;
}

/**
 * The inner rows that were removed from an outer row (`gone`), and those that were added to one (`added`). A row that
 * was copied from one outer row to another is in both lists, which is how `refuseTransfers` finds it.
 */
interface LooseRows {
  readonly gone: LooseRow[];
  readonly added: LooseRow[];
}

/** An inner row that could not be paired for certain with another row of the same outer row. */
export interface LooseRow {
  readonly field: ArrayField;
  readonly row: unknown;
  readonly place: Place;
  /**
   * How the row came to be listed:
   * - `true`: it was removed or added without its outer row.
   * - `false`: it was paired with a row that differs from it, so it seems to have been edited.
   * - absent: it was removed or added together with its outer row.
   */
  readonly isAlone?: boolean;
}

/** Where a value was in the base, and where it goes. */
export interface Move {
  readonly from: Place;
  readonly to: Place;
}

/** One array of a write: `before` has the rows that were read at `from`, and `after` the rows to write at `to`. */
export interface ArrayChange extends Move {
  readonly field: ArrayField;
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
}
