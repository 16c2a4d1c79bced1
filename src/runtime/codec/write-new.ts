import { addIssue } from '../../base/issues/issue.js';
import type { Field, Fields, ScalarField } from '../../definition/field-tree.js';
import { placeOfRow, valuePosition, issueAt, type Place } from '../../definition/place.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import { storedTextAt, valueToStoredText } from './cell.js';
import { writeAndClaimCell, padColumn, setStoredText, type Draft } from './draft.js';

const sharesCellWithAnotherField = (field: ScalarField): boolean => field.shared;

/** Writes a valid value where nothing is stored: a new record, or a new row. */
export function writeNewValue(draft: Draft, field: Field, value: unknown, place: Place): void {
  if (field.kind === 'scalar') {
    draft.onChange?.(field, value, place);
    const stored = storedTextOrAddIssue(draft, field, value, place);
    if (stored === '') return;
    if (value !== null) writeAndClaimCell(draft, field, place, stored);
    // A null boolean is stored as false, unless another field that maps the same cell has written to it.
    else if (storedTextAt(draft.cells, field, place) === '') setStoredText(draft, field, place, stored);
  } else if (field.kind === 'object') {
    let index = 0;
    for (const key in value as Fields) {
      const child = field.children[index++];
      if (child) writeNewValue(draft, child, (value as Fields)[key], place);
    }
  } else {
    const items = value as unknown[];
    if (field.isFlat && draft.onChange === undefined && !field.scalars.some(sharesCellWithAnotherField)) {
      for (const column of field.scalars) writeColumn(draft, column, field.item !== column, items, place);
      return;
    }
    for (const column of field.columns) padColumn(draft, column, place, items.length);
    for (let index = 0; index < items.length; index++)
      writeNewValue(draft, field.item, items[index], placeOfRow(place, index));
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
    const text = valueToStoredText(
      field,
      (isInObject ? (item as Fields)[field.key] : item) as ScalarValue | null,
      format,
    );
    if (typeof text === 'string') stored += index > 0 ? mark + text : text;
    else addIssue(draft.issues, issueAt(field, placeOfRow(place, index), text));
  }
  if (stored !== '') setStoredText(draft, field, place, stored);
}

/**
 * Returns the stored text of a valid value. If it can't be stored, as when a cipher fails, adds an issue and returns
 * `''`.
 */
export function storedTextOrAddIssue(draft: Draft, field: ScalarField, value: unknown, place: Place): string {
  const stored = valueToStoredText(field, value as ScalarValue | null, draft.cells.format);
  if (typeof stored === 'string') return stored;
  addIssue(draft.issues, issueAt(field, place, stored));
  return '';
}
