// A stored row may have "unseen" cells, which its value doesn't show: a column that `pick` or `omit` hides, or text
// that can't be read and so shows as `null`. Those cells must stay with their row. This file finds the writes in which
// it is unclear which row that is, so that they can be refused with `ambiguous_row`.

import { addIssue } from '../../../base/issues/issue.js';
import { isEmptyCell } from '../../../base/record/record-format.js';
import { isDeepEqual, groupBy } from '../../../base/values/collections.js';
import type { ScalarField, ArrayField } from '../../../definition/field-tree.js';
import { topLevel, issueAt, type Place } from '../../../definition/place.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import { isUnreadable, storedTextAt } from '../cell.js';
import { unpairedStoredIndexes, type Sources } from '../pairing.js';
import type { Revision } from '../revision.js';
import { rowCells, hasValue, serializeFilledCells, pairEqualRows } from './by-content.js';

/** Stored text that a row's value doesn't show, and that must stay with the row. */
export interface UnseenCell {
  /** The index of its column in the array's `columns`. */
  readonly column: number;
  /** For an unreadable cell, the field that shows it as `null`. For a hidden cell, `undefined`. */
  readonly field: ScalarField | undefined;
  readonly stored: string;
}

/** Whether an array's rows may have unseen cells: the record has an unreadable cell, or the array a hidden column. */
export const mayHaveUnseenCells = ({ base }: Revision, array: ArrayField): boolean =>
  base.dirty || array.hidden.length > 0;

/** Adds the issue `ambiguous_row` for the stored row at `place`, with the remedies that suit its unseen `cells`. */
export function refuseAmbiguousRow(
  { issues }: Revision,
  array: ArrayField,
  place: Place,
  cells: readonly UnseenCell[],
): void {
  const [kind, remedies] = cells.every((cell) => cell.field)
    ? ['an unreadable', "change it in a write of its own, set that cell, or name its field in 'clear'"]
    : ['a hidden', "edit a model's row in place, or remove and add rows in separate writes"];
  const cause = `is a stored row with ${kind} cell, and may have been edited, moved or replaced. Use withRowIds, which gives an id to each row that is an object; or use a JSON Patch, mark the columns that tell rows apart with rowKey, ${remedies}`;
  addIssue(issues, issueAt(array.item, place, { code: 'ambiguous_row', cause }));
}

/**
 * Returns the unseen cells of the stored row at `place`, whose value is `row`. An unreadable cell of a field in `clear`
 * is left out, since the user allows it to be emptied.
 */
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
        unseen.push({ column: array.columns.indexOf(field), field, stored: storedTextAt(cells, field, at) });
    });
  }
  for (const column of array.hidden) {
    const stored = storedTextAt(cells, column, place);
    if (!stored.split(cells.format.svm).every((part) => isEmptyCell(cells.format, part)))
      unseen.push({ column: array.columns.indexOf(column), field: undefined, stored });
  }
  return unseen;
}

/**
 * Returns a test of whether any of `rows` might need to keep an unseen cell. Any row might need a hidden cell. An
 * unreadable cell is needed only by a row with `null` in that field. So `{ sku: 'A', qty: null }` might need an
 * unreadable `qty`, but `{ sku: 'A', qty: 2 }` would overwrite it.
 */
export function makeRowsMayNeedCellTest(array: ArrayField, rows: readonly unknown[]): (cell: UnseenCell) => boolean {
  const empty = new Set<ScalarField>();
  for (const row of rows) visitScalars(array.item, row, topLevel, (field, value) => value === null && empty.add(field));
  return ({ field }) => (field ? empty.has(field) : rows.length > 0);
}

/** The stored rows (`before`) and the given rows (`after`) that are left to be paired by comparing their cells. */
interface RowChange {
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
  /** For each row of `after`, the index of the equal row of `before` that it is paired with, or -1. */
  readonly equal: Sources;
  /** Whether, in the whole array, no row was added, removed or moved. */
  readonly inPlace: boolean;
  /** The stored rows to search when asking whether only one row has a value. If empty, every value counts as unique. */
  readonly peers: readonly unknown[];
}

/** Returns the unseen cells of the stored row at an index of `before`. */
type UnseenIn = (index: number) => UnseenCell[];

/**
 * Returns the index in `before` of a stored row if it is unclear whether, or in which row, to keep its unseen cells.
 * Otherwise returns `undefined`. The doubt arises because an unseen cell looks just like an empty cell of a new row.
 */
export function findAmbiguousRow(field: ArrayField, change: RowChange, unseenIn: UnseenIn): number | undefined {
  const left = unpairedStoredIndexes(change.equal, change.before.length);
  return (
    findAmbiguousChangedRow(field, change, left, unseenIn) ??
    findAmbiguousEqualRow(change, unseenIn) ??
    (field.item.kind === 'scalar' ? findAmbiguousNull(change, left, unseenIn) : undefined)
  );
}

/**
 * Returns the index of a stored row that may have been either edited or replaced. `left` has the indexes of the stored
 * rows that were not paired with an equal row. If a changed row might need the unseen cells of one of them, two things
 * must hold: no row was added, removed or moved, and the change is clearly an edit.
 *
 * If the stored `{ sku: 'A', qty: 1 }` has a hidden cost, the given `{ sku: 'A', qty: 2 }` is an edit and keeps the
 * cost. `{ sku: 'B', qty: 2 }` may be another row, so the stored row's index is returned.
 */
function findAmbiguousChangedRow(
  field: ArrayField,
  change: RowChange,
  left: number[],
  unseenIn: UnseenIn,
): number | undefined {
  const { before, after, equal, inPlace } = change;
  if (left.length === 0) return undefined;

  const isAtStake = makeRowsMayNeedCellTest(
    field,
    after.filter((_, index) => equal[index] === -1),
  );
  const isSureEdit = makeSureEditTest(
    left.map((index) => before[index]),
    change.peers,
  );

  const editedOrReplaced = left.find((index) => {
    const atStake = unseenIn(index).filter(isAtStake);
    if (atStake.length === 0) return false;
    if (!inPlace) return true;
    return atStake.every((cell) => cell.field)
      ? !looksLikeEditOfRow(before[index], after[index])
      : !isSureEdit(before[index], after[index]);
  });
  return editedOrReplaced ?? findAmbiguousRemoval(change, left, unseenIn);
}

/**
 * In a list of scalars, returns the index of an unreadable item that seems to have moved but may not have. Such an item
 * shows as `null`, just as an emptied or added item does. The move is in doubt if the list gained a `null`, or if the
 * item's old index has a new value that was not simply inserted.
 *
 * The numbers `x]5` read as `[null, 5]`. With `[7, null, 5]` the `x` moves down. With `[5, null, null]` either `null`
 * could be the `x`, so the result is 0.
 */
function findAmbiguousNull(
  { before, after, equal }: RowChange,
  left: number[],
  unseenIn: UnseenIn,
): number | undefined {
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

/**
 * Whether a row that kept its index was edited, and not replaced: at most one cell changed, or it kept a cell that has
 * a value. For `{ sku: 'A', qty: 1 }`, `{ sku: 'A', qty: 2 }` is an edit and `{ sku: 'B', qty: 2 }` is not.
 */
function looksLikeEditOfRow(before: unknown, after: unknown): boolean {
  const cells = rowCells(after);
  const kept = rowCells(before).filter((cell, index) => isDeepEqual(cell, cells[index]));
  return kept.length >= cells.length - 1 || kept.some(hasValue);
}

/**
 * Returns a stricter test than {@link looksLikeEditOfRow}, for rows with a hidden cell. A hidden cell is valid data, so nobody
 * would notice it in the wrong row. A "filled" cell is one that is not empty. The test passes if both of these hold:
 * - The row kept two filled cells, or one that no other row of `peers` has. This is not required if the stored row had
 *   no filled cell.
 * - None of the row's new values was in the same column of one of the `changed` stored rows.
 *
 * So `{ sku: 'A', qty: 1 }` to `{ sku: 'A', qty: 2 }` passes, unless another of `peers` has `sku: 'A'` too, or a
 * changed row had `qty: 2`.
 */
function makeSureEditTest(
  changed: readonly unknown[],
  peers: readonly unknown[],
): (before: unknown, after: unknown) => boolean {
  const cellsOfChangedRows = new Set(changed.flatMap(serializeFilledCells));
  const isCommon = new Map<string, boolean>();
  for (const part of peers.flatMap(serializeFilledCells)) isCommon.set(part, isCommon.has(part));
  return (before, after) => {
    const had = serializeFilledCells(before);
    const has = serializeFilledCells(after);
    const kept = has.filter((part) => had.includes(part));
    const isKnown = had.length === 0 || kept.length > 1 || kept.some((part) => isCommon.get(part) !== true);
    return isKnown && !has.some((part) => !had.includes(part) && cellsOfChangedRows.has(part));
  };
}

/** Joins a row's unseen cells into one string, so that the unseen cells of two rows can be compared. */
export const serializeUnseenCells = (cells: readonly UnseenCell[]): string =>
  JSON.stringify(cells.map(({ column, stored }) => [column, stored]));

/**
 * Stored rows can look equal to the caller, and yet differ in cells that the caller can't see. This returns the index of
 * such a row if it may have been matched to the wrong new row. Say that the stored rows are `[A1, A2, B]`, where `A1`
 * and `A2` both read as `A` but have different hidden costs:
 * - Such rows must keep their order. If the caller saves `[B, A, A]`, matching that as `[B, A2, A1]` swaps the costs,
 *   although both rows could simply have moved down by one.
 * - Equal rows next to each other must all be kept or all be removed, unless no row was added, removed or moved. If
 *   the caller saves `[A, B]`, either `A1` or `A2` may be the one that was removed.
 */
function findAmbiguousEqualRow({ before, equal, inPlace }: RowChange, unseenIn: UnseenIn): number | undefined {
  const differ = (a: number, b: number): boolean =>
    a !== b && serializeUnseenCells(unseenIn(a)) !== serializeUnseenCells(unseenIn(b));
  const kept = new Set(equal.filter((source) => source >= 0));
  for (const twins of groupBy(kept, (source) => JSON.stringify(before[source])).values()) {
    const crossed = twins.toSorted((a, b) => a - b).find((source, at) => differ(source, twins[at] ?? source));
    if (crossed !== undefined) return crossed;
  }

  // Each run of equal neighbours begins at `start`. A run is split if only some of its rows are kept, and mixed if
  // its rows differ in their unseen cells.
  let start = 0;
  let isSplit = false;
  let isMixed = false;
  for (let index = 1; index < before.length && !inPlace; index++) {
    if (!isDeepEqual(before[start], before[index])) {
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

/**
 * Pairs the equal rows again, this time from the end of the array. If the two pairings would discard different unseen
 * cells, it is unclear which rows were removed, and the index of one candidate is returned. `left` has the stored rows
 * that the first pairing would remove. For the stored `[A, A]` with hidden costs 5 and 9, the given `[A]` keeps 5 from
 * the start and 9 from the end.
 */
function findAmbiguousRemoval({ before, after }: RowChange, left: number[], unseenIn: UnseenIn): number | undefined {
  const fromEnd = pairEqualRows(before.toReversed(), after.toReversed());
  const otherLeft = unpairedStoredIndexes(fromEnd, before.length).map((index) => before.length - 1 - index);
  const describe = (indexes: number[]): string[] =>
    indexes.map((index) => serializeUnseenCells(unseenIn(index))).sort();
  if (isDeepEqual(describe(left), describe(otherLeft))) return undefined;
  return [...left, ...otherLeft].find((index) => unseenIn(index).length > 0);
}
