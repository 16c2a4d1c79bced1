import { addIssue, createIssue, isIssueListFull, type Issue } from '../../base/issues/issue.js';
import { splitRecord, textAt, type Cells } from '../../base/record/cells.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import { isEmptyCell, needsNoDecoding, showMarks } from '../../base/record/record-format.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { ArrayField, Field, Fields, ObjectField, ScalarField } from '../../definition/field-tree.js';
import { placeOfRow, topLevel, valuePosition, issueAt, type Place } from '../../definition/place.js';
import { checkRefinements } from '../validation/check-refinements.js';
import { checkRules } from '../validation/check-scalar.js';
import { isProblem, storedTextToValue, plainTextToValue, rowCount, storedTextAt } from './cell.js';

/** A record this long may be over a limit. It is read row by row, where the size is checked before rows are made. */
const maxPlainLength = 50_000;

/** An array that a read returned. A document keeps these, to recognise its rows after they have been moved. */
export interface ReadArray {
  readonly field: ArrayField;
  readonly place: Place;
  readonly array: readonly unknown[];
  /** What `array` held at first. */
  readonly rows: readonly unknown[];
}

/** What a reader wants besides the value. */
export interface ReadingOptions {
  /** Gets an issue for each cell that can't be read. */
  readonly issues?: Issue[] | undefined;
  /** Whether `issues` also gets an issue for each value that breaks a rule, such as `required` or `maxLength`. */
  readonly checksRules?: boolean | undefined;
  /** Gets each array that is read, except lists of scalars that are outside any row. */
  readonly arrays?: ReadArray[] | undefined;
}

/** The state of one read of a record. */
export interface Reading extends ReadingOptions {
  readonly cells: Cells;
  /**
   * Whether the quick paths apply: the record is short, needs no decoding, and has no subvalue or record mark. Any cell
   * without a value mark can then be used as it is stored.
   */
  readonly isPlain: boolean;
  /** Whether a cell could not be read. */
  dirty: boolean;
  /**
   * The number of cells in the rows read so far. A short column counts as if padded, so this can exceed the record's
   * length.
   */
  size: number;
}

/** Splits a record into attributes, and returns the state in which to read its fields. */
export function startReading(
  { lastAttribute }: CompiledSchema,
  { text, format }: OpenRecord,
  { issues, checksRules, arrays }: ReadingOptions,
): Reading {
  return {
    cells: splitRecord(text, format, lastAttribute),
    issues,
    checksRules,
    arrays,
    isPlain: text.length < maxPlainLength && needsNoDecoding(format, text),
    dirty: false,
    size: 0,
  };
}

/**
 * Returns a record's value and its issues. A record that is over a limit reads as an empty record, with only that
 * issue.
 */
export function decodeRecord(
  layout: CompiledSchema,
  record: OpenRecord,
  checksRules = true,
  arrays?: ReadArray[],
): { value: Fields; issues: Issue[] } {
  const issues: Issue[] = [];
  const reading = startReading(layout, record, { issues, checksRules, arrays });
  const value = readObject(reading, layout.root, topLevel);
  if (reading.size > maxRecordSize)
    return decodeRecord(layout, { text: '', format: record.format, issues: [createIssue(recordTooLarge, [])] });
  layout.rowIds?.assign(layout.root, value, reading.cells);
  if (record.issues.length > 0) return { value, issues: [...record.issues] };
  if (checksRules && issues.length === 0) checkRefinements(layout, value, issues);
  return { value, issues };
}

export function readObject(reading: Reading, field: ObjectField, place: Place): Fields {
  const value = field.create();
  for (const child of field.children) value[child.key] = readField(reading, child, place);
  return value;
}

export function readField(reading: Reading, field: Field, place: Place): unknown {
  if (field.kind === 'scalar') return readScalar(reading, field, place);
  return field.kind === 'object' ? readObject(reading, field, place) : readArray(reading, field, place);
}

function readArray(reading: Reading, field: ArrayField, place: Place): unknown[] {
  const quick = reading.isPlain && field.isFlat && place === topLevel ? tryReadByColumn(reading, field) : undefined;
  if (quick) reading.size += quick.length * field.columns.length;
  const array = quick ?? readRows(reading, field, place);
  // A top-level list of scalars is not noted: it has no row objects, and can't be moved to another outer row.
  if (field.item.kind !== 'scalar' || place !== topLevel)
    reading.arrays?.push({ field, place, array, rows: array.slice() });
  return array;
}

/**
 * The quick path for an association of plain scalars: reads a column at a time, without splitting the attribute.
 * Returns `undefined` at anything unusual, such as a cell with an issue or a column that is longer than the first, and
 * the caller then uses {@link readRows}.
 */
function tryReadByColumn({ cells, checksRules }: Reading, { item, scalars }: ArrayField): unknown[] | undefined {
  const rows: unknown[] = [];
  for (const field of scalars) {
    if (field.value > 0 || field.cipher !== undefined) return undefined;
    const text = textAt(cells, field.attribute, 0, 0);
    // An empty attribute has no values, so start past its end.
    let start = text === '' ? 1 : 0;
    for (let index = 0; start <= text.length || index < rows.length; index++) {
      let end = text.indexOf(cells.format.vm, start);
      if (end < 0) end = text.length;
      const value = plainTextToValue(field, text.slice(start, end));
      if (isProblem(value) || (checksRules === true && checkRules(field, value))) return undefined;
      start = end + 1;
      if (index === rows.length) {
        if (field !== scalars[0]) return undefined;
        rows.push(item.kind === 'object' ? item.create() : value);
      }
      if (item.kind === 'object') (rows[index] as Fields)[field.key] = value;
    }
  }
  return rows;
}

/** The full path: reads an array row by row. It has as many rows as its longest column. */
function readRows(reading: Reading, { item, columns }: ArrayField, place: Place): unknown[] {
  const { cells } = reading;
  let count = 0;
  for (const column of columns) count = Math.max(count, rowCount(cells, column, place));
  // A single row of empty cells is no row. It is counted above if a cell holds the SQL null, which is a character.
  if (count === 1 && columns.every((column) => isEmptyCell(cells.format, storedTextAt(cells, column, place))))
    count = 0;
  const array: unknown[] = [];
  reading.size += count * columns.length;
  if (reading.size > maxRecordSize) return array;
  for (let index = 0; index < count; index++) array.push(readField(reading, item, placeOfRow(place, index)));
  return array;
}

/** Reads one cell, and adds its issue if it has one. An unreadable cell gives `null`. */
function readScalar(reading: Reading, field: ScalarField, place: Place): unknown {
  const { cells, issues } = reading;
  const stored = storedTextAt(cells, field, place);
  const isText =
    reading.isPlain &&
    field.cipher === undefined &&
    (valuePosition(field, place) > 0 || !stored.includes(cells.format.vm));
  const value = isText ? plainTextToValue(field, stored) : storedTextToValue(field, stored, cells.format);
  if (isProblem(value)) {
    reading.dirty = true;
    if (issues && !isIssueListFull(issues))
      addIssue(issues, issueAt(field, place, value, showMarks(stored.slice(0, 80), cells.format)));
    return null;
  }
  const problem = reading.checksRules === true ? checkRules(field, value) : undefined;
  if (problem && issues && !isIssueListFull(issues))
    addIssue(issues, issueAt(field, place, problem, value ?? undefined));
  return value;
}
