import type { RecordStore, StoreOptions } from 'mvschema';
import {
  idA,
  collectRecords,
  describeOutcome,
  expectStored,
  outcomeOf,
  sentenceInDialectOf,
  type Checks,
} from './store-check.js';

const methods = ['read', 'write', 'delete', 'select', 'scan', 'deleteVersion', 'writeAll', 'isLocked'] as const;

/**
 * Returns, for each method of a store, a function that calls it with `options`. The calls use one record, which must be
 * stored at `version`. The function for a method that the store lacks returns `undefined`.
 */
function callsByMethod(
  store: RecordStore,
  file: string,
  version: string,
  options: StoreOptions,
): Record<(typeof methods)[number], () => Promise<unknown> | undefined> {
  const sentence = sentenceInDialectOf(store, file, 'by.dsnd @ID');
  return {
    read: () => store.read(file, [idA], options),
    write: () => store.write(file, idA, 'new', version, options),
    delete: () => store.delete(file, idA, options),
    select: () => store.select?.({ file, sentence, skip: 0, limit: undefined }, options),
    scan: () => store.scan && collectRecords(store.scan(file, options)),
    deleteVersion: () => store.deleteVersion?.(file, idA, version, options),
    writeAll: () => store.writeAll?.([{ file, id: idA, record: 'new', expectedVersion: version }], options),
    isLocked: () => store.isLocked?.(file, idA, options),
  };
}

export const signalChecks: Checks = {
  async "an aborted call rejects with the signal's reason, and changes nothing"(store, { file, abortable }) {
    const reason = new Error('aborted by checkStore');
    const controller = new AbortController();
    controller.abort(reason);
    for (const method of methods.filter((name) => store[name] !== undefined)) {
      const before = await store.write(file, idA, 'old', null);
      const call = callsByMethod(store, file, before.__v, { signal: controller.signal })[method];
      const outcome = await outcomeOf(async () => call());
      // Only a store that is said to be `abortable` must reject. Any store that rejects must give the signal's reason.
      const breaksRule = outcome.status === 'rejected' ? outcome.reason !== reason : abortable;
      if (breaksRule) throw new Error(`expected ${method} to reject with the reason, but: ${describeOutcome(outcome)}`);
      if (outcome.status === 'rejected') await expectStored(store, file, idA, before);
      await store.delete(file, idA);
    }
  },
};
