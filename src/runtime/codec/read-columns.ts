import type { ArrayField, Fields } from '../../definition/field-tree.js';
import { textAt } from '../../base/record/cells.js';
import { checkRules } from '../validation/check-scalar.js';
import { isProblem, readText } from './cell.js';
import type { Reading } from './read.js';

/**
 * The quick way to read a flat association from a plain record: a column at a time, without splitting it.
 * It gives `undefined` at anything unusual, such as an issue to place, and the rows are then read one by one.
 */
export function readColumns({ cells, checksRules }: Reading, { item, scalars }: ArrayField): unknown[] | undefined {
  const rows: unknown[] = [];
  for (const field of scalars) {
    if (field.value > 0 || field.cipher !== undefined) return undefined;
    const text = textAt(cells, field.attribute, 0, 0);
    let start = text === '' ? 1 : 0;
    for (let index = 0; start <= text.length || index < rows.length; index++) {
      let end = text.indexOf(cells.format.vm, start);
      if (end < 0) end = text.length;
      const value = readText(field, text.slice(start, end));
      if (isProblem(value) || (checksRules === true && checkRules(field, value))) return undefined;
      start = end + 1;
      if (index === rows.length) {
        if (field !== scalars[0]) return undefined;
        rows.push(item.kind === 'object' ? item.create() : value);
      }
      if (item.kind === 'object') (rows[index] as Fields)[field.key] = value;
    }
  }
  return rows;
}
