import { isSame } from '../../../base/values/collections.js';
import { rowOf, type Place } from '../../../definition/place.js';
import type { Revision, ArrayChange, OpenRows } from '../revision.js';
import { refuseRow, findAmbiguousRow, mayHaveUnseen, unseenCells, type UnseenCell } from './ambiguous-rows.js';
import { pairEditedRows, pairEqualRows, pairOneMove, type Sources } from './by-content.js';
import { haveOtherKeys, pairByKey } from './by-key.js';

/**
 * Settles the usual case without pairing: the index of the one row that differs, or -1 if none does.
 * It gives `undefined` if there is more to it than that.
 */
export function soleEdit(
  { origins, defaulted, base }: Revision,
  { field, before, after }: ArrayChange,
): number | undefined {
  if (before.length !== after.length || defaulted || origins) return undefined;
  let edited = -1;
  for (let index = 0; index < after.length; index++) {
    if (isSame(before[index], after[index])) continue;
    if (edited >= 0 || base.dirty || field.hidden.length + field.keys.length > 0) return undefined;
    edited = index;
  }
  return edited;
}

/**
 * Decides which stored row each new row continues: by the object that a document read, then by
 * `rowKey`, then by content. Gives `undefined`, and an issue, if that would leave an unseen cell to a guess.
 */
export function pairRows(revision: Revision, change: ArrayChange): Sources | undefined {
  const { field, before, after, from, to } = change;
  const known = revision.origins?.pairByObject(revision, change);
  const sources = known?.sources ?? after.map(() => -1);
  let open = known?.open ?? { stored: [...before.keys()], given: [...after.keys()] };

  const hasKeys = field.keys.length > 0;
  if (hasKeys) open = pairByKey(change, open, sources);
  if (known) open = known.inDoubt(open);
  if (open.given.length === 0) return sources;

  const placeOf = (at: number): Place => rowOf(from, open.stored[at] ?? 0);
  const [stored, given] = [open.stored.map((index) => before[index]), open.given.map((index) => after[index])];
  const hasUnseen = mayHaveUnseen(revision, field);
  const inContext = !known && hasUnseen ? pairInContext(change, open) : undefined;
  const equal = inContext ?? pairEqualRows(stored, given);
  pairEditedRows(stored, given, equal).forEach((paired, at) => {
    if (paired < 0 || haveOtherKeys(field, stored[paired], given[at])) return;
    const index = open.given[at] ?? 0;
    sources[index] = open.stored[paired] ?? -1;
    if (!hasUnseen || from.row === 0 || paired === equal[at]) return;
    revision.gone.push({ field, row: stored[paired], place: placeOf(paired), isAlone: false });
    revision.added.push({ field, row: given[at], place: rowOf(to, index), isAlone: false });
  });
  if (!hasUnseen) return sources;

  const inPlace = before.length === after.length && sources.every((source, index) => source === index);
  const unseenIn = (at: number): UnseenCell[] => unseenCells(revision, field, stored[at], placeOf(at));
  // A key that rows share is no coincidence, so keeping it is enough.
  const peers = hasKeys || field.hidden.length === 0 ? [] : before;
  const doubtful = findAmbiguousRow(field, { before: stored, after: given, equal, inPlace, peers }, unseenIn);
  if (doubtful === undefined) return sources;
  refuseRow(revision, field, placeOf(doubtful), unseenIn(doubtful));
  return undefined;
}

/** Where a row was added or one was moved, the rest of the array shows which of the open rows that read the same is which. */
function pairInContext({ before, after }: ArrayChange, open: OpenRows): Sources | undefined {
  const whole = after.length > before.length ? pairEqualRows(before, after) : pairOneMove(before, after);
  const positions = new Map<number | undefined, number>(open.stored.map((source, at) => [source, at]));
  return whole && open.given.map((index) => positions.get(whole[index]) ?? -1);
}
