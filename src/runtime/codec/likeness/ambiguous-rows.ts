import { addIssue } from '../../../base/issues/issue.js';
import { isEmptyCell } from '../../../base/record/record-format.js';
import { isSame, groupBy } from '../../../base/values/collections.js';
import type { ScalarField, ArrayField } from '../../../definition/field-tree.js';
import { topLevel, issueAt, type Place } from '../../../definition/place.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import { isUnreadable, storedAt } from '../cell.js';
import { unpaired, type Sources } from '../pairing.js';
import type { Revision } from '../revision.js';
import { cellsOf, isTelling, partsOf, pairEqualRows } from './by-content.js';

/** Stored text that a row's value doesn't show, and that must stay with the row. */
export interface UnseenCell {
  /** The index of its column in the array's `columns`. */
  readonly column: number;
  /** The field that shows `null` for it because it can't be read. A hidden cell has none. */
  readonly field: ScalarField | undefined;
  readonly stored: string;
}

export const mayHaveUnseen = ({ base }: Revision, array: ArrayField): boolean => base.dirty || array.hidden.length > 0;

/** Refuses a write that leaves the unseen cells of the stored row at `place` to a guess, and gives the ways past that. */
export function refuseRow({ issues }: Revision, array: ArrayField, place: Place, cells: readonly UnseenCell[]): void {
  const [kind, remedies] = cells.every((cell) => cell.field)
    ? ['an unreadable', "change it in a write of its own, set that cell, or name its field in 'clear'"]
    : ['a hidden', "edit a model's row in place, or remove and add rows in separate writes"];
  const cause = `is a stored row with ${kind} cell, and may have been edited, moved or replaced. Use withRowIds, which gives an id to each row that is an object; or use a JSON Patch, mark the columns that tell rows apart with rowKey, ${remedies}`;
  addIssue(issues, issueAt(array.item, place, { code: 'ambiguous_row', cause }));
}

/** The unseen cells of the stored row at `place`, which read as `row`, but for those that may be emptied. */
export function unseenCells(
  { base, clear }: Pick<Revision, 'base' | 'clear'>,
  array: ArrayField,
  row: unknown,
  place: Place,
): UnseenCell[] {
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

/** Gives a test of whether one of `rows` could be showing nothing for an unseen cell: it is hidden, or its field is `null` there. */
export function atStakeAmong(array: ArrayField, rows: readonly unknown[]): (cell: UnseenCell) => boolean {
  const empty = new Set<ScalarField>();
  for (const row of rows) visitScalars(array.item, row, topLevel, (field, value) => value === null && empty.add(field));
  return ({ field }) => (field ? empty.has(field) : rows.length > 0);
}

/** The rows that only their content can pair. */
export interface RowChange {
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
  /** The pairing of equal rows only. */
  readonly equal: Sources;
  /** Whether, in the whole array, no row was added, removed or moved. */
  readonly inPlace: boolean;
  /** Stored rows from which a row must be told apart, itself among them. */
  readonly peers: readonly unknown[];
}

type UnseenIn = (index: number) => UnseenCell[];

/**
 * Finds a stored row whose unseen cells could be kept or dropped only by a guess. A value shows
 * nothing for such a cell, nor for an empty cell in a new row, so it may not tell the two apart.
 */
export function findAmbiguousRow(field: ArrayField, change: RowChange, unseenIn: UnseenIn): number | undefined {
  const left = unpaired(change.equal, change.before.length);
  return (
    findAmongLeft(field, change, left, unseenIn) ??
    findDoubtfulTwin(change, unseenIn) ??
    (field.item.kind === 'scalar' ? findStrayedItem(change, left, unseenIn) : undefined)
  );
}

/** `left` has the stored rows that no new row equals. */
function findAmongLeft(field: ArrayField, change: RowChange, left: number[], unseenIn: UnseenIn): number | undefined {
  const { before, after, equal, inPlace } = change;
  if (left.length === 0) return undefined;

  const isAtStake = atStakeAmong(
    field,
    after.filter((_, index) => equal[index] === -1),
  );
  const isSureEdit = sureEditTest(
    left.map((index) => before[index]),
    change.peers,
  );

  const editedOrReplaced = left.find((index) => {
    const atStake = unseenIn(index).filter(isAtStake);
    if (atStake.length === 0) return false;
    if (!inPlace) return true;
    return atStake.every((cell) => cell.field)
      ? !isEdit(before[index], after[index])
      : !isSureEdit(before[index], after[index]);
  });
  return editedOrReplaced ?? findAmbiguousTwin(change, left, unseenIn);
}

/**
 * In a list, an unreadable item shows as `null`, just as one that was emptied or added does. It has not surely moved
 * if the list gained a `null`, or if its old place has a new value that was not simply inserted.
 */
function findStrayedItem({ before, after, equal }: RowChange, left: number[], unseenIn: UnseenIn): number | undefined {
  const gainedNull = after.some((item, index) => item === null && equal[index] === -1);
  const isInsertion = left.length === 0 && equal.filter((source) => source >= 0).every((source, at) => source === at);
  return equal.find(
    (source, index) =>
      before[source] === null &&
      source !== index &&
      (gainedNull || (!isInsertion && equal[source] === -1)) &&
      unseenIn(source).length > 0,
  );
}

/** A row that stayed where it was counts as edited if one cell changed, or if it kept something of its own. */
function isEdit(before: unknown, after: unknown): boolean {
  const cells = cellsOf(after);
  const kept = cellsOf(before).filter((cell, index) => isSame(cell, cells[index]));
  return kept.length >= cells.length - 1 || kept.some(isTelling);
}

/**
 * A hidden cell is good data, which would be believed in the wrong row, so it takes more. If the row showed anything,
 * it must have kept two cells, or one that none of its peers has. And it must have taken nothing from a row that changed.
 */
function sureEditTest(
  changed: readonly unknown[],
  peers: readonly unknown[],
): (before: unknown, after: unknown) => boolean {
  const changedParts = new Set(changed.flatMap(partsOf));
  const isCommon = new Map<string, boolean>();
  for (const part of peers.flatMap(partsOf)) isCommon.set(part, isCommon.has(part));
  return (before, after) => {
    const had = partsOf(before);
    const has = partsOf(after);
    const kept = has.filter((part) => had.includes(part));
    const isKnown = had.length === 0 || kept.length > 1 || kept.some((part) => isCommon.get(part) !== true);
    return isKnown && !has.some((part) => !had.includes(part) && changedParts.has(part));
  };
}

/** Unseen cells as one text, which is equal for rows that have the same ones. */
export const textOf = (cells: readonly UnseenCell[]): string =>
  JSON.stringify(cells.map(({ column, stored }) => [column, stored]));

/**
 * Rows that read the same and have other unseen text must stay in order, and neighbours among them must all stay or all go.
 * Otherwise they may as well have shifted together, or another of them been removed.
 */
function findDoubtfulTwin({ before, equal, inPlace }: RowChange, unseenIn: UnseenIn): number | undefined {
  const differ = (a: number, b: number): boolean => a !== b && textOf(unseenIn(a)) !== textOf(unseenIn(b));
  const kept = new Set(equal.filter((source) => source >= 0));
  for (const twins of groupBy(kept, (source) => JSON.stringify(before[source])).values()) {
    const crossed = twins.toSorted((a, b) => a - b).find((source, at) => differ(source, twins[at] ?? source));
    if (crossed !== undefined) return crossed;
  }
  for (let start = 0, index = 1, isSplit = false, isMixed = false; index < before.length && !inPlace; index++) {
    if (!isSame(before[start], before[index])) {
      start = index;
      isSplit = false;
      isMixed = false;
    }
    isSplit ||= kept.has(index) !== kept.has(start);
    isMixed ||= differ(start, index);
    if (isSplit && isMixed) return unseenIn(start).length > 0 ? start : index;
  }
  return undefined;
}

/** Of rows that read the same, some are gone. If pairing from the other end drops other cells, there is no telling which. */
function findAmbiguousTwin({ before, after }: RowChange, left: number[], unseenIn: UnseenIn): number | undefined {
  const fromEnd = pairEqualRows(before.toReversed(), after.toReversed());
  const otherLeft = unpaired(fromEnd, before.length).map((index) => before.length - 1 - index);
  const describe = (indexes: number[]): string[] => indexes.map((index) => textOf(unseenIn(index))).sort();
  if (isSame(describe(left), describe(otherLeft))) return undefined;
  return [...left, ...otherLeft].find((index) => unseenIn(index).length > 0);
}
