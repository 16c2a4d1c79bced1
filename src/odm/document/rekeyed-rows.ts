import type { ArrayField } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import type { ArrayChange, OpenRows } from '../../runtime/codec/revision.js';
import { isTelling } from '../../runtime/codec/rows/by-content.js';
import { keyOf } from '../../runtime/codec/rows/by-key.js';

/** What a row has besides its key, or `''` if that is nothing. */
function restOf(field: ArrayField, row: unknown): string {
  const cells: unknown[] = [];
  visitScalars(field.item, row, topLevel, (column, value) => field.keys.includes(column) || cells.push(value));
  return cells.some(isTelling) ? JSON.stringify(cells) : '';
}

/**
 * A row's key is gone, and another object has all the rest of it, as `{ ...row, sku }` has. Then keys have been edited,
 * and say nothing of the rows that have changed. This gives those rows.
 */
export function findRekeyedRows({ field, before, after }: ArrayChange, open: OpenRows): OpenRows | undefined {
  const changed = (indexes: readonly number[], rows: readonly unknown[], others: readonly unknown[]): number[] => {
    const texts = new Set(others.map((row) => JSON.stringify(row)));
    return indexes.filter((index) => !texts.has(JSON.stringify(rows[index])));
  };
  const [stored, given] = [changed(open.stored, before, after), changed(open.given, after, before)];
  const keys = new Set(given.map((index) => keyOf(field, after[index])));
  const rests = new Set(given.map((index) => restOf(field, after[index])));
  rests.delete('');
  const isRekeyed = (row: unknown): boolean => !keys.has(keyOf(field, row)) && rests.has(restOf(field, row));
  return stored.some((index) => isRekeyed(before[index])) ? { stored, given } : undefined;
}
