import { expect, test } from 'vitest';
import {
  RecordVersionError,
  memoryStore,
  unicodeDelimiters,
  type RecordStore,
  type SelectRequest,
  type StoredRecord,
} from '../../src/index.js';
import { checkStore } from '../../src/testing.js';

type Store = ReturnType<typeof memoryStore>;

const versionOf = async (store: Store, file: string, id: string): Promise<string | null> =>
  (await store.read(file, [id]))[0]?.__v ?? null;

async function select(
  store: Store,
  { file, skip, limit }: SelectRequest,
): Promise<{ count: number; records: StoredRecord[] }> {
  const all: StoredRecord[] = [];
  for await (const stored of store.scan(file)) all.push(stored);
  return {
    count: all.length,
    records: all.sort((a, b) => b._id.localeCompare(a._id)).slice(skip, limit && skip + limit),
  };
}

test('sound stores pass, and are left empty', async () => {
  const shared = memoryStore({}, { delimiters: unicodeDelimiters });
  await checkStore(() => memoryStore());
  await checkStore(() => Promise.resolve({ ...shared, select: (request: SelectRequest) => select(shared, request) }), {
    files: ['A', 'B'],
  });
  expect((await select(shared, { file: 'A', sentence: '', skip: 0, limit: undefined })).count).toBe(0);
});

test.each<[string, string, (store: Store) => Partial<RecordStore>]>([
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
])('a store that %s is rejected', async (_, rule, breakIt) => {
  const makeStore = (): RecordStore => {
    const store = memoryStore();
    return { ...store, ...breakIt(store) };
  };
  await expect(checkStore(makeStore)).rejects.toThrow(rule);
});
