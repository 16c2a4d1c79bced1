import type { ArrayField, Field, Fields, ScalarField } from '../../definition/field-tree.js';
import { rowOf } from '../../definition/place.js';
import { isUnreadable, storedAt } from './cell.js';
import { changeCell } from './draft.js';
import { readField } from './read.js';
import type { Move, Revision } from './revision.js';
import { mayHaveUnseen } from './rows/ambiguous-rows.js';
import { arrangeRows } from './rows/arrange-rows.js';
import { unpaired } from './rows/by-content.js';
import { pairRows, soleEdit } from './rows/pair-rows.js';
import { noteInnerRows } from './rows/transferred-rows.js';
import { withdrawDefaults } from './rows/withdraw-defaults.js';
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
  const edited = revision.clear.length === 0 ? soleEdit(revision, change) : undefined;
  if (edited !== undefined) {
    if (edited >= 0)
      writeChanges(revision, field.item, before[edited], after[edited], {
        from: rowOf(from, edited),
        to: rowOf(to, edited),
      });
    return;
  }
  const sources = pairRows(revision, change);
  if (sources === undefined) return;
  revision.pairs.set(after, sources);
  // In a document, an inner row may have come from another outer row.
  const known = revision.origins?.rows.get(after);
  const places = sources.map((source, index) => (source >= 0 ? rowOf(from, source) : (known?.[index] ?? undefined)));

  if (mayHaveUnseen(revision, field))
    for (const index of unpaired(sources, before.length))
      noteInnerRows(revision.gone, field, before[index], rowOf(from, index));

  const moved = arrangeRows(revision, change, sources, places);
  places.forEach((place, index) => {
    const [row, at] = [after[index], rowOf(to, index)];
    if (place === undefined) {
      noteInnerRows(revision.added, field, row, at);
      (revision.origins?.writeAdded ?? writeNew)(revision, field.item, row, at);
      return;
    }
    const source = sources[index] ?? -1;
    const stored = source >= 0 ? before[source] : readField(revision.base, field.item, place);
    if (revision.defaulted) withdrawDefaults(revision, field, stored, row, at);
    writeChanges(revision, field.item, stored, row, { from: place, to: at });
  });
  for (const claim of moved) revision.claims.push({ ...claim, stored: storedAt(revision.cells, claim.column, to) });
}
