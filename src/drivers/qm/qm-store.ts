import type { RecordStore, StoreOptions, StoredRecord } from 'mvschema';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { dialects } from '../../odm/query/dialect.js';
import { checkIdList } from '../../odm/stores/checks.js';
import { deleteRecord, writeRecords } from './changes.js';
import { checkGone, listIds, selectIds } from './lists.js';
import { waitingForLocks } from './locks.js';
import { settingsOf, type QmStoreOptions } from './options.js';
import { isLockedByOther, readRecord, targetOf } from './records.js';
import { openTurns, type Step } from './turns.js';

/** A store on a QM database. It has every optional method of a `RecordStore`. */
export interface QmStore
  extends
    Omit<RecordStore, 'select' | 'scan' | 'deleteVersion' | 'writeAll' | 'isLocked'>,
    Required<Pick<RecordStore, 'select' | 'scan' | 'deleteVersion' | 'writeAll' | 'isLocked'>> {
  /** Ends the connection. Await the other calls first: one that still needs it rejects with `StoreError`. */
  close(): Promise<void>;
}

// Records are read one by one. After this many, other calls get their turn.
const batchSize = 100;

/**
 * Connects to OpenQM or ScarletDME, by pipe or by TCP. Records have `unicodeDelimiters`, and a version is a
 * hash of the bytes. A write checks it under the database's own record lock, so it respects BASIC programs.
 *
 * @example
 * ```js
 * import { qmStore } from 'mvschema/qm';
 *
 * const store = await qmStore({ command: '/usr/qmsys/bin/qm', account: 'SHOP' });
 * const [order] = await store.read('ORDERS', ['1001']);
 * await store.close();
 * ```
 */
export async function qmStore(options: QmStoreOptions): Promise<QmStore> {
  const settings = settingsOf(options);
  const turns = await openTurns(settings);

  async function change<TResult>(ids: string[], call: StoreOptions | undefined, step: Step<TResult>): Promise<TResult> {
    checkIdList(ids);
    return waitingForLocks(turns, settings.lockTimeout, call, step);
  }

  /** Reads the batch of `ids` that begins at `start`. */
  const readBatch = (
    name: string,
    ids: readonly string[],
    start: number,
    call?: StoreOptions,
  ): Promise<(StoredRecord | null)[]> =>
    turns.take(call, async ({ open }) => {
      const file = await open(name);
      const records: (StoredRecord | null)[] = [];
      for (const id of ids.slice(start, start + batchSize)) records.push(await readRecord(file, id));
      return records;
    });

  async function* readListed(name: string, ids: readonly string[], call?: StoreOptions): AsyncGenerator<StoredRecord> {
    const missing: string[] = [];
    for (let start = 0; start < ids.length; start += batchSize) {
      const records = await readBatch(name, ids, start, call);
      missing.push(...ids.slice(start, start + batchSize).filter((_, index) => records[index] === null));
      for (const record of records) {
        call?.signal?.throwIfAborted();
        if (record) yield record;
      }
    }
    if (missing.length > 0) await turns.take(call, async ({ open }) => checkGone(await open(name), missing));
  }

  return {
    delimiters: unicodeDelimiters,
    dialect: 'qm',
    limits: dialects.qm.limits,

    async read(file, ids, call) {
      checkIdList(ids);
      const records = await readBatch(file, ids, 0, call);
      while (records.length < ids.length) records.push(...(await readBatch(file, ids, records.length, call)));
      return records;
    },

    write: (file, id, record, expectedVersion, call) =>
      change(
        [id],
        call,
        async (turn) => (await writeRecords(turn, [{ file, id, record, expectedVersion }]))[0] as StoredRecord,
      ),

    writeAll: async (writes, call) =>
      change(
        writes.map(({ id }) => id),
        call,
        (turn) => writeRecords(turn, writes),
      ),

    delete: (file, id, call) => change([id], call, (turn) => deleteRecord(turn, file, id)),

    deleteVersion: (file, id, version, call) =>
      // Without a record, the check of the version throws.
      change([id], call, async (turn) => (await deleteRecord(turn, file, id, { version })) as StoredRecord),

    async isLocked(file, id, call) {
      checkIdList([id]);
      return turns.take(call, async ({ open }) => {
        const target = await targetOf(await open(file), id);
        return target !== undefined && isLockedByOther(target);
      });
    },

    async select({ file, sentence, skip, limit }, call) {
      const ids = await turns.take(call, async ({ open }) => selectIds(await open(file), sentence));
      const page = ids.slice(skip, skip + (limit ?? Infinity));
      const records: StoredRecord[] = [];
      for await (const record of readListed(file, page, call)) records.push(record);
      return { count: ids.length - page.length + records.length, records };
    },

    async *scan(file, call) {
      yield* readListed(file, await turns.take(call, async ({ open }) => listIds(await open(file))), call);
    },

    close: turns.close,
  };
}
