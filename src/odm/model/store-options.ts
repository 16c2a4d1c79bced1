import { refuse } from '../../base/issues/errors.js';
import type { RecordStore, StoreOptions } from '../stores/record-store.js';

export const storeOptionNames = ['signal', 'context'];
export const saveOptionNames = ['clear', 'changesOnly', ...storeOptionNames];
export const updateOptionNames = ['version', ...saveOptionNames];

/** The last argument for a store, if a model's call has anything to pass on. A call that is aborted already goes no further. */
export function passedOn({ signal, context }: StoreOptions): [] | [StoreOptions] {
  signal?.throwIfAborted();
  return signal === undefined && context === undefined ? [] : [{ signal, context }];
}

/** Refuses, by name, what a store can't do. Nothing weaker is tried in its place. */
export function needs<TMethod extends 'deleteVersion' | 'writeAll' | 'isLocked'>(
  store: RecordStore,
  method: TMethod,
  purpose: string,
): asserts store is RecordStore & Required<Pick<RecordStore, TMethod>> {
  if (typeof store[method] !== 'function') refuse(`This store has no ${method}, which ${purpose} needs.`);
}

/** As a callback, a method is given an array's index after the id, or a set's member again. Neither is an option. */
export function optionsBeside<TOptions extends object>(
  id: unknown,
  given: TOptions | number | null | undefined,
): Partial<TOptions> {
  return given === undefined || given === null || typeof given === 'number' || given === id ? {} : given;
}
