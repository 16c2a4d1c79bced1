import { addIssue, type Problem } from '../../../base/issues/issue.js';
import { isSame } from '../../../base/values/collections.js';
import { indexIn, rowOf, issueAt, type Place } from '../../../definition/place.js';
import type { Revision, ArrayChange } from '../revision.js';
import { findAmbiguousRow, unseenCells, type UnseenCell } from './ambiguous-rows.js';
import { pairEditedRows, pairEqualRows, unpaired, type Sources } from './by-content.js';
import { haveOtherKeys, pairByKey, type OpenRows } from './by-key.js';

const ambiguous = (cell: string, remedies: string): Problem => ({
  code: 'ambiguous_row',
  cause: `is a stored row with ${cell} cell, and may have been edited or replaced; mark the columns that tell rows apart with rowKey, ${remedies}`,
});

/**
 * Settles the usual case without pairing: the index of the one row that differs, or -1 if none does.
 * It gives `undefined` if there is more to it than that.
 */
export function soleEdit(
  { origins, defaulted, base }: Revision,
  { field, before, after }: ArrayChange,
): number | undefined {
  const mayBeKnown = origins && (field.item.kind !== 'scalar' || origins.rows.has(after));
  if (before.length !== after.length || defaulted || mayBeKnown) return undefined;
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
  const { field, before, after, from } = change;
  const { origins } = revision;
  const known = origins?.rows.get(after);
  const sources = after.map((_, index) => (known?.[index] ? (indexIn(from, known[index]) ?? -1) : -1));
  let open: OpenRows = {
    stored: unpaired(sources, before.length),
    given: [...after.keys()].filter((index) => known?.[index] === undefined),
  };

  const hasKeys = field.keys.length > 0;
  if (hasKeys) open = pairByKey(change, open, sources);
  if (origins && known && open.given.length > 0) {
    const couldBeCopy = origins.couldBeCopyOf(open.stored.map((index) => before[index]));
    open = { ...open, given: open.given.filter((index) => couldBeCopy(after[index])) };
  }
  if (open.given.length === 0) return sources;

  const [stored, given] = [open.stored.map((index) => before[index]), open.given.map((index) => after[index])];
  const equal = pairEqualRows(stored, given);
  pairEditedRows(stored, given, equal).forEach((paired, at) => {
    if (paired < 0 || (hasKeys && haveOtherKeys(field, stored[paired], given[at]))) return;
    sources[open.given[at] ?? 0] = open.stored[paired] ?? -1;
  });
  if (!revision.base.dirty && field.hidden.length === 0) return sources;

  const inPlace = before.length === after.length && sources.every((source, index) => source === index);
  const placeOf = (at: number): Place => rowOf(from, open.stored[at] ?? 0);
  const unseenIn = (at: number): UnseenCell[] => unseenCells(revision, field, stored[at], placeOf(at));
  // A key that rows share is no coincidence, so keeping it is enough.
  const peers = hasKeys || field.hidden.length === 0 ? [] : before;
  const doubtful = findAmbiguousRow(field, { before: stored, after: given, equal, inPlace, peers }, unseenIn);
  if (doubtful === undefined) return sources;
  const problem = unseenIn(doubtful).every((cell) => cell.field)
    ? ambiguous('an unreadable', "change it in a write of its own, set that cell, or name its field in 'clear'")
    : ambiguous('a hidden', "edit a model's row in place, or remove and add rows in separate writes");
  addIssue(revision.issues, issueAt(field.item, placeOf(doubtful), problem));
  return undefined;
}
