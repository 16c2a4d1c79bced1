// Helpers for a document whose schema has row ids. Its type says that every row has `_row` and all its columns, so
// these fill in what the user left out.

import type { OpenRecord } from '../../base/record/open-record.js';
import { isDataObject } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import { fillFromStoredRows } from '../../runtime/row-ids/fill-rows.js';
import { indexStoredRows, type FindStoredRow } from '../../runtime/row-ids/stored-rows.js';

/** Gives `_row: null` to each row of a new record that has none. `fields` is the document's own copy. */
export function setMissingRowIdsToNull({ root, rowIds }: CompiledSchema, fields: Fields): void {
  if (!rowIds) return;
  visitFields(root, fields, topLevel, (field, row) => {
    if (field.kind === 'object' && field.ids && isDataObject(row)) row._row ??= null;
  });
}

/**
 * Returns the patch with the `stored` value in each column that a row with an id leaves out. A bad id is left for the
 * write to refuse.
 */
export function withStoredColumns({ root, rowIds }: CompiledSchema, stored: Fields, patch: Fields): Fields {
  return rowIds ? (fillFromStoredRows(root, patch, indexStoredRows(root, stored), []) as Fields) : patch;
}

/**
 * Returns a lookup by id for the rows of `base`. The first lookup decodes the record afresh, since the user may have
 * changed the document's own rows.
 */
export function storedRowFinder(layout: CompiledSchema | undefined, base: OpenRecord | undefined): FindStoredRow {
  if (layout === undefined || base === undefined) return () => undefined;
  let find: FindStoredRow | undefined;
  return (row, id) => (find ??= indexStoredRows(layout.root, decodeRecord(layout, base, false).value))(row, id);
}
