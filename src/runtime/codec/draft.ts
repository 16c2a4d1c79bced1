import { addIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { padAt, setTextAt, type Cells } from '../../base/record/cells.js';
import type { Column, Field, ScalarField } from '../../definition/field-tree.js';
import { subvaluePosition, valuePosition, issueAt, type Place } from '../../definition/place.js';
import type { ScalarVisitor } from '../../definition/visit-scalars.js';
import { isProblem, readCell, storedAt } from './cell.js';

/** A record that is being written. */
export interface Draft {
  readonly cells: Cells;
  readonly issues: Issue[];
  /** What was written to cells that several fields map. Each must still hold at the end. */
  readonly claims: Claim[];
  /** Hears of each cell that gets a value which it did not have. */
  readonly onChange: ScalarVisitor | undefined;
}

/** Text that is needed in a cell, or in a column whose rows were moved. */
export interface Claim {
  readonly column: Column;
  readonly place: Place;
  readonly stored: string;
  /** For a cell, its field: another spelling of the same value will do. */
  readonly readAs?: ScalarField;
  /** Where a conflict is reported. A hidden column has no field of its own. */
  readonly field: Field;
}

const conflict: Problem = {
  code: 'conflict',
  cause: 'shares its cell with a field that was changed to something else',
};

export function setStored({ cells }: Draft, column: Column, place: Place, stored: string): void {
  setTextAt(cells, column.attribute, valuePosition(column, place), subvaluePosition(column, place), stored);
}

/** Gives a column of the array at `place` a cell for each of `count` rows. */
export function padRows({ cells }: Draft, column: Column, place: Place, count: number): void {
  padAt(cells, column.attribute, valuePosition(column, place), count);
}

/** Writes a changed cell. */
export function changeCell(draft: Draft, field: ScalarField, place: Place, stored: string): void {
  if (field.shared) {
    const claim = { column: field, place, stored, readAs: field, field };
    draft.claims.push(claim);
    // Another field may have stored this value in its own spelling, as '007' stores the number 7.
    if (holds(draft, claim)) return;
  }
  setStored(draft, field, place, stored);
}

/** Reports each claim that a later write has undone. */
export function reportConflicts(draft: Draft, claims: readonly Claim[]): void {
  for (const claim of claims)
    if (!holds(draft, claim)) addIssue(draft.issues, issueAt(claim.field, claim.place, conflict));
}

function holds({ cells }: Draft, { column, place, stored, readAs }: Claim): boolean {
  const current = storedAt(cells, column, place);
  if (current === stored || readAs === undefined) return current === stored;
  const value = readCell(readAs, current, cells.format);
  return !isProblem(value) && value === readCell(readAs, stored, cells.format);
}
