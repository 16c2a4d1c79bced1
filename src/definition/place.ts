import { describeValue, describeKind } from '../base/issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../base/issues/issue.js';
import type { Column, Field } from './field-tree.js';
import type { Place } from './place-type.js';

/** The declared path of a column. */
export type Path = Pick<Column, 'attribute' | 'value' | 'subvalue'>;

export type { Place };

/** Outside every array. For a field that is inside one, it stands for the whole column. */
export const topLevel: Place = { row: 0, subrow: 0 };

/** The place of an item of the array at `place`. `index` is JavaScript's, from 0. */
export function rowOf({ row }: Place, index: number): Place {
  return row === 0 ? { row: index + 1, subrow: 0 } : { row, subrow: index + 1 };
}

/** The index of the item at `place`, if it is an item of the array at `parent`. */
export function indexIn(parent: Place, { row, subrow }: Place): number | undefined {
  if (parent.row === 0) return row - 1;
  return parent.row === row ? subrow - 1 : undefined;
}

/** The value that holds a column's cell, or 0 for the whole attribute. */
export function valuePosition(column: Path, place: Place): number {
  return column.value || place.row;
}

/** The subvalue that holds a column's cell, or 0 for the whole value. */
export function subvaluePosition(column: Path, place: Place): number {
  return column.subvalue || (column.value === 0 ? place.subrow : place.row);
}

/** The positions of a cell, such as `[7, 2]`. */
export function positionOf(column: Path, place: Place = topLevel): number[] {
  return [column.attribute, valuePosition(column, place), subvaluePosition(column, place)].filter(Boolean);
}

/** A key for a map, which stands for one field at one place. */
export const cellKey = ({ trail }: Field, { row, subrow }: Place): string => `${row}.${subrow}.${trail.join('.')}`;

/** A dotted position without its trailing ones, so that `7`, `7.1` and `7.1.1`, which start at one cell, are equal. */
export const firstCellAt = (position: string): string => position.replace(/(\.1)+$/, '');

/** The place of a field in a value, such as `['lines', 1, 'price']`. A whole column is at its first row. */
export function pathOf({ trail }: Pick<Field, 'trail'>, { row, subrow }: Place): Issue['path'] {
  const rows = [row, subrow];
  return trail.map((key) => key ?? Math.max((rows.shift() ?? 0) - 1, 0));
}

/** The path of a field or, if it is in an array, of the outermost one. */
export function outerPathOf({ trail }: Field): Issue['path'] {
  return trail.slice(0, [...trail, null].indexOf(null)).map(String);
}

/** Places a problem at a field. Only a plain scalar's value is quoted, since any other might be or hold a secret. */
export function issueAt(field: Field, place: Place, problem: Problem, found?: unknown): Issue {
  const isScalar = field.kind === 'scalar';
  let shown: string | undefined;
  if (found !== undefined && isScalar && field.cipher === undefined) shown = describeValue(found);
  else if (problem.code === 'invalid_type') shown = describeKind(found);
  const position = isScalar && field.attribute > 0 ? positionOf(field, place).join('.') : undefined;
  return createIssue(problem, pathOf(field, place), position, shown);
}
