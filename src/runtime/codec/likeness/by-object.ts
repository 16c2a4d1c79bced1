// A document knows the row objects and the lists that it read, wherever they have been moved to since.

import { cellKey, indexIn, rowOf } from '../../../definition/place.js';
import { unpaired } from '../pairing.js';
import type { ArrayChange, KnownRows, OpenRows, Origins, Revision } from '../revision.js';
import { byAnyCell, couldBeCopyOf, refuseDoubtfulCopies } from './doubtful-copies.js';

/** What a document has found out about the arrays that are being written. */
export interface TracedRows {
  readonly rows: Origins['rows'];
  /** The stored place of each inner row that is still in the document, as a `cellKey`. */
  readonly stored: Set<string>;
  /** The present place of each inner row that is known to be stored or new, as a `cellKey`. */
  readonly placed: Set<string>;
  /** For each inner list that was read and has changed, the outer row that it was read in. */
  readonly homes: Map<unknown, number | undefined>;
  /** Whether `edit` made the changes. It refuses more of the objects that may be copies of rows. */
  readonly isInEdit: boolean;
}

function pairByObject(traced: TracedRows, revision: Revision, change: ArrayChange): KnownRows | undefined {
  const { field, before, after, from } = change;
  const known = traced.rows.get(after);
  const sources = after.map((_, index) => (known?.[index] ? (indexIn(from, known[index]) ?? -1) : -1));
  // A list from another row has none of this row's items.
  const isForeign = (traced.homes.get(after) ?? from.row) !== from.row;
  const open = {
    stored: unpaired(sources, before.length).filter(
      (index) => from.row === 0 || !traced.stored.has(cellKey(field, rowOf(from, index))),
    ),
    given: isForeign ? [] : [...after.keys()].filter((index) => known?.[index] === undefined),
  };
  const mayHaveCopies = traced.isInEdit && field.item.kind === 'object' && open.given.length > 0;
  // Once it is refused, there is nothing more to pair.
  if (mayHaveCopies && refuseDoubtfulCopies(revision, change, open))
    return { sources, open, inDoubt: () => ({ stored: [], given: [] }) };
  const hasLostRows = open.stored.length < before.length && field.item.kind !== 'scalar';
  if (!known && !isForeign && !hasLostRows) return undefined;

  function inDoubt(left: OpenRows): OpenRows {
    if (!known || left.given.length === 0) return left;
    const couldBeCopy = couldBeCopyOf(left.stored.map((index) => before[index]));
    return { ...left, given: left.given.filter((index) => couldBeCopy(after[index])) };
  }
  return { sources, open, inDoubt };
}

/** The rules that need a document. A write is handed them, so that they stay out of the bundle of `Schema`. */
export function objectRules(traced: TracedRows): Omit<Origins, 'isEmptied'> {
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
      return isInEdit ? { gone: byAnyCell(unknown.gone), added: byAnyCell(unknown.added) } : unknown;
    },
  };
}
