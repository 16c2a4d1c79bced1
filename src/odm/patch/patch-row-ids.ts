// What a JSON Patch does for rows that have ids.

import type { Field, Fields } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { fillRows } from '../../runtime/row-ids/fill-rows.js';
import { copyUnchecked } from '../../runtime/validation/copy-value.js';
import { useDefault } from '../document/load-document.js';
import { newPart, valueOf, type Edit, type Part } from '../edits/parts.js';

/** An operation's value, with the stored value in each column that a row with an id leaves out. */
export function withWholeRows({ layout, findStoredRow }: Edit, field: Field, value: unknown): unknown {
  if (!layout.rowIds || field.kind === 'scalar') return value;
  // An id is checked by the save, since a later operation may still change it.
  return copyUnchecked(layout, field, fillRows(field, value, findStoredRow, []), useDefault);
}

/** Makes every row in a copied value a new one. */
export function removeIds(field: Field, copy: unknown): void {
  visitFields(field, copy, topLevel, (part, row) => {
    if (part.kind === 'object' && part.ids) (row as Fields)._row = null;
  });
}

/**
 * Makes the parts of a row again if the patch has given it another id. A library writes a removal as "copy the columns
 * and the id of the next row into this one", so what those operations did says nothing about either row's stored cells.
 */
export function followIds(edit: Edit, parent: Part): void {
  parent.parts = parent.parts.map((part) =>
    part.field.kind === 'object' && part.field.ids ? rowForId(edit, part) : part,
  );
  for (const part of parent.parts) followIds(edit, part);
}

function rowForId(edit: Edit, row: Part): Part {
  const { field, origin } = row;
  const id = row.parts.at(-1)?.value;
  if (id === null) return origin === null ? row : newPart(field, valueOf(row));
  const place = edit.findStoredRow(field, id)?.place;
  const isSameRow = origin !== null && origin?.row === place?.row && origin?.subrow === place?.subrow;
  return isSameRow ? row : edit.partOf(field, valueOf(row), place);
}
