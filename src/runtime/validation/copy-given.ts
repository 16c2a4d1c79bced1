import { isData, propertyOf } from '../../base/values/data.js';
import type { Field, Fields } from '../../definition/field-tree.js';

/** A copy of what a patch gives outside arrays, with nothing filled in. `copyPart` copies each scalar and array. */
export function copyGiven(field: Field, given: unknown, copyPart: (field: Field, given: unknown) => unknown): unknown {
  if (field.kind !== 'object' || !isData(given)) return copyPart(field, given);
  const copy: Fields = {};
  for (const child of field.children) {
    const value = propertyOf(given, child.key);
    if (value !== undefined) copy[child.key] = copyGiven(child, value, copyPart);
  }
  return copy;
}
