import type { RecordStore } from 'mvschema';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { messageOf } from '../../base/issues/describe-value.js';
import { lockChecks } from './check-locks.js';
import { queryChecks } from './check-queries.js';
import { recordChecks } from './check-records.js';
import { signalChecks } from './check-signal.js';
import { versionChecks } from './check-versions.js';
import { writeChecks } from './check-writes.js';
import { allCheckIds, type CheckStoreOptions } from './store-check.js';

/**
 * Runs the contract of `RecordStore` against a store, under any test runner. It rejects with an
 * `AggregateError` that lists each broken rule. It uses two files that must be empty, and empties them again.
 * It asks for a store once for each rule and closes none, so `makeStore` may give the same one every time.
 *
 * @example
 * ```ts
 * import { memoryStore } from 'mvschema';
 * import { checkStore } from 'mvschema/testing';
 *
 * await checkStore(() => memoryStore());
 * ```
 */
export async function checkStore(
  makeStore: () => RecordStore | PromiseLike<RecordStore>,
  options: CheckStoreOptions = {},
): Promise<void> {
  checkOptionNames(options, ['files', 'secondConnection', 'whileLocked', 'abortable']);
  const { files = ['MVSCHEMA.CHECK', 'MVSCHEMA.OTHER'], ...rest } = options;
  const checks = [recordChecks, versionChecks, writeChecks, lockChecks, queryChecks, signalChecks];
  const failures: Error[] = [];
  for (const [rule, check] of checks.flatMap((group) => Object.entries(group))) {
    const store = await makeStore();
    try {
      try {
        await check(store, { ...rest, file: files[0], otherFile: files[1] });
      } finally {
        for (const file of files) for (const id of allCheckIds) await store.delete(file, id);
      }
    } catch (cause) {
      failures.push(new Error(`${rule}: ${messageOf(cause)}`, { cause }));
    }
  }
  if (failures.length > 0) {
    throw new AggregateError(
      failures,
      `The store breaks the RecordStore contract:\n${failures.map(({ message }) => `- ${message}`).join('\n')}`,
    );
  }
}
