import {
  issueAt,
  valuePosition,
  visitScalars,
  type ArrayField,
  type Field,
  type Fields,
  type ScalarField,
} from '../definition/field-tree.js';
import { addIssue, type Problem } from '../issues/issue.js';
import { countAt, padAt, type Cells } from '../record/cells.js';
import { findAmbiguousRow, type Dirt, type RowChange } from './ambiguous-rows.js';
import { isProblem, readCell, storedAt } from './cell.js';
import { changeCell, reportConflicts, setStored, type Claim, type Draft } from './draft.js';
import { pairEditedRows, pairEqualRows } from './pair-rows.js';
import { toStored, writeNew } from './write-new.js';

/** A write over a base. The draft starts as a copy of the base, which itself never changes. */
interface Revision extends Draft {
  readonly base: Cells;
  /** Whether the base has a cell that can't be read. */
  readonly dirty: boolean;
  /** The fields whose unreadable cells may be emptied. */
  readonly clear: readonly ScalarField[];
}

/** Where a value goes, and where it was in the base. */
interface Place {
  readonly row: number;
  readonly subrow: number;
  readonly baseRow: number;
  readonly baseSubrow: number;
}

const ambiguous: Problem = {
  code: 'ambiguous_row',
  cause:
    "is a stored row with an unreadable cell, and may have been edited or replaced; change it in a write of its own, set that cell, or name its field in 'clear'",
};

/** Writes the difference between a value as it was read and as it is now. */
export function writeChanges(revision: Revision, field: Field, before: unknown, after: unknown, place: Place): void {
  if (before === after && revision.clear.length === 0) return;
  if (field.kind === 'scalar') writeScalar(revision, field, before, after, place);
  else if (field.kind === 'array') writeRows(revision, field, before as unknown[], after as unknown[], place);
  else
    for (const child of field.children)
      writeChanges(revision, child, (before as Fields)[child.key], (after as Fields)[child.key], place);
}

function writeScalar(revision: Revision, field: ScalarField, before: unknown, after: unknown, place: Place): void {
  const { row, subrow, baseRow, baseSubrow } = place;
  if (before === null && after === null) {
    if (revision.clear.includes(field) && isUnreadable(revision.base, field, baseRow, baseSubrow))
      changeCell(revision, field, row, subrow, '');
  } else if (before !== (after ?? field.scalar.empty)) {
    const stored = toStored(revision, field, after, row, subrow);
    if (stored !== storedAt(revision.base, field, baseRow, baseSubrow))
      changeCell(revision, field, row, subrow, stored);
  }
}

function isUnreadable(base: Cells, field: ScalarField, row: number, subrow: number): boolean {
  return isProblem(readCell(field, storedAt(base, field, row, subrow), base.format));
}

function writeRows(revision: Revision, field: ArrayField, before: unknown[], after: unknown[], place: Place): void {
  const { row, baseRow } = place;
  const equal = pairEqualRows(before, after);
  const sources = pairEditedRows(before, after, equal);
  const change = { before, after, equal, sources };

  const doubtful = revision.dirty
    ? findAmbiguousRow(field, change, (index) => dirtOf(revision, field, before[index], baseRow, index + 1))
    : undefined;
  if (doubtful !== undefined) {
    addIssue(revision.issues, issueAt(field.item, baseRow || doubtful + 1, baseRow && doubtful + 1, ambiguous));
    return;
  }

  const moved = arrangeRows(revision, field, change, place);
  sources.forEach((source, index) => {
    const [itemRow, itemSubrow] = [row || index + 1, row && index + 1];
    if (source < 0) writeNew(revision, field.item, after[index], itemRow, itemSubrow);
    else if (source !== equal[index] || revision.clear.length > 0) {
      const itemPlace = {
        row: itemRow,
        subrow: itemSubrow,
        baseRow: baseRow || source + 1,
        baseSubrow: baseRow && source + 1,
      };
      writeChanges(revision, field.item, before[source], after[index], itemPlace);
    }
  });
  for (const claim of moved) revision.claims.push({ ...claim, stored: storedAt(revision.cells, claim.field, row, 0) });
}

/** The unreadable cells of a stored row, but for those that may be emptied. */
function dirtOf(
  { base, clear }: Revision,
  { item }: ArrayField,
  stored: unknown,
  baseRow: number,
  position: number,
): Dirt {
  const dirt: Dirt = [];
  visitScalars(item, stored, baseRow || position, baseRow && position, (field, value, row, subrow) => {
    if (value === null && !clear.includes(field) && isUnreadable(base, field, row, subrow))
      dirt.push({ field, stored: storedAt(base, field, row, subrow) });
  });
  return dirt;
}

/**
 * Puts the stored text of each row at the row's new index. A column that had a cell for every row
 * keeps one for every row, and a short column stays as short as it can. Returns the shared columns that changed.
 */
function arrangeRows(
  revision: Revision,
  { columns }: ArrayField,
  { before, sources }: RowChange,
  { row, baseRow }: Place,
): Claim[] {
  const { base, cells } = revision;
  const moved: Claim[] = [];
  const noneMoved = sources.length >= before.length && before.every((_, index) => sources[index] === index);
  if (noneMoved && sources.length === before.length) return moved;

  for (const field of columns) {
    const count = countAt(base, field.attribute, valuePosition(field, baseRow));
    const isFull = count === before.length;
    if (noneMoved) {
      if (isFull) padAt(cells, field.attribute, valuePosition(field, row), sources.length);
      continue;
    }
    const isStored = (source: number): boolean => source >= 0 && source < count;
    const parts = sources
      .slice(0, isFull ? sources.length : sources.findLastIndex(isStored) + 1)
      .map((source) => (isStored(source) ? storedAt(base, field, baseRow || source + 1, baseRow && source + 1) : ''));
    const stored = parts.join(valuePosition(field, row) === 0 ? base.format.vm : base.format.svm);
    if (stored === storedAt(base, field, baseRow, 0)) continue;
    setStored(revision, field, row, 0, stored);
    if (field.shared) moved.push({ field, row, subrow: 0, stored, isColumn: true });
  }
  reportConflicts(revision, moved);
  return moved;
}
