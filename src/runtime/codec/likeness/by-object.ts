// Pairs rows by object identity. A document remembers the row objects and the lists that it read, so it recognises them
// wherever they have been moved: after `order.lines.reverse()`, each line still has the hidden cells that it was read
// with.

import { cellKey, rowIndexIn, placeOfRow } from '../../../definition/place.js';
import { unpairedStoredIndexes } from '../pairing.js';
import type { ArrayChange, KnownRows, OpenRows, Origins, Revision } from '../revision.js';
import { markToMatchByAnyCell, makeCouldBeCopyTest, refuseDoubtfulCopies } from './doubtful-copies.js';

/** What a document has found out about the arrays that are being written. */
export interface TracedRows {
  /** Where each row is stored, by array. An array is listed if the document read it or recognises any of its rows. */
  readonly rows: Origins['rows'];
  /** The stored place of each inner row that is still in the document, as a `cellKey`. */
  readonly stored: Set<string>;
  /** The current place, as a `cellKey`, of each inner row that the document recognises or knows to be new. */
  readonly placed: Set<string>;
  /** For each array that is not in `rows`, the number of the outer row that it was read in, if it was read at all. */
  readonly homes: Map<unknown, number | undefined>;
  /** Whether `edit` made the changes. `edit` is stricter than `save` with objects that may be copies of rows. */
  readonly isInEdit: boolean;
}

/**
 * Pairs each row object that the document read with the stored row that it was read from. If it read `[a, b]` and now
 * has `[b, { ...a }]`, `sources` is `[1, -1]`, and the stored `a` and its copy are left to be paired by key or by
 * content. Returns `undefined` if the document knows nothing that helps to pair this array.
 */
function pairByObject(traced: TracedRows, revision: Revision, change: ArrayChange): KnownRows | undefined {
  const { field, before, after, from } = change;
  const known = traced.rows.get(after);
  const sources = after.map((_, index) => (known?.[index] ? (rowIndexIn(from, known[index]) ?? -1) : -1));
  // If this nested list was moved from another outer row, don't pair its items with this row's stored items.
  const isForeign = (traced.homes.get(after) ?? from.row) !== from.row;
  const open = {
    stored: unpairedStoredIndexes(sources, before.length).filter(
      (index) => from.row === 0 || !traced.stored.has(cellKey(field, placeOfRow(from, index))),
    ),
    given: isForeign ? [] : [...after.keys()].filter((index) => known?.[index] === undefined),
  };
  const mayHaveCopies = traced.isInEdit && field.item.kind === 'object' && open.given.length > 0;
  // The write has been refused, so no row is left to be paired by content.
  if (mayHaveCopies && refuseDoubtfulCopies(revision, change, open))
    return { sources, open, inDoubt: () => ({ stored: [], given: [] }) };
  const hasLostRows = open.stored.length < before.length && field.item.kind !== 'scalar';
  if (!known && !isForeign && !hasLostRows) return undefined;

  /**
   * Leaves a given row to be paired by content only if it could be an edited copy of an unpaired stored row. The other
   * given rows are new.
   */
  function inDoubt(left: OpenRows): OpenRows {
    if (!known || left.given.length === 0) return left;
    const couldBeCopy = makeCouldBeCopyTest(left.stored.map((index) => before[index]));
    return { ...left, given: left.given.filter((index) => couldBeCopy(after[index])) };
  }
  return { sources, open, inDoubt };
}

/**
 * Returns the pairing rules that need a document. The document passes them to the write, and the codec doesn't import
 * them, so that they stay out of the bundle of someone who imports only `Schema`.
 */
export function makeObjectIdentityRules(traced: TracedRows): Omit<Origins, 'isEmptied'> {
  const { rows, stored, placed, homes, isInEdit } = traced;
  return {
    rows,
    mayKnowRows: ({ field, after, from }) =>
      field.item.kind !== 'scalar' || from.row > 0 || rows.has(after) || homes.get(after) !== undefined,
    pairByObject: (revision, change) => pairByObject(traced, revision, change),
    withoutKnownRows({ gone, added }) {
      const unknown = {
        gone: gone.filter(({ field, place }) => !stored.has(cellKey(field, place))),
        added: added.filter(({ field, place }) => !placed.has(cellKey(field, place))),
      };
      return isInEdit
        ? { gone: markToMatchByAnyCell(unknown.gone), added: markToMatchByAnyCell(unknown.added) }
        : unknown;
    },
  };
}
