import { expect, test } from 'vitest';
import { RecordLockedError, memoryStore, type RecordStore, type StoredRecord } from '../../../src/index.js';
import { checkVersion } from '../../../src/odm/stores/checks.js';
import { checkStore } from '../../../src/testing.js';
import { testFaults } from '../../support/faulty-stores.js';
import { versionOf } from '../../support/stores.js';

/** Writes whatever is there, as a database's own WRITE does. */
async function overwrite(store: RecordStore, file: string, id: string, record: string): Promise<StoredRecord> {
  return store
    .write(file, id, record, await versionOf(store, file, id))
    .catch(() => overwrite(store, file, id, record));
}

/** Makes connections to one database. Each takes its writes in turn, and does not wait for a lock. */
function database(locking: 'sound' | 'never' | 'kept after a refusal'): () => RecordStore {
  const store = memoryStore();
  const locks = new Map<string, unknown>();
  return () => {
    const owner = Symbol();
    let queue: Promise<unknown> = Promise.resolve();
    async function write(file: string, id: string, record: string, version: string | null): Promise<StoredRecord> {
      if ((locks.get(id) ?? owner) !== owner) throw new RecordLockedError({ filename: file, recordId: id });
      if (locking !== 'never') locks.set(id, owner);
      try {
        checkVersion(file, id, version, await versionOf(store, file, id));
        return await overwrite(store, file, id, record).finally(() => locks.delete(id));
      } finally {
        if (locking === 'sound') locks.delete(id);
      }
    }
    return {
      delimiters: store.delimiters,
      read: (file, ids) => store.read(file, ids),
      delete: (file, id) => store.delete(file, id).finally(() => locks.delete(id)),
      write(file, id, record, version) {
        const written = queue.then(() => write(file, id, record, version));
        queue = written.catch(() => undefined);
        return written;
      },
    };
  };
}

test('a store that answers a race with RecordLockedError passes', async () => {
  const connect = database('sound');
  await expect(checkStore(connect, { secondConnection: connect })).resolves.toBeUndefined();
});

test.each([
  ['never', 'of writes through two connections, one wins: 2 of 2 changes'],
  ['kept after a refusal', 'no lock outlasts its call: Record "mvschema.a" of MVSCHEMA.CHECK is locked'],
] as const)('only a second connection shows locking that is %s', async (locking, message) => {
  const connect = database(locking);
  await checkStore(connect);
  await expect(checkStore(connect, { secondConnection: connect })).rejects.toThrow(message);
});

testFaults([
  [
    'checks and deletes in two steps',
    'of deleteVersion and a write at the same time',
    (store) => ({
      async deleteVersion(file, id, version) {
        checkVersion(file, id, version, await versionOf(store, file, id));
        return (await store.delete(file, id)) ?? expect.unreachable();
      },
    }),
  ],
  [
    'checks all and writes all without a lock',
    'of two writeAll at the same time',
    (store) => ({
      async writeAll(writes) {
        for (const { file, id, expectedVersion } of writes)
          checkVersion(file, id, expectedVersion, await versionOf(store, file, id));
        return Promise.all(writes.map(({ file, id, record }) => overwrite(store, file, id, record)));
      },
    }),
  ],
  [
    'takes every record for a locked one',
    'isLocked after a write was true',
    (store) => ({ isLocked: async (file, id) => (await versionOf(store, file, id)) !== null }),
  ],
  ['never sees a lock', 'isLocked sees a lock that is held', () => ({}), { whileLocked: (_file, _id, run) => run() }],
]);
