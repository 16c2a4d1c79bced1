import type { Field, Fields } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import type { StoredRow } from '../../definition/row-ids.js';
import { visitFields } from '../../definition/visit-scalars.js';

/**
 * Returns the stored row with this id. `row` is the item field of an array, and an id from another array finds nothing.
 */
export type FindStoredRow = (row: Field, id: unknown) => StoredRow | undefined;

/** Returns a lookup by id for the rows of `stored`, which must be a value as it was read, with no changes. */
export function indexStoredRows(root: Field, stored: unknown): FindStoredRow {
  const rows = new Map<unknown, StoredRow & Pick<Field, 'trail'>>();
  visitFields(root, stored, topLevel, (field, value, place) => {
    if (field.kind === 'object' && field.ids) rows.set((value as Fields)._row, { trail: field.trail, place, value });
  });
  return (row, id) => {
    const found = rows.get(id);
    // Compare trails and not fields: `applyPatch` and `applyForm` work on copies of the fields, which share their
    // trails.
    return found?.trail === row.trail ? found : undefined;
  };
}
