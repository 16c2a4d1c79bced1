import type { ArrayField, ScalarField } from '../../../definition/field-tree.js';
import type { Place } from '../../../definition/place.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import { isEmptyCell } from '../../../base/record/record-format.js';
import { isUnreadable, storedAt } from '../cell.js';
import type { Revision } from '../revision.js';

/** Stored text that a row's value doesn't show, and that must stay with the row. */
export interface UnseenCell {
  /** The index of its column in the array's `columns`. */
  readonly column: number;
  /** The field that shows `null` for it because it can't be read. A hidden cell has none. */
  readonly field: ScalarField | undefined;
  readonly stored: string;
}

/** The unseen cells of the stored row at `place`, which read as `row`, but for those that may be emptied. */
export function unseenCells({ base, clear }: Revision, array: ArrayField, row: unknown, place: Place): UnseenCell[] {
  const { cells } = base;
  const unseen: UnseenCell[] = [];
  if (base.dirty) {
    visitScalars(array.item, row, place, (field, value, at) => {
      if (value === null && !clear.includes(field) && isUnreadable(cells, field, at))
        unseen.push({ column: array.columns.indexOf(field), field, stored: storedAt(cells, field, at) });
    });
  }
  for (const column of array.hidden) {
    const stored = storedAt(cells, column, place);
    if (!stored.split(cells.format.svm).every((part) => isEmptyCell(cells.format, part)))
      unseen.push({ column: array.columns.indexOf(column), field: undefined, stored });
  }
  return unseen;
}
