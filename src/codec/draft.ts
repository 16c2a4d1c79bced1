import { arrayDepthOf, issueAt, subvaluePosition, valuePosition, type ScalarField } from '../definition/field-tree.js';
import { addIssue, type Issue, type Problem } from '../issues/issue.js';
import { setTextAt, type Cells } from '../record/cells.js';
import { isProblem, readCell, storedAt } from './cell.js';

/** A record that is being written. */
export interface Draft {
  readonly cells: Cells;
  readonly issues: Issue[];
  /** What was written to cells that several fields map. Each must still hold at the end. */
  readonly claims: Claim[];
}

/** Text that a field needs in a cell or, if `isColumn`, in a column whose rows it moved. */
export interface Claim {
  readonly field: ScalarField;
  readonly row: number;
  readonly subrow: number;
  readonly stored: string;
  readonly isColumn: boolean;
}

const conflict: Problem = {
  code: 'conflict',
  cause: 'shares its cell with a field that was changed to something else',
};

export function setStored({ cells }: Draft, field: ScalarField, row: number, subrow: number, stored: string): void {
  setTextAt(cells, field.attribute, valuePosition(field, row), subvaluePosition(field, row, subrow), stored);
}

/** Writes a changed cell. */
export function changeCell(draft: Draft, field: ScalarField, row: number, subrow: number, stored: string): void {
  if (field.shared) {
    const claim = { field, row, subrow, stored, isColumn: false };
    draft.claims.push(claim);
    // Another field may have stored this value in its own spelling, as '007' stores the number 7.
    if (holds(draft, claim)) return;
  }
  setStored(draft, field, row, subrow, stored);
}

/** Reports each claim that a later write has undone. */
export function reportConflicts(draft: Draft, claims: readonly Claim[]): void {
  for (const claim of claims) {
    if (holds(draft, claim)) continue;
    // A column has no row of its own, so it is reported at its first.
    const depth = arrayDepthOf(claim.field.trail);
    addIssue(
      draft.issues,
      issueAt(claim.field, claim.row || Number(depth > 0), claim.subrow || Number(depth > 1), conflict),
    );
  }
}

function holds({ cells }: Draft, { field, row, subrow, stored, isColumn }: Claim): boolean {
  const current = storedAt(cells, field, row, subrow);
  if (current === stored || isColumn) return current === stored;
  const value = readCell(field, current, cells.format);
  return !isProblem(value) && value === readCell(field, stored, cells.format);
}
