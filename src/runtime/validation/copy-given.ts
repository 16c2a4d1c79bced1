import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { Field, Fields } from '../../definition/field-tree.js';

/**
 * Copies only the fields that a patch gives, and fills nothing in. It walks nested objects itself, and calls `copyPart`
 * for each scalar, each array and anything of the wrong shape.
 */
export function copyGivenFields(
  field: Field,
  given: unknown,
  copyPart: (field: Field, given: unknown) => unknown,
): unknown {
  if (field.kind !== 'object' || !isDataObject(given)) return copyPart(field, given);
  const copy: Fields = {};
  for (const child of field.children) {
    const value = readDataProperty(given, child.key);
    if (value !== undefined) copy[child.key] = copyGivenFields(child, value, copyPart);
  }
  return copy;
}
