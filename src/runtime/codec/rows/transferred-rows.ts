// Inner rows are paired within their outer row. One that was copied to another would look removed here and new there,
// and its unseen cells would be lost.

import type { ArrayField } from '../../../definition/field-tree.js';
import { rowOf, type Place } from '../../../definition/place.js';
import { visitFields } from '../../../definition/visit-scalars.js';
import type { LooseRow, Revision } from '../revision.js';
import { refuseRow, unseenCells } from './ambiguous-rows.js';
import { cellsOf, partsOf } from './by-content.js';
import { keyOf } from './by-key.js';

/** Adds to `loose` the inner rows that come or go with a row of `field`: itself, or those that it holds. */
export function noteInnerRows(loose: LooseRow[], field: ArrayField, row: unknown, place: Place): void {
  if (place.subrow > 0) loose.push({ field, row, place });
  visitFields(field.item, row, place, (inner, items, at) => {
    if (inner.kind === 'array')
      (items as unknown[]).forEach((item, index) =>
        loose.push({ field: inner, row: item, place: rowOf(at, index), isWithOuter: true }),
      );
  });
}

/** A row and its copy would have one of these in common: the key or, without one, any cell. */
function signsOf({ field, row }: LooseRow): string[] {
  const key = keyOf(field, row);
  const parts = key === '' ? partsOf(row) : [key];
  return (parts.length > 0 ? parts : ['']).map((part) => field.trail.join() + part);
}

/** Refuses to drop the unseen cells of an inner row if a new one under another outer row could be its copy. */
export function refuseTransfers(revision: Revision): void {
  const { gone, added } = revision.origins?.withoutKnownRows(revision) ?? revision;
  const copies = added.filter(({ field, row }) => field.hidden.length > 0 || cellsOf(row).includes(null));
  const anywhere = new Set(copies.flatMap(signsOf));
  // An outer row that is replaced by another takes its inner rows with it.
  const inKeptRows = new Set(copies.filter(({ isWithOuter }) => !isWithOuter).flatMap(signsOf));
  for (const loose of gone) {
    const { field, row, place, isWithOuter } = loose;
    if (!signsOf(loose).some((sign) => (isWithOuter ? inKeptRows : anywhere).has(sign))) continue;
    const unseen = unseenCells(revision, field, row, place);
    if (unseen.length > 0) refuseRow(revision, field, place, unseen);
  }
}
