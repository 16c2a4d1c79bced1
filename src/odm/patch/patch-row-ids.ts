// The steps of `applyPatch` that apply only to rows with ids (`_row`, from `withRowIds`).

import type { Field, Fields } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { fillFromStoredRows } from '../../runtime/row-ids/fill-rows.js';
import { copyUnchecked } from '../../runtime/validation/copy-value.js';
import { defaultValueOrNull } from '../document/load-document.js';
import { draftOfNewValue, currentValueOf, type Edit, type DraftPart } from '../edits/parts.js';

/**
 * Returns an operation's value with its rows completed: a column that a row with an id leaves out gets its stored
 * value.
 */
export function withOmittedColumnsFilled({ layout, findStoredRow }: Edit, field: Field, value: unknown): unknown {
  if (!layout.rowIds || field.kind === 'scalar') return value;
  // Issues with ids are ignored here, since a later operation may still change an id. The save checks them.
  return copyUnchecked(layout, field, fillFromStoredRows(field, value, findStoredRow, []), defaultValueOrNull);
}

/** Sets `_row` to `null` in every row of a copied value, so that each is saved as a new row. */
export function setRowIdsToNull(field: Field, copy: unknown): void {
  visitFields(field, copy, topLevel, (part, row) => {
    if (part.kind === 'object' && part.ids) (row as Fields)._row = null;
  });
}

/**
 * After a patch, ties each row to the stored row that its `_row` now names. Libraries write a removal as "copy the next
 * row's columns and id into this row", so the id, not the position, says which stored cells belong to a row.
 */
export function matchRowsToIds(edit: Edit, parent: DraftPart): void {
  parent.parts = parent.parts.map((part) =>
    part.field.kind === 'object' && part.field.ids ? rebuildRowIfIdChanged(edit, part) : part,
  );
  for (const part of parent.parts) matchRowsToIds(edit, part);
}

/**
 * Returns `row` if its id still names the stored row that it was read from. Otherwise rebuilds it as the stored row
 * that the id names, or as a new row if the id is `null`.
 */
function rebuildRowIfIdChanged(edit: Edit, row: DraftPart): DraftPart {
  const { field, origin } = row;
  const id = row.parts.at(-1)?.value;
  if (id === null) return origin === null ? row : draftOfNewValue(field, currentValueOf(row));
  const place = edit.findStoredRow(field, id)?.place;
  const isSameRow = origin !== null && origin?.row === place?.row && origin?.subrow === place?.subrow;
  return isSameRow ? row : edit.partOf(field, currentValueOf(row), place);
}
