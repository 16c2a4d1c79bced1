import { isFields, propertyOf, type Fields, type ObjectField } from '../definition/field-tree.js';

/**
 * Lays a patch over a stored value. What is left out or `undefined` is kept, `null` empties, and an
 * array is taken whole. Anything of the wrong shape is passed on, for validation to refuse.
 */
export function mergePatch(field: ObjectField, stored: Fields, patch: unknown): unknown {
  if (!isFields(patch)) return patch;
  const merged = field.create();
  for (const child of field.children) {
    const { key } = child;
    const given = propertyOf(patch, key);
    const kept = stored[key];
    if (given === undefined) merged[key] = kept;
    else if (child.kind === 'object' && isFields(kept))
      merged[key] = given === null ? blankObject(child) : mergePatch(child, kept, given);
    else merged[key] = given ?? (child.kind === 'array' ? [] : null);
  }
  return merged;
}

/** A value with nothing in it: `null` for each scalar and `[]` for each array. */
export function blankObject({ children }: ObjectField): Fields {
  const blank: Fields = {};
  for (const child of children) {
    if (child.kind === 'object') blank[child.key] = blankObject(child);
    else blank[child.key] = child.kind === 'array' ? [] : null;
  }
  return blank;
}
