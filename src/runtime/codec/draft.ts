import { addIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { padPartsAt, setTextAt, type Cells } from '../../base/record/cells.js';
import type { Column, Field, ScalarField } from '../../definition/field-tree.js';
import { subvaluePosition, valuePosition, issueAt, type Place } from '../../definition/place.js';
import type { ScalarVisitor } from '../../definition/visit-scalars.js';
import { isProblem, storedTextToValue, storedTextAt } from './cell.js';

/** A record that is being written. */
export interface Draft {
  readonly cells: Cells;
  readonly issues: Issue[];
  /** What was written to cells that several fields map. If a later write undoes one of these, that is a conflict. */
  readonly claims: Claim[];
  /** Called for each cell that is written with a new value. It is set only under `changesOnly`. */
  readonly onChange: ScalarVisitor | undefined;
}

/** The text that a write needs to find, when it ends, in a shared cell or in a shared column whose rows were moved. */
export interface Claim {
  readonly column: Column;
  readonly place: Place;
  readonly stored: string;
  /** Set for a single cell. Any text that this field reads as the same value meets the claim, as `007` does for `7`. */
  readonly readAs?: ScalarField;
  /** The field that a conflict names. For a hidden column, which has no field, it is the array. */
  readonly field: Field;
}

const conflict: Problem = {
  code: 'conflict',
  cause: 'shares its cell with a field that was changed to something else',
};

/** Puts text into a column's cell at `place`, with no check for conflicts. */
export function setStoredText({ cells }: Draft, column: Column, place: Place, stored: string): void {
  setTextAt(cells, column.attribute, valuePosition(column, place), subvaluePosition(column, place), stored);
}

/** Gives a column of the array at `place` a cell for each of `count` rows. */
export function padColumn({ cells }: Draft, column: Column, place: Place, count: number): void {
  padPartsAt(cells, column.attribute, valuePosition(column, place), count);
}

/** Writes a changed cell. If another field maps the cell too, it records a claim, so that a conflict can be found. */
export function writeAndClaimCell(draft: Draft, field: ScalarField, place: Place, stored: string): void {
  if (field.shared) {
    const claim = { column: field, place, stored, readAs: field, field };
    draft.claims.push(claim);
    // Another field may have stored this value in its own spelling, as '007' stores the number 7.
    if (holdsClaimedValue(draft, claim)) return;
  }
  setStoredText(draft, field, place, stored);
}

/** Reports each claim that a later write has undone. */
export function reportConflicts(draft: Draft, claims: readonly Claim[]): void {
  for (const claim of claims)
    if (!holdsClaimedValue(draft, claim)) addIssue(draft.issues, issueAt(claim.field, claim.place, conflict));
}

/** Whether the draft still has the claimed text, or other text that reads as the same value. */
function holdsClaimedValue({ cells }: Draft, { column, place, stored, readAs }: Claim): boolean {
  const current = storedTextAt(cells, column, place);
  if (current === stored || readAs === undefined) return current === stored;
  const value = storedTextToValue(readAs, current, cells.format);
  return !isProblem(value) && value === storedTextToValue(readAs, stored, cells.format);
}
