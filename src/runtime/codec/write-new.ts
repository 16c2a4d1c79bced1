import { addIssue } from '../../base/issues/issue.js';
import type { Field, Fields, ScalarField } from '../../definition/field-tree.js';
import { rowOf, valuePosition, issueAt, type Place } from '../../definition/place.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { storedAt, writeCell } from './cell.js';
import { changeCell, padRows, setStored, type Draft } from './draft.js';

const sharesCellWithAnotherField = (field: ScalarField): boolean => field.shared;

/** Writes a valid value where nothing is stored: a new record, or a new row. */
export function writeNew(draft: Draft, field: Field, value: unknown, place: Place): void {
  if (field.kind === 'scalar') {
    draft.onChange?.(field, value, place);
    const stored = cellTextOf(draft, field, value, place);
    if (stored === '') return;
    if (value !== null) changeCell(draft, field, place, stored);
    // A null boolean is stored as false, unless another field that maps the same cell has written to it.
    else if (storedAt(draft.cells, field, place) === '') setStored(draft, field, place, stored);
  } else if (field.kind === 'object') {
    let index = 0;
    for (const key in value as Fields) {
      const child = field.children[index++];
      if (child) writeNew(draft, child, (value as Fields)[key], place);
    }
  } else {
    const items = value as unknown[];
    if (field.isFlat && draft.onChange === undefined && !field.scalars.some(sharesCellWithAnotherField)) {
      for (const column of field.scalars) writeColumn(draft, column, field.item !== column, items, place);
      return;
    }
    for (const column of field.columns) padRows(draft, column, place, items.length);
    for (let index = 0; index < items.length; index++) writeNew(draft, field.item, items[index], rowOf(place, index));
  }
}

/** Writes all the rows of one column at once, which is quicker than placing each cell. */
function writeColumn(
  draft: Draft,
  field: ScalarField,
  isInObject: boolean,
  items: readonly unknown[],
  place: Place,
): void {
  const { format } = draft.cells;
  const mark = valuePosition(field, place) === 0 ? format.vm : format.svm;
  let stored = '';
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const text = writeCell(field, (isInObject ? (item as Fields)[field.key] : item) as ScalarValue | null, format);
    if (typeof text === 'string') stored += index > 0 ? mark + text : text;
    else addIssue(draft.issues, issueAt(field, rowOf(place, index), text));
  }
  if (stored !== '') setStored(draft, field, place, stored);
}

/**
 * Returns the stored text of a valid value. If it can't be stored, as when a cipher fails, adds an issue and returns
 * `''`.
 */
export function cellTextOf(draft: Draft, field: ScalarField, value: unknown, place: Place): string {
  const stored = writeCell(field, value as ScalarValue | null, draft.cells.format);
  if (typeof stored === 'string') return stored;
  addIssue(draft.issues, issueAt(field, place, stored));
  return '';
}
