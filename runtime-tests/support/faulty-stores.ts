import { expect, test } from 'vitest';
import { memoryStore, type RecordStore, type SelectRequest, type SelectResult } from '../../src/index.js';
import { checkStore, type CheckStoreOptions } from '../../src/testing.js';
import { collectRecords } from '../../src/tools/testing/store-check.js';
import { full, type FullStore } from './stores.js';

/** What a store does wrong, part of the message that must report it, and the methods that do it. */
type Fault = [string, string, (store: FullStore) => Partial<RecordStore>, CheckStoreOptions?];

/** A memory store with some methods replaced. */
export function alteredStore(alter: Fault[2]): RecordStore {
  const store = full(memoryStore());
  return { ...store, ...alter(store) };
}

export function testFaults(faults: Fault[]): void {
  for (const [fault, message, alter, options] of faults) {
    test(`a store that ${fault} is rejected`, async () => {
      await expect(checkStore(() => alteredStore(alter), options)).rejects.toThrow(message);
    });
  }
}

/** Every record in descending order of id, whatever the sentence. */
export async function select(store: Pick<FullStore, 'scan'>, request: SelectRequest): Promise<SelectResult> {
  const { file, skip, limit } = request;
  const all = (await collectRecords(store.scan(file))).sort((a, b) => b._id.localeCompare(a._id));
  return { count: all.length, records: all.slice(skip, limit && skip + limit) };
}
