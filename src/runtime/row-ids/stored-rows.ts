import type { Field, Fields } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import type { StoredRow } from '../../definition/row-ids.js';
import { visitFields } from '../../definition/visit-scalars.js';

/** Gives the stored row that has an id, if that is a row of the field `row`. */
export type FindStoredRow = (row: Field, id: unknown) => StoredRow | undefined;

/** Indexes the rows of a value that was read, and has not been changed since. */
export function indexStoredRows(root: Field, stored: unknown): FindStoredRow {
  const rows = new Map<unknown, StoredRow & Pick<Field, 'trail'>>();
  visitFields(root, stored, topLevel, (field, value, place) => {
    if (field.kind === 'object' && field.ids) rows.set((value as Fields)._row, { trail: field.trail, place, value });
  });
  return (row, id) => {
    const found = rows.get(id);
    // An edit works on copies of the fields, which share their trails with the originals.
    return found?.trail === row.trail ? found : undefined;
  };
}
