import { refuse } from '../../base/issues/errors.js';
import type { RecordStore, StoreOptions } from '../stores/record-store.js';

export const storeOptionNames = ['signal', 'context'];
export const saveOptionNames = ['clear', 'changesOnly', ...storeOptionNames];
export const updateOptionNames = ['version', ...saveOptionNames];

/**
 * Returns the options to spread as the last argument of a store's method: `[{ signal, context }]`, or `[]` if the call
 * has neither. Throws if `signal` is already aborted.
 */
export function optionsForStore({ signal, context }: StoreOptions): [] | [StoreOptions] {
  signal?.throwIfAborted();
  return signal === undefined && context === undefined ? [] : [{ signal, context }];
}

/**
 * Throws if the store lacks an optional method. `purpose` is the feature that needs the method, for the message. There
 * is no fallback, since a fallback would not be as safe.
 */
export function requireStoreMethod<TMethod extends 'deleteVersion' | 'writeAll' | 'isLocked'>(
  store: RecordStore,
  method: TMethod,
  purpose: string,
): asserts store is RecordStore & Required<Pick<RecordStore, TMethod>> {
  if (typeof store[method] !== 'function') refuse(`This store has no ${method}, which ${purpose} needs.`);
}

/**
 * Returns a method's second argument as its options, or `{}` if that argument is not meant as options.
 * `ids.map(Order.findById)` passes an index there, and `set.forEach(Order.deleteById)` passes the id again.
 */
export function optionsFromSecondArgument<TOptions extends object>(
  id: unknown,
  given: TOptions | number | null | undefined,
): Partial<TOptions> {
  return given === undefined || given === null || typeof given === 'number' || given === id ? {} : given;
}
