import type { Cells } from '../../base/record/cells.js';
import { isEmptyCell } from '../../base/record/record-format.js';
import { scalarsOf, type ArrayField, type Field, type ScalarField } from '../../definition/field-tree.js';
import { placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { rowCount, storedTextAt } from '../../runtime/codec/cell.js';

/** The arrays below `parent` that a scalar is in, the outer one first. */
export function arraysAround(parent: Field, scalar: ScalarField): ArrayField[] {
  if (parent.kind === 'scalar') return [];
  if (parent.kind === 'array') return [parent, ...arraysAround(parent.item, scalar)];
  const child = parent.children.find((field) => scalarsOf(field).includes(scalar));
  return child ? arraysAround(child, scalar) : [];
}

/** Returns how many rows decoding would give for the array at `place`. */
export function countRows(cells: Cells, { columns }: ArrayField, place: Place): number {
  const count = Math.max(0, ...columns.map((column) => rowCount(cells, column, place)));
  // A lone SQL null takes up a cell, but decodes as no rows.
  const isEmpty =
    count === 1 && columns.every((column) => isEmptyCell(cells.format, storedTextAt(cells, column, place)));
  return isEmpty ? 0 : count;
}

/** Returns the place of each cell of a scalar that is inside `arrays`. `count` gives an array's rows at a place. */
export function placesIn(
  arrays: readonly ArrayField[],
  count: (array: ArrayField, place: Place, depth: number) => number,
): Place[] {
  let places = [topLevel];
  for (const [depth, array] of arrays.entries())
    places = places.flatMap((place) =>
      Array.from({ length: count(array, place, depth) }, (_, index) => placeOfRow(place, index)),
    );
  return places;
}

/** The indexes of the rows at a place, from 0, the outer one first. */
export function rowIndexesOf({ row, subrow }: Place): number[] {
  return [row, subrow].filter((position) => position > 0).map((position) => position - 1);
}
