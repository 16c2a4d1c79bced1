import { firstCellAt } from '../../definition/place.js';
import type { ColumnSnapshot, SchemaSnapshot } from './snapshot.js';

export const depthOf = ({ arrays = [] }: ColumnSnapshot): number => arrays.length;

/** Equal for columns that have the very same cells. */
export const cellsOf = (column: ColumnSnapshot): string => `${column.path}/${depthOf(column)}`;

/** Equal for columns that start in the same cell, whatever their shapes. */
export const firstCellOf = ({ path }: ColumnSnapshot): string => firstCellAt(path);

/** For each old field that the new schema still has, its name there: the same, or another with the same key. */
export function pairFields(old: SchemaSnapshot, now: SchemaSnapshot, keys = [cellsOf]): Map<string, string> {
  const pairs = new Map(
    Object.keys(old.fields).flatMap((name) => (Object.hasOwn(now.fields, name) ? [[name, name]] : [])),
  );
  const added = new Map(Object.entries(now.fields).filter(([name]) => !pairs.has(name)));
  // Where several fields map one cell, those of one type pair first.
  for (const [keyOf, needsType] of keys.flatMap((key) => [[key, true] as const, [key, false] as const])) {
    for (const [name, field] of Object.entries(old.fields)) {
      if (pairs.has(name)) continue;
      const [renamed] =
        [...added].find(([, other]) => keyOf(other) === keyOf(field) && (!needsType || other.type === field.type)) ??
        [];
      if (renamed !== undefined && added.delete(renamed)) pairs.set(name, renamed);
    }
  }
  return pairs;
}
