import { refuse } from '../base/issues/errors.js';
import { dottedNameOf } from './compile-scalar.js';
import { arrayDepthOf, hiddenColumnsOf, scalarsOf, type ArrayField, type Column, type Field } from './field-tree.js';
import { positionOf } from './place.js';
import type { HiddenColumn } from './source.js';

/** Whether `trail` begins with the keys of `start`, so that its field is the one at `start` or is inside it. */
export const trailStartsWith = (trail: Field['trail'], start: Field['trail']): boolean =>
  start.every((key, index) => trail[index] === key);

/** Returns a key that is equal for columns with exactly the same cells: the same path, inside equally many arrays. */
export const columnCellsKey = (column: Omit<Column, 'shared'>): string =>
  `${positionOf(column).join('.')}/${arrayDepthOf(column.trail)}`;

/**
 * Compiles an array whose items are `item`. `leftOut` has the columns that `pick` and `omit` removed from the schema;
 * those that were inside this array's rows become its `hidden` columns.
 */
export function compileArray(item: Field, leftOut: readonly HiddenColumn[]): ArrayField {
  const trail = item.trail.slice(0, -1);
  const scalars = scalarsOf(item);
  if (scalars.length === 0) refuse(`Field '${dottedNameOf(trail)}' is an array of nothing. Give its items a field.`);

  const inRows = leftOut.filter((column) => trailStartsWith(column.trail, item.trail));
  const hidden: Column[] = [...hiddenColumnsOf(item)];
  // A column that was left out is not hidden if a remaining field maps the same cells. Nor is it listed twice.
  const known = new Set([...scalars, ...hidden].map(columnCellsKey));
  for (const column of inRows) {
    if (!known.has(columnCellsKey(column))) hidden.push({ ...column, shared: false });
    known.add(columnCellsKey(column));
  }

  const depth = arrayDepthOf(item.trail);
  const isKey = (column: Omit<Column, 'shared'>): boolean => column.isRowKey && arrayDepthOf(column.trail) === depth;
  // If any `rowKey` column was left out, the rest of the key can't identify a row, so the array has no key.
  const keys = inRows.some(isKey) ? [] : scalars.filter(isKey);
  const isFlat =
    hidden.length === 0 && (item.kind === 'object' ? item.children : [item]).every(({ kind }) => kind === 'scalar');
  const columns = [...scalars, ...hidden];
  const ids = item.kind === 'scalar' ? undefined : item.ids;
  return { kind: 'array', key: item.key, trail, item, scalars, hidden, columns, isFlat, keys, ids };
}
