import { storedAt } from '../../runtime/codec/cell.js';
import { topLevel } from '../../definition/place.js';
import { refuse } from '../../base/issues/errors.js';
import { splitRecord } from '../../base/record/cells.js';
import { isEmptyCell, type RecordFormat } from '../../base/record/record-format.js';
import type { QueryKey } from './parse-query.js';

export interface Row {
  readonly _id: string;
  readonly record: string;
}

/** Reads the stored text of each value of a key. There is always one, though it may be empty. */
export function readerOf({ field, source, dictionary }: QueryKey, format: RecordFormat): (row: Row) => string[] {
  if (source === 'virtual') {
    refuse(
      `Field '${field.name}' is the virtual dictionary item ${dictionary}, which only the database can compute. It needs a store with select.`,
    );
  }
  if (source === 'id') return (row) => [row._id];
  return (row) => {
    const text = storedAt(splitRecord(row.record, format, field.attribute), field, topLevel);
    const values = format.anyMark.test(text) ? text.split(format.anyMark) : [text];
    return text.includes(format.sqlNull) ? values.map((value) => (isEmptyCell(format, value) ? '' : value)) : values;
  };
}
