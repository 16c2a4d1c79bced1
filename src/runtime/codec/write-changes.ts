import { maxCellsPerAttribute } from '../../base/record/limits.js';
import type { ArrayField, Field, Fields, ScalarField } from '../../definition/field-tree.js';
import { rowIndexIn, placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { moveStoredRows } from './arrange-rows.js';
import { isUnreadable, storedTextAt } from './cell.js';
import { writeAndClaimCell } from './draft.js';
import { pairByLikeness, findOnlyChangedRow } from './likeness/pair-rows.js';
import type { Pairing } from './pairing.js';
import type { ArrayChange, Move, Revision } from './revision.js';
import { storedTextOrAddIssue, writeNewValue } from './write-new.js';

/**
 * Writes into the revision the cells that differ between a field's value as it was read (`before`) and as it is now.
 */
export function writeChanges(revision: Revision, field: Field, before: unknown, after: unknown, move: Move): void {
  // An identical value needs no write, unless `clear` may empty a cell in it or a document's equal rows have traded
  // places.
  if (before === after && revision.clear.length === 0 && revision.origins === undefined) return;
  if (field.kind === 'scalar') writeScalar(revision, field, before, after, move);
  else if (field.kind === 'array') writeRows(revision, field, before as unknown[], after as unknown[], move);
  else {
    let index = 0;
    for (const key in after as Fields) {
      const child = field.children[index++];
      if (child) writeChanges(revision, child, (before as Fields)[key], (after as Fields)[key], move);
    }
  }
}

/**
 * Writes one cell if its value changed. An unreadable cell reads as `null`, and `null` keeps it unless it is to be
 * cleared.
 */
function writeScalar(
  revision: Revision,
  field: ScalarField,
  before: unknown,
  after: unknown,
  { from, to }: Move,
): void {
  const base = revision.base.cells;
  let stored = '';
  if (before === null && after === null) {
    const mayClear = revision.clear.includes(field) || revision.origins?.isEmptied(field, from) === true;
    if (!mayClear || !isUnreadable(base, field, from)) return;
  } else {
    if (before === (after ?? field.scalar.empty)) return;
    stored = storedTextOrAddIssue(revision, field, after, to);
    // Skip the write if the text is the same. The draft's attribute is used for the comparison, since the write would
    // split it anyway. A shared cell is compared with the base, since another field may have changed it in the draft.
    if (stored === (field.shared ? storedTextAt(base, field, from) : storedTextAt(revision.cells, field, to))) return;
  }
  revision.onChange?.(field, after, to);
  writeAndClaimCell(revision, field, to, stored);
}

/**
 * Writes an array: pairs its rows with the stored rows, moves their stored text, and then writes each row's changes.
 */
function writeRows(
  revision: Revision,
  field: ArrayField,
  before: unknown[],
  after: unknown[],
  { from, to }: Move,
): void {
  const change = { field, before, after, from, to };
  const byIds = pairByIds(revision, change);
  const edited = byIds ? undefined : findOnlyChangedRow(revision, change);
  if (edited !== undefined) {
    if (edited >= 0)
      writeChanges(revision, field.item, before[edited], after[edited], {
        from: placeOfRow(from, edited),
        to: placeOfRow(to, edited),
      });
    return;
  }
  const pairing = byIds ?? pairByLikeness(revision, change);
  if (pairing === undefined) return;
  revision.pairs.set(after, pairing.sources);

  const moved = moveStoredRows(revision, change, pairing);
  pairing.storedRows.forEach((stored, index) => {
    const place = placeOfRow(to, index);
    if (stored) writeChanges(revision, field.item, stored.value, after[index], { from: stored.place, to: place });
    else writeNewRow(revision, field.item, after[index], place);
  });
  // No later write to another field may undo what a moved, shared column now holds.
  for (const claim of moved) revision.claims.push({ ...claim, stored: storedTextAt(revision.cells, claim.column, to) });
}

/** Pairs rows by their `_row`. Returns `undefined` if the rows of this array have no ids. */
function pairByIds({ resolved }: Revision, { field, before, after, from }: ArrayChange): Pairing | undefined {
  const storedRows = field.ids && resolved?.findStoredRows(field, before, after);
  return storedRows && { storedRows, sources: storedRows.map((row) => (row && rowIndexIn(from, row.place)) ?? -1) };
}

/** A place past the last row that any record can have, so that every cell there reads as empty. */
const nowhere = /* @__PURE__ */ placeOfRow(topLevel, maxCellsPerAttribute);

/**
 * Writes a new row. Its inner rows may be stored ones, moved from another outer row, and those bring their cells along.
 */
function writeNewRow(revision: Revision, field: Field, value: unknown, to: Place): void {
  if (field.kind === 'object')
    for (const child of field.children) writeNewRow(revision, child, (value as Fields)[child.key], to);
  else if (field.kind === 'array' && (field.ids || revision.origins?.rows.has(value)))
    writeChanges(revision, field, [], value, { from: nowhere, to });
  else writeNewValue(revision, field, value, to);
}
