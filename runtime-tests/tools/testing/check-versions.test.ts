import { RecordVersionError } from '../../../src/index.js';
import { testFaults } from '../../support/faulty-stores.js';
import { versionOf } from '../../support/stores.js';

const empty = 'an empty record is not a missing one';

testFaults([
  [
    'lets a new record replace an empty one',
    empty,
    (store) => ({
      async write(file, id, record, version) {
        const [old] = await store.read(file, [id]);
        return store.write(file, id, record, version === null && old?.record === '' ? old.__v : version);
      },
    }),
  ],
  [
    'brings back an empty record that was deleted',
    empty,
    (store) => {
      const emptyVersions = new Set<string | null>();
      return {
        async write(file, id, record, version) {
          const isGone = emptyVersions.has(version) && (await versionOf(store, file, id)) === null;
          const written = await store.write(file, id, record, isGone ? null : version);
          if (record === '') emptyVersions.add(written.__v);
          return written;
        },
      };
    },
  ],
  [
    'gives null for an empty record that it deletes',
    empty,
    (store) => ({ delete: (file, id) => store.delete(file, id).then((found) => (found?.record ? found : null)) }),
  ],
  [
    'passes over an unchanged record without checking its version',
    'a stale version writes nothing',
    (store) => ({
      async write(file, id, record, version) {
        const [old] = await store.read(file, [id]);
        return old?.record === record && version !== null ? old : store.write(file, id, record, version);
      },
    }),
  ],
  [
    'gives a wrong reason',
    'the reason was "stale", not "exists"',
    (store) => ({
      write: (filename, recordId, ...rest) =>
        store
          .write(filename, recordId, ...rest)
          .catch(() => Promise.reject(new RecordVersionError({ filename, recordId, reason: 'stale' }))),
    }),
  ],
  [
    'deletes whatever the version',
    'deleteVersion deletes that version',
    (store) => ({
      deleteVersion: async (file, id, version) =>
        store.deleteVersion(file, id, (await versionOf(store, file, id)) ?? version),
    }),
  ],
]);
