import { isDataObject, readDataProperty } from '../../base/values/data.js';
import { blankValue, type Field, type Fields } from '../../definition/field-tree.js';
import { copyArray, copyValue, type ValidationRun } from './copy-value.js';

/**
 * A value as it was read from a record. `isSound` says that reading found no issue in it, so the parts that a patch
 * leaves unchanged need not be checked again.
 */
export interface StoredValue {
  readonly value: Fields;
  readonly isSound: boolean;
}

/**
 * The quick pass of validation for a patch that is laid over a stored value. Returns the merged value: a field that is
 * left out or `undefined` keeps its stored value, `null` empties it, and an array replaces the stored array whole.
 */
export function mergePatchOverStored(
  run: ValidationRun,
  field: Field,
  patch: unknown,
  stored: unknown,
  isSound: boolean,
): unknown {
  if (isSound && patch === stored) return stored;
  if (isSound && field.kind === 'array' && Array.isArray(patch))
    return copyArray(run, field, patch, stored as unknown[]);
  if (field.kind !== 'object' || !isDataObject(patch)) return copyValue(run, field, patch);
  const copy = field.create();
  let index = 0;
  for (const key in stored as Fields) {
    const child = field.children[index++];
    if (child === undefined) break;
    const kept = (stored as Fields)[key];
    const given = readDataProperty(patch, key);
    copy[key] =
      isSound && given === kept
        ? kept
        : mergePatchOverStored(run, child, given === undefined ? kept : (given ?? blankValue(child)), kept, isSound);
  }
  return copy;
}
