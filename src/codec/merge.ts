import { isFields, propertyOf, type Field, type Fields, type ObjectField } from '../definition/field-tree.js';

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
    else if (given === null) merged[key] = blankValue(child);
    else merged[key] = child.kind === 'object' && isFields(kept) ? mergePatch(child, kept, given) : given;
  }
  return merged;
}

/** A value with nothing in it: `null` for each scalar and `[]` for each array. */
export function blankObject(field: ObjectField): Fields {
  const blank = field.create();
  for (const child of field.children) blank[child.key] = blankValue(child);
  return blank;
}

function blankValue(field: Field): unknown {
  if (field.kind === 'object') return blankObject(field);
  return field.kind === 'array' ? [] : null;
}
