import { rowCount, storedTextAt } from '../../runtime/codec/cell.js';
import type { ArrayField } from '../../definition/field-tree.js';
import { placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { refuse } from '../../base/issues/errors.js';
import { splitRecord, type Cells } from '../../base/record/cells.js';
import { isEmptyCell, type RecordFormat } from '../../base/record/record-format.js';
import type { QueryKey } from './parse-query.js';

/** A stored record that a filter is tested on, or that is sorted. */
export interface ScannedRecord {
  readonly _id: string;
  readonly record: string;
  /** Under an `$elemMatch`, the row of an association that is being tried. */
  readonly within?: { readonly cells: Cells; readonly place: Place };
}

/** Returns a test of whether any row of an association passes `holds`. The rows are those that decoding would give. */
export function anyRowPredicate(
  { columns }: ArrayField,
  format: RecordFormat,
  holds: (row: ScannedRecord) => boolean,
): (row: ScannedRecord) => boolean {
  return ({ _id, record, within }) => {
    const { cells, place } = within ?? { cells: splitRecord(record, format, Infinity), place: topLevel };
    if (columns.every((column) => isEmptyCell(format, storedTextAt(cells, column, place)))) return false;
    const count = Math.max(...columns.map((column) => rowCount(cells, column, place)));
    for (let index = 0; index < count; index++)
      if (holds({ _id, record, within: { cells, place: placeOfRow(place, index) } })) return true;
    return false;
  };
}

/**
 * Returns a function that reads the stored text of each value of a key. An empty field gives `['']`, never `[]`. Throws
 * for a virtual item.
 */
export function valuesReaderOf(
  { field, source, dictionary }: QueryKey,
  format: RecordFormat,
): (row: ScannedRecord) => string[] {
  if (source === 'virtual') {
    refuse(
      `Field '${field.name}' is the virtual dictionary item ${dictionary}, which only the database can compute. It needs a store with select.`,
    );
  }
  if (source === 'id') return (row) => [row._id];
  return ({ record, within }) => {
    const text = storedTextAt(
      within?.cells ?? splitRecord(record, format, field.attribute),
      field,
      within?.place ?? topLevel,
    );
    const values = format.anyMark.test(text) ? text.split(format.anyMark) : [text];
    return text.includes(format.sqlNull) ? values.map((value) => (isEmptyCell(format, value) ? '' : value)) : values;
  };
}
