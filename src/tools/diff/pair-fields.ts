import { withoutTrailingOnes } from '../../definition/place.js';
import type { ColumnSnapshot, SchemaSnapshot } from './snapshot.js';

export const depthOf = ({ arrays = [] }: ColumnSnapshot): number => arrays.length;

/** A key that is the same for two columns only if they have the same path and the same depth. */
export const pathAndDepthKey = (column: ColumnSnapshot): string => `${column.path}/${depthOf(column)}`;

/** A key that is the same for two columns whose first cell is the same, such as a scalar at `3` and a list at `3`. */
export const firstCellKey = ({ path }: ColumnSnapshot): string => withoutTrailingOnes(path);

/**
 * Maps the name of each old field to its name in the new schema. Fields pair by name first. An old field that is left
 * then counts as renamed to a new field for which one of the `keys` functions gives the same key. A dropped field is
 * not in the map.
 */
export function mapOldToNewFieldNames(
  old: SchemaSnapshot,
  now: SchemaSnapshot,
  keys = [pathAndDepthKey],
): Map<string, string> {
  const pairs = new Map(
    Object.keys(old.fields).flatMap((name) => (Object.hasOwn(now.fields, name) ? [[name, name]] : [])),
  );
  const added = new Map(Object.entries(now.fields).filter(([name]) => !pairs.has(name)));
  // If several fields map one cell, a new field of the same type is preferred.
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
