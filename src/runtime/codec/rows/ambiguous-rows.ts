import type { ArrayField, ScalarField } from '../../../definition/field-tree.js';
import { topLevel } from '../../../definition/place.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import { isSame } from '../../../base/values/is-same.js';
import { pairEqualRows, unpaired, type Sources } from './by-content.js';
import { cellsOf, isTelling, partsOf } from './row-content.js';
import type { UnseenCell } from './unseen-cells.js';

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
  const { before, after, equal, inPlace } = change;
  const left = unpaired(equal, before.length);
  if (left.length === 0) return undefined;

  const changed = after.filter((_, index) => equal[index] === -1);
  const emptyInChanged = new Set<ScalarField | undefined>(changed.length > 0 ? [undefined] : []);
  for (const row of changed)
    visitScalars(field.item, row, topLevel, (column, value) => value === null && emptyInChanged.add(column));
  const isSureEdit = sureEditTest(
    left.map((index) => before[index]),
    change.peers,
  );

  const editedOrReplaced = left.find((index) => {
    const atStake = unseenIn(index).filter((cell) => emptyInChanged.has(cell.field));
    if (atStake.length === 0) return false;
    if (!inPlace) return true;
    return atStake.every((cell) => cell.field)
      ? !isEdit(before[index], after[index])
      : !isSureEdit(before[index], after[index]);
  });
  return editedOrReplaced ?? findAmbiguousTwin(change, left, unseenIn);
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
    const [had, has] = [partsOf(before), partsOf(after)];
    const kept = has.filter((part) => had.includes(part));
    const isKnown = had.length === 0 || kept.length > 1 || kept.some((part) => isCommon.get(part) !== true);
    return isKnown && !has.some((part) => !had.includes(part) && changedParts.has(part));
  };
}

/** Of rows that read the same, some are gone. If pairing from the other end drops other cells, there is no telling which. */
function findAmbiguousTwin({ before, after }: RowChange, left: number[], unseenIn: UnseenIn): number | undefined {
  const fromEnd = pairEqualRows([...before].reverse(), [...after].reverse());
  const otherLeft = unpaired(fromEnd, before.length).map((index) => before.length - 1 - index);
  const describe = (indexes: number[]): string[] =>
    indexes.map((index) => JSON.stringify(unseenIn(index).map(({ column, stored }) => [column, stored]))).sort();
  if (isSame(describe(left), describe(otherLeft))) return undefined;
  return [...left, ...otherLeft].find((index) => unseenIn(index).length > 0);
}
