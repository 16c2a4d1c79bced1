import { issueAt, valuePosition, type Field, type Fields, type ScalarField } from '../definition/field-tree.js';
import { addIssue } from '../issues/issue.js';
import { padAt } from '../record/cells.js';
import type { ScalarValue } from '../scalars/scalar.js';
import { storedAt, writeCell } from './cell.js';
import { changeCell, setStored, type Draft } from './draft.js';

/** Writes a valid value where nothing is stored: a new record, or a new row. */
export function writeNew(draft: Draft, field: Field, value: unknown, row: number, subrow: number): void {
  if (field.kind === 'scalar') {
    const stored = toStored(draft, field, value, row, subrow);
    if (stored === '') return;
    if (value !== null) changeCell(draft, field, row, subrow, stored);
    // A null boolean is stored as false, but gives way to another field of the same cell.
    else if (storedAt(draft.cells, field, row, subrow) === '') setStored(draft, field, row, subrow, stored);
  } else if (field.kind === 'object') {
    for (const child of field.children) writeNew(draft, child, (value as Fields)[child.key], row, subrow);
  } else {
    const items = value as unknown[];
    for (const column of field.columns) padAt(draft.cells, column.attribute, valuePosition(column, row), items.length);
    for (let index = 1; index <= items.length; index++)
      writeNew(draft, field.item, items[index - 1], row || index, row && index);
  }
}

/** The stored text of a valid value. If it has none, that is an issue. */
export function toStored(draft: Draft, field: ScalarField, value: unknown, row: number, subrow: number): string {
  const stored = writeCell(field, value as ScalarValue | null, draft.cells.format);
  if (typeof stored === 'string') return stored;
  addIssue(draft.issues, issueAt(field, row, subrow, stored));
  return '';
}
