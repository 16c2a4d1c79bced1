import type { RecordStore, RecordWrite, StoredRecord } from '../../../src/index.js';
import { testFaults } from '../../support/faulty-stores.js';

async function oneByOne(store: RecordStore, writes: readonly RecordWrite[]): Promise<StoredRecord[]> {
  const written: StoredRecord[] = [];
  for (const { file, id, record, expectedVersion } of writes)
    written.push(await store.write(file, id, record, expectedVersion));
  return written;
}

const sorted = (writes: readonly RecordWrite[]): RecordWrite[] => writes.toSorted((a, b) => a.id.localeCompare(b.id));

testFaults([
  ['writes as it checks', 'writeAll writes nothing', (store) => ({ writeAll: (writes) => oneByOne(store, writes) })],
  [
    'writes as it checks, in its own order',
    'writeAll writes nothing',
    (store) => ({ writeAll: (writes) => oneByOne(store, sorted(writes)) }),
  ],
  [
    'answers in its own order',
    'gives them in order',
    (store) => ({ writeAll: (writes) => store.writeAll(sorted(writes)) }),
  ],
  [
    'only says that it checks foreign keys',
    'expected a ForeignKeyValidationError',
    () => ({ checksForeignKeys: true }),
  ],
]);
