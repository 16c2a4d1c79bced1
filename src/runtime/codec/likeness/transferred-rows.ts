// An inner row, such as a delivery of an order line, is paired only within its outer row. If it is copied to another
// outer row, it looks removed or edited in the first and new or edited in the second, and its unseen (hidden or
// unreadable) cells would be lost. `refuseTransfers` refuses such a write.

import type { ArrayField } from '../../../definition/field-tree.js';
import { placeOfRow, type Place } from '../../../definition/place.js';
import { visitFields } from '../../../definition/visit-scalars.js';
import type { LooseRow, Revision } from '../revision.js';
import { refuseAmbiguousRow, unseenCells } from './ambiguous-rows.js';
import { rowCells, serializeFilledCells } from './by-content.js';
import { rowKeyOf } from './by-key.js';

/**
 * Takes a row that was added or removed, and appends its inner rows to `loose`. If the row is itself an inner row,
 * appends the row.
 */
export function collectInnerRows(loose: LooseRow[], field: ArrayField, row: unknown, place: Place): void {
  if (place.subrow > 0) loose.push({ field, row, place, isAlone: true });
  visitFields(field.item, row, place, (inner, items, at) => {
    if (inner.kind === 'array')
      (items as unknown[]).forEach((item, index) =>
        loose.push({ field: inner, row: item, place: placeOfRow(at, index) }),
      );
  });
}

/**
 * Returns strings that identify an inner row. Two rows that share one of them may be a row and its copy. Every row gets
 * a string for its whole content. A row that was added or removed without its outer row (`isAlone`) also gets a string
 * for its key. If it has no key, it gets one for each filled cell instead.
 *
 * So `{ lot: 'L1', qty: 1 }` and `{ lot: 'L1', qty: 2 }`, with no key, match if both have `isAlone`. If either was
 * added or removed with its outer row, only an equal row matches it.
 */
function fingerprintsOf({ field, row, isAlone }: LooseRow): string[] {
  const key = rowKeyOf(field, row);
  const parts = key === '' ? serializeFilledCells(row) : [key];
  return [row, ...(isAlone ? parts : [])].map((fingerprint) => JSON.stringify([field.trail, fingerprint]));
}

/**
 * Adds an issue for each inner row that would lose unseen cells while a row that was added elsewhere could be its copy.
 */
export function refuseTransfers(revision: Revision): void {
  const { gone, added } = revision.origins?.withoutKnownRows(revision) ?? revision;
  const ofAllAdded = new Set(added.flatMap(fingerprintsOf));
  // A copy with no `null` overwrites every unreadable cell, so only a copy with a `null` can lose one.
  const ofAddedWithNull = new Set(added.filter(({ row }) => rowCells(row).includes(null)).flatMap(fingerprintsOf));
  for (const loose of gone) {
    const { field, row, place } = loose;
    const fingerprints = fingerprintsOf(loose);
    const atStake = unseenCells(revision, field, row, place).filter((cell) =>
      fingerprints.some((fingerprint) => (cell.field ? ofAddedWithNull : ofAllAdded).has(fingerprint)),
    );
    if (atStake.length > 0) refuseAmbiguousRow(revision, field, place, atStake);
  }
}
