import type { Layout } from '../definition/compile-definition.js';
import {
  issueAt,
  valuePosition,
  type ArrayField,
  type Field,
  type Fields,
  type ObjectField,
  type ScalarField,
} from '../definition/field-tree.js';
import { addIssue, createIssue, isFull, type Issue } from '../issues/issue.js';
import { countAt, splitRecord, type Cells } from '../record/cells.js';
import { maxRecordSize, recordTooLarge } from '../record/limits.js';
import type { OpenRecord } from '../record/open-record.js';
import { showMarks } from '../record/record-format.js';
import { checkRules } from '../validation/check-scalar.js';
import { isProblem, readCell, storedAt } from './cell.js';

export interface Reading {
  readonly cells: Cells;
  /** Where issues go. Without it, no rule is checked. */
  readonly issues: Issue[] | undefined;
  /** Whether a cell could not be read. */
  dirty: boolean;
  /** The cells in the rows so far. A short column counts as if padded, so this can outgrow the record. */
  size: number;
}

export function startReading({ lastAttribute }: Layout, { text, format }: OpenRecord, issues?: Issue[]): Reading {
  return { cells: splitRecord(text, format, lastAttribute), issues, dirty: false, size: 0 };
}

/** Reads a record and checks its rules. A record that is over a limit reads as an empty one, with that issue alone. */
export function decodeRecord(layout: Layout, record: OpenRecord): { value: Fields; issues: Issue[] } {
  const { issues } = record;
  const reading = startReading(layout, record, issues.length === 0 ? issues : undefined);
  const value = readObject(reading, layout.root, 0, 0);
  if (reading.size <= maxRecordSize) return { value, issues };
  return decodeRecord(layout, { text: '', format: record.format, issues: [createIssue(recordTooLarge, [])] });
}

export function readObject(reading: Reading, field: ObjectField, row: number, subrow: number): Fields {
  const value = field.create();
  for (const child of field.children) value[child.key] = readField(reading, child, row, subrow);
  return value;
}

function readField(reading: Reading, field: Field, row: number, subrow: number): unknown {
  if (field.kind === 'scalar') return readScalar(reading, field, row, subrow);
  return field.kind === 'object' ? readObject(reading, field, row, subrow) : readArray(reading, field, row);
}

function readArray(reading: Reading, { item, columns }: ArrayField, row: number): unknown[] {
  let count = 0;
  for (const column of columns)
    count = Math.max(count, countAt(reading.cells, column.attribute, valuePosition(column, row)));
  const items: unknown[] = [];
  reading.size += count * columns.length;
  if (reading.size > maxRecordSize) return items;
  for (let index = 1; index <= count; index++) items.push(readField(reading, item, row || index, row && index));
  return items;
}

function readScalar(reading: Reading, field: ScalarField, row: number, subrow: number): unknown {
  const { cells, issues } = reading;
  const stored = storedAt(cells, field, row, subrow);
  const value = readCell(field, stored, cells.format);
  if (isProblem(value)) {
    reading.dirty = true;
    if (issues && !isFull(issues))
      addIssue(issues, issueAt(field, row, subrow, value, showMarks(stored.slice(0, 80), cells.format)));
    return null;
  }
  const problem = issues && checkRules(field, value);
  if (problem && !isFull(issues)) addIssue(issues, issueAt(field, row, subrow, problem, value ?? undefined));
  return value;
}
