// The entry point of this folder, whose rules guess from a given row's content which stored row it is a version of. The
// guess matters most for "unseen" cells, which are hidden or unreadable and must stay with their row.
//
// The rules are used for schemas without row ids, and lists of scalars, which never have ids. They must not be changed,
// since programs rely on their results and no number of rules can make a guess exact. Users who need exact pairing
// should use `withRowIds`.

import { isDeepEqual } from '../../../base/values/collections.js';
import { placeOfRow, type Place } from '../../../definition/place.js';
import { unpairedStoredIndexes, type Pairing, type Sources } from '../pairing.js';
import { readField } from '../read.js';
import type { Revision, ArrayChange, OpenRows } from '../revision.js';
import {
  refuseAmbiguousRow,
  findAmbiguousRow,
  mayHaveUnseenCells,
  unseenCells,
  type UnseenCell,
} from './ambiguous-rows.js';
import { pairEditedRows, pairEqualRows, pairOneMove } from './by-content.js';
import { haveDifferentKeys, pairByKey } from './by-key.js';
import { collectInnerRows } from './transferred-rows.js';
import { replaceDefaultsWithStored } from './replace-defaults.js';

/**
 * The quick path for the usual write, in which at most one row changed and none moved. Returns the index of the row
 * that differs, or -1 if none does: `[A, B]` to `[A, X]` gives 1. Returns `undefined` if the rows need full pairing, as
 * when several differ, or when a key, a default or an unseen cell could affect the result.
 */
export function findOnlyChangedRow(
  { origins, defaulted, base, clear }: Revision,
  change: ArrayChange,
): number | undefined {
  const { field, before, after } = change;
  if (before.length !== after.length || clear.length > 0 || defaulted || origins?.mayKnowRows(change)) return undefined;
  let edited = -1;
  for (let index = 0; index < after.length; index++) {
    if (isDeepEqual(before[index], after[index])) continue;
    if (edited >= 0 || base.dirty || field.hidden.length + field.keys.length > 0) return undefined;
    edited = index;
  }
  return edited;
}

/**
 * Pairs the given rows of an array with its stored rows. If it is unclear which row an unseen cell belongs to, it adds
 * an issue and returns `undefined`.
 */
export function pairByLikeness(revision: Revision, change: ArrayChange): Pairing | undefined {
  const { field, before, after, from, to } = change;
  const sources = findStoredRowIndexes(revision, change);
  if (sources === undefined) return undefined;
  if (mayHaveUnseenCells(revision, field))
    for (const index of unpairedStoredIndexes(sources, before.length))
      collectInnerRows(revision.gone, field, before[index], placeOfRow(from, index));

  // In a document, an inner row may have come from another outer row.
  const origins = revision.origins?.rows.get(after);
  const storedRows = sources.map((source, index) => {
    const place = source >= 0 ? placeOfRow(from, source) : origins?.[index];
    if (!place) {
      collectInnerRows(revision.added, field, after[index], placeOfRow(to, index));
      return undefined;
    }
    const value = source >= 0 ? before[source] : readField(revision.base, field.item, place);
    if (revision.defaulted) replaceDefaultsWithStored(revision, field, value, after[index], placeOfRow(to, index));
    return { place, value };
  });
  return { sources, storedRows };
}

/**
 * Returns, for each given row, the index of the stored row that it is paired with, or -1. It pairs by object identity
 * first, which only a document can do, then by `rowKey`, then by content. Returns `undefined` if it refused the write.
 */
function findStoredRowIndexes(revision: Revision, change: ArrayChange): Sources | undefined {
  const { field, before, after, from, to } = change;
  const known = revision.origins?.pairByObject(revision, change);
  const sources = known?.sources ?? after.map(() => -1);
  let open = known?.open ?? { stored: [...before.keys()], given: [...after.keys()] };

  const hasKeys = field.keys.length > 0;
  if (hasKeys) open = pairByKey(change, open, sources);
  if (known) open = known.inDoubt(open);
  if (open.given.length === 0) return sources;

  const placeOf = (at: number): Place => placeOfRow(from, open.stored[at] ?? 0);
  const stored = open.stored.map((index) => before[index]);
  const given = open.given.map((index) => after[index]);
  const hasUnseen = mayHaveUnseenCells(revision, field);
  const inContext = !known && hasUnseen ? pairByWholeArray(change, open) : undefined;
  const equal = inContext ?? pairEqualRows(stored, given);
  pairEditedRows(stored, given, equal).forEach((paired, at) => {
    if (paired < 0 || haveDifferentKeys(field, stored[paired], given[at])) return;
    const index = open.given[at] ?? 0;
    sources[index] = open.stored[paired] ?? -1;
    // An inner row that seems edited may instead have come from another outer row, which `refuseTransfers` checks.
    if (!hasUnseen || from.row === 0 || paired === equal[at]) return;
    revision.gone.push({ field, row: stored[paired], place: placeOf(paired), isAlone: false });
    revision.added.push({ field, row: given[at], place: placeOfRow(to, index), isAlone: false });
  });
  if (!hasUnseen) return sources;

  const inPlace = before.length === after.length && sources.every((source, index) => source === index);
  const unseenIn = (at: number): UnseenCell[] => unseenCells(revision, field, stored[at], placeOf(at));
  // Without `rowKey`, one unchanged cell proves an edit only if no other row has that value. With `rowKey`, skip that
  // check (no `peers`): an unchanged key is evidence enough, even if several rows share it.
  const peers = hasKeys || field.hidden.length === 0 ? [] : before;
  const doubtful = findAmbiguousRow(field, { before: stored, after: given, equal, inPlace, peers }, unseenIn);
  if (doubtful === undefined) return sources;
  refuseAmbiguousRow(revision, field, placeOf(doubtful), unseenIn(doubtful));
  return undefined;
}

/**
 * Pairs the unpaired rows (`open`) by comparing the whole arrays, since the position of a row among the others can tell
 * equal rows apart. If the stored keys are `A, B, A` and the given keys `B, A, A`, the first `A` is taken to have moved
 * down one. The result has indexes into `open.stored`. It is `undefined` unless the array grew or exactly one row
 * moved.
 */
function pairByWholeArray({ before, after }: ArrayChange, open: OpenRows): Sources | undefined {
  const whole = after.length > before.length ? pairEqualRows(before, after) : pairOneMove(before, after);
  const positions = new Map<number | undefined, number>(open.stored.map((source, at) => [source, at]));
  return whole && open.given.map((index) => positions.get(whole[index]) ?? -1);
}
