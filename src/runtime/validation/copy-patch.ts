import { isData, propertyOf } from '../../base/values/data.js';
import { blankValue, type Field, type Fields } from '../../definition/field-tree.js';
import { copyArray, copyValue, type Run } from './copy-value.js';

/** A value as it was read. If it is known to be sound, what a patch leaves as it was needs no second look. */
export interface StoredValue {
  readonly value: Fields;
  readonly isSound: boolean;
}

/**
 * The quick pass for a patch that is laid over a stored value. What is left out or `undefined`
 * is kept, `null` empties, and an array is taken whole.
 */
export function copyMerged(run: Run, field: Field, patch: unknown, stored: unknown, isSound: boolean): unknown {
  if (isSound && patch === stored) return stored;
  if (isSound && field.kind === 'array' && Array.isArray(patch))
    return copyArray(run, field, patch, stored as unknown[]);
  if (field.kind !== 'object' || !isData(patch)) return copyValue(run, field, patch);
  const copy = field.create();
  let index = 0;
  for (const key in stored as Fields) {
    const child = field.children[index++];
    if (child === undefined) break;
    const kept = (stored as Fields)[key];
    const given = propertyOf(patch, key);
    copy[key] =
      isSound && given === kept
        ? kept
        : copyMerged(run, child, given === undefined ? kept : (given ?? blankValue(child)), kept, isSound);
  }
  return copy;
}
