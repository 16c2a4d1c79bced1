// Inner rows are paired within their outer row. One that was copied to another would look removed or edited here, and
// new or edited there, and its unseen cells would be lost.

import type { ArrayField } from '../../../definition/field-tree.js';
import { rowOf, type Place } from '../../../definition/place.js';
import { visitFields } from '../../../definition/visit-scalars.js';
import type { LooseRow, Revision } from '../revision.js';
import { refuseRow, unseenCells } from './ambiguous-rows.js';
import { cellsOf, partsOf } from './by-content.js';
import { keyOf } from './by-key.js';

/** Adds to `loose` the inner rows that come or go with a row of `field`: itself, or those that it holds. */
export function noteInnerRows(loose: LooseRow[], field: ArrayField, row: unknown, place: Place): void {
  if (place.subrow > 0) loose.push({ field, row, place, isAlone: true });
  visitFields(field.item, row, place, (inner, items, at) => {
    if (inner.kind === 'array')
      (items as unknown[]).forEach((item, index) => loose.push({ field: inner, row: item, place: rowOf(at, index) }));
  });
}

/** A row and its copy have one of these in common: all their cells or, if both are alone, the key or else any cell. */
function signsOf({ field, row, isAlone }: LooseRow): string[] {
  const key = keyOf(field, row);
  const parts = key === '' ? partsOf(row) : [key];
  return [row, ...(isAlone ? parts : [])].map((sign) => JSON.stringify([field.trail, sign]));
}

/** Refuses to drop the unseen cells of an inner row if one under another outer row could be its copy. */
export function refuseTransfers(revision: Revision): void {
  const { gone, added } = revision.origins?.withoutKnownRows(revision) ?? revision;
  const ofAny = new Set(added.flatMap(signsOf));
  // A copy that has a value in every cell has mended those that could not be read.
  const ofUnmended = new Set(added.filter(({ row }) => cellsOf(row).includes(null)).flatMap(signsOf));
  for (const loose of gone) {
    const { field, row, place } = loose;
    const signs = signsOf(loose);
    const atStake = unseenCells(revision, field, row, place).filter((cell) =>
      signs.some((sign) => (cell.field ? ofUnmended : ofAny).has(sign)),
    );
    if (atStake.length > 0) refuseRow(revision, field, place, atStake);
  }
}
