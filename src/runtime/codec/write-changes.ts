import { maxCellsPerAttribute } from '../../base/record/limits.js';
import type { ArrayField, Field, Fields, ScalarField } from '../../definition/field-tree.js';
import { indexIn, rowOf, topLevel, type Place } from '../../definition/place.js';
import { arrangeRows } from './arrange-rows.js';
import { isUnreadable, storedAt } from './cell.js';
import { changeCell } from './draft.js';
import { pairByLikeness, soleEdit } from './likeness/pair-rows.js';
import type { Pairing } from './pairing.js';
import type { ArrayChange, Move, Revision } from './revision.js';
import { toStored, writeNew } from './write-new.js';

/** Writes the difference between a value as it was read and as it is now. */
export function writeChanges(revision: Revision, field: Field, before: unknown, after: unknown, move: Move): void {
  // In a document, rows that read the same may still have traded places.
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
    stored = toStored(revision, field, after, to);
    // Unless another field may have changed it, the draft has the base's text, and is split already or about to be.
    if (stored === (field.shared ? storedAt(base, field, from) : storedAt(revision.cells, field, to))) return;
  }
  revision.onChange?.(field, after, to);
  changeCell(revision, field, to, stored);
}

function writeRows(
  revision: Revision,
  field: ArrayField,
  before: unknown[],
  after: unknown[],
  { from, to }: Move,
): void {
  const change = { field, before, after, from, to };
  const byIds = pairByIds(revision, change);
  const edited = byIds ? undefined : soleEdit(revision, change);
  if (edited !== undefined) {
    if (edited >= 0)
      writeChanges(revision, field.item, before[edited], after[edited], {
        from: rowOf(from, edited),
        to: rowOf(to, edited),
      });
    return;
  }
  const pairing = byIds ?? pairByLikeness(revision, change);
  if (pairing === undefined) return;
  revision.pairs.set(after, pairing.sources);

  const moved = arrangeRows(revision, change, pairing);
  pairing.storedRows.forEach((stored, index) => {
    const place = rowOf(to, index);
    if (stored) writeChanges(revision, field.item, stored.value, after[index], { from: stored.place, to: place });
    else writeNewRow(revision, field.item, after[index], place);
  });
  for (const claim of moved) revision.claims.push({ ...claim, stored: storedAt(revision.cells, claim.column, to) });
}

/** Gives `undefined` if the rows of this array have no ids. */
function pairByIds({ resolved }: Revision, { field, before, after, from }: ArrayChange): Pairing | undefined {
  const storedRows = field.ids && resolved?.findStoredRows(field, before, after);
  return storedRows && { storedRows, sources: storedRows.map((row) => (row && indexIn(from, row.place)) ?? -1) };
}

/** A row that no record has. */
const nowhere = /* @__PURE__ */ rowOf(topLevel, maxCellsPerAttribute);

/** A new row may hold inner rows that are stored under another, and their cells come along. */
function writeNewRow(revision: Revision, field: Field, value: unknown, to: Place): void {
  if (field.kind === 'object')
    for (const child of field.children) writeNewRow(revision, child, (value as Fields)[child.key], to);
  else if (field.kind === 'array' && (field.ids || revision.origins?.rows.has(value)))
    writeChanges(revision, field, [], value, { from: nowhere, to });
  else writeNew(revision, field, value, to);
}
