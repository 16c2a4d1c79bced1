import { describeValue, describeKind } from '../base/issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../base/issues/issue.js';
import type { Column, Field } from './field-tree.js';
import type { Place } from './place-type.js';

// Works out where a field is, in the record and in the value, from its declared path and a `Place`: the row and subrow
// that a walk is in. Both count from 1, and are 0 outside an array.

/** The declared path of a column. */
export type DeclaredPath = Pick<Column, 'attribute' | 'value' | 'subvalue'>;

export type { Place };

/** The place outside every array. Used with a field that is inside an array, it stands for all the rows. */
export const topLevel: Place = { row: 0, subrow: 0 };

/** Returns the place of item `index`, counted from 0, of an array that is at the given place. */
export function placeOfRow({ row }: Place, index: number): Place {
  return row === 0 ? { row: index + 1, subrow: 0 } : { row, subrow: index + 1 };
}

/**
 * The reverse of {@link placeOfRow}: returns the index of an item in the array at `parent`, or `undefined` if the item is
 * under another outer row.
 */
export function rowIndexIn(parent: Place, { row, subrow }: Place): number | undefined {
  if (parent.row === 0) return row - 1;
  return parent.row === row ? subrow - 1 : undefined;
}

/** Returns the `v` of `REC<a,v,s>` for a column's cell at `place`, or 0 if the cell is the whole attribute. */
export function valuePosition(column: DeclaredPath, place: Place): number {
  return column.value || place.row;
}

/** Returns the `s` of `REC<a,v,s>` for a column's cell at `place`, or 0 if the cell is not a subvalue. */
export function subvaluePosition(column: DeclaredPath, place: Place): number {
  return column.subvalue || (column.value === 0 ? place.subrow : place.row);
}

/** Returns the position in the record of a column's cell, such as `[7, 2]` for `REC<7,2>`. */
export function positionOf(column: DeclaredPath, place: Place = topLevel): number[] {
  return [column.attribute, valuePosition(column, place), subvaluePosition(column, place)].filter(Boolean);
}

/** Returns a `Map` key that identifies one field in one row. */
export const cellKey = ({ trail }: Field, { row, subrow }: Place): string => `${row}.${subrow}.${trail.join('.')}`;

/**
 * Drops each trailing `.1` from a dotted position, so that `7`, `7.1` and `7.1.1`, which start at the same cell, are
 * equal.
 */
export const withoutTrailingOnes = (position: string): string => position.replace(/(\.1)+$/, '');

/**
 * Returns the path of a field in a value, such as `['lines', 1, 'price']`. Where the place names no row, the index is
 * 0.
 */
export function issuePathOf({ trail }: Pick<Field, 'trail'>, { row, subrow }: Place): Issue['path'] {
  const rows = [row, subrow];
  return trail.map((key) => key ?? Math.max((rows.shift() ?? 0) - 1, 0));
}

/** Returns the path of a field, cut off at its outermost array: `['lines']` for the price in a row of `lines`. */
export function pathToOutermostArray({ trail }: Field): Issue['path'] {
  return trail.slice(0, [...trail, null].indexOf(null)).map(String);
}

/**
 * Makes the issue for a problem at a field. The message quotes `found` only for a scalar that is not encrypted, since
 * any other value might be or hold a secret.
 */
export function issueAt(field: Field, place: Place, problem: Problem, found?: unknown): Issue {
  const isScalar = field.kind === 'scalar';
  let shown: string | undefined;
  if (found !== undefined && isScalar && field.cipher === undefined) shown = describeValue(found);
  else if (problem.code === 'invalid_type') shown = describeKind(found);
  const position = isScalar && field.attribute > 0 ? positionOf(field, place).join('.') : undefined;
  return createIssue(problem, issuePathOf(field, place), position, shown);
}
