import { visitScalars, type ArrayField, type ScalarField } from '../definition/field-tree.js';
import { cellsOf, isSame, isTelling, pairEqualRows, unpaired, type Sources } from './pair-rows.js';

/** The unreadable cells of one stored row. */
export type Dirt = { readonly field: ScalarField; readonly stored: string }[];

export interface RowChange {
  readonly before: readonly unknown[];
  readonly after: readonly unknown[];
  /** The pairing of equal rows only. */
  readonly equal: Sources;
  /** The pairing of edited rows too. */
  readonly sources: Sources;
}

/**
 * Finds a stored row whose unreadable cells could be kept or dropped only by a guess. Such a cell
 * reads as `null`, and so does an empty cell in a new row, so the value alone may not tell them apart.
 */
export function findAmbiguousRow(
  field: ArrayField,
  change: RowChange,
  dirtOf: (index: number) => Dirt,
): number | undefined {
  const { before, after, equal, sources } = change;
  const left = unpaired(equal, before.length);
  if (left.length === 0) return undefined;

  const emptyInNewRows = new Set<ScalarField>();
  after.forEach((row, index) => {
    if (equal[index] === -1)
      visitScalars(field.item, row, 0, 0, (column, value) => value === null && emptyInNewRows.add(column));
  });
  const inPlace = before.length === after.length && sources.every((source, index) => source === index);
  const editedOrReplaced = left.find(
    (index) =>
      dirtOf(index).some((cell) => emptyInNewRows.has(cell.field)) && !(inPlace && isEdit(before[index], after[index])),
  );
  return editedOrReplaced ?? findAmbiguousTwin(change, left, dirtOf);
}

/** A row that stayed where it was counts as edited if one cell changed, or if it kept something of its own. */
function isEdit(before: unknown, after: unknown): boolean {
  const cells = cellsOf(after);
  const kept = cellsOf(before).filter((cell, index) => isSame(cell, cells[index]));
  return kept.length >= cells.length - 1 || kept.some(isTelling);
}

/** Of rows that read the same, some are gone. If pairing from the other end drops other dirt, there is no telling which. */
function findAmbiguousTwin(
  { before, after }: RowChange,
  left: number[],
  dirtOf: (index: number) => Dirt,
): number | undefined {
  const fromEnd = pairEqualRows([...before].reverse(), [...after].reverse());
  const otherLeft = unpaired(fromEnd, before.length).map((index) => before.length - 1 - index);
  const describe = (indexes: number[]): string[] =>
    indexes.map((index) => JSON.stringify(dirtOf(index).map(({ field, stored }) => [field.name, stored]))).sort();
  if (isSame(describe(left), describe(otherLeft))) return undefined;
  return [...left, ...otherLeft].find((index) => dirtOf(index).length > 0);
}
