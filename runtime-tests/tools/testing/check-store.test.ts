import { expect, test } from 'vitest';
import { RecordVersionError, memoryStore, unicodeDelimiters, type RecordStore } from '../../../src/index.js';
import { checkStore } from '../../../src/testing.js';
import { select, testFaults } from '../../support/faulty-stores.js';
import { versionOf } from '../../support/stores.js';

test('sound stores pass, and are left empty', async () => {
  const shared = memoryStore({}, { delimiters: unicodeDelimiters });
  await checkStore(() => memoryStore());
  await checkStore(() => Promise.resolve<RecordStore>({ ...shared, select: (request) => select(shared, request) }), {
    files: ['A', 'B'],
  });
  expect((await select(shared, { file: 'A', sentence: '', skip: 0, limit: undefined })).count).toBe(0);
});

test('a store with only the required methods passes, though it ignores the last argument and gives no reason', async () => {
  const store = memoryStore();
  const plain: RecordStore = {
    delimiters: store.delimiters,
    read: (file, ids) => store.read(file, ids),
    write: (filename, recordId, record, version) =>
      store
        .write(filename, recordId, record, version)
        .catch(() => Promise.reject(new RecordVersionError({ filename, recordId }))),
    delete: (file, id) => store.delete(file, id),
  };
  await expect(checkStore(() => plain, { secondConnection: () => ({ ...plain }) })).resolves.toBeUndefined();
});

test('a misspelt option is refused, since its checks would not run', async () => {
  const options = { files: undefined, second: memoryStore };
  await expect(checkStore(memoryStore, options)).rejects.toThrow("Option 'second' is unknown");
});

testFaults([
  [
    'ignores versions',
    'a stale version',
    (store) => ({ write: async (file, id, record) => store.write(file, id, record, await versionOf(store, file, id)) }),
  ],
  [
    'lets a new record replace one',
    'a new record does not',
    (store) => ({
      write: async (file, id, record, version) =>
        store.write(file, id, record, version ?? (await versionOf(store, file, id))),
    }),
  ],
  [
    'checks and writes in two steps',
    'at the same time',
    (store) => {
      let queue = Promise.resolve();
      return {
        async write(file, id, record, version) {
          if ((await versionOf(store, file, id)) !== version)
            throw new RecordVersionError({ filename: file, recordId: id });
          const written = queue.then(async () => store.write(file, id, record, await versionOf(store, file, id)));
          queue = written.then(() => undefined);
          return written;
        },
      };
    },
  ],
  [
    'throws another error',
    'expected a RecordVersionError',
    (store) => ({ write: (...given) => store.write(...given).catch(() => Promise.reject(new Error('locked'))) }),
  ],
  [
    'trims trailing marks',
    'reads back exactly',
    (store) => ({ write: (file, id, record, version) => store.write(file, id, record.replace(/\xfe+$/, ''), version) }),
  ],
  [
    'takes an empty record for none',
    'reads back exactly',
    (store) => ({
      read: async (file, ids) => (await store.read(file, ids)).map((found) => (found?.record ? found : null)),
    }),
  ],
  [
    'leaves out missing records',
    'one result for each id',
    (store) => ({ read: async (file, ids) => (await store.read(file, ids)).filter(Boolean) }),
  ],
  [
    'has one file',
    'kept apart',
    (store) => ({
      read: (_, ids) => store.read('F', ids),
      write: (_, ...given) => store.write('F', ...given),
      delete: (_, id) => store.delete('F', id),
    }),
  ],
  [
    'does not delete',
    'delete gives',
    (store) => ({ delete: async (file, id) => (await store.read(file, [id]))[0] ?? null }),
  ],
  [
    'scans twice',
    'each record once',
    (store) => ({
      async *scan(file) {
        for await (const stored of store.scan(file)) yield* [stored, stored];
      },
    }),
  ],
  ['ignores skip', 'honours skip', (store) => ({ select: (request) => select(store, { ...request, skip: 0 }) })],
]);
