import type { StoreOptions, StoredRecord } from 'mvschema';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { batchesOf } from '../../base/values/collections.js';
import { dialects } from '../../odm/query/dialect.js';
import { checkIdList } from '../../odm/stores/checks.js';
import { callSubroutine } from './call.js';
import { deleteQmRecord, writeRecords } from './changes.js';
import { storeTraitsFor } from './store-traits.js';
import { selectIdsForRequest } from './indexes/select-planned.js';
import { checkMissingWereDeleted, listIds } from './lists.js';
import { retryWhileLocked } from './locks.js';
import { settingsOf, type QmStoreOptions, type QmSettings } from './options.js';
import { isLockedByOther, readRecords, targetOf } from './records.js';
import type { QmStore } from './store-type.js';
import { openSessionPool, type TurnTask, type Turns } from './turns.js';
import { addWithConnectionSupport } from './with-connection.js';

// This many reads are sent at once. Between batches, other calls can use the session.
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
  const { onConnect } = options;
  const setUp = onConnect ? (lent: Turns) => onConnect(createStoreOnTurns(lent, settings)) : undefined;
  return createStoreOnTurns(await openSessionPool(settings, setUp), settings);
}

/**
 * Builds a store on the sessions of `turns`. It serves for `qmStore`, and for the stores that `withConnection` and
 * `onConnect` lend out.
 */
function createStoreOnTurns(turns: Turns, settings: QmSettings): QmStore {
  /** Runs a step that writes or deletes `records`, and retries it while another process has one of them locked. */
  async function runChange<TResult>(
    records: readonly { readonly file: string; readonly id: string }[],
    call: StoreOptions | undefined,
    step: TurnTask<TResult>,
  ): Promise<TResult> {
    checkIdList(records.map(({ id }) => id));
    // Calls that write the same record are queued by these names. Two spellings of one id, as in a NO.CASE file, get
    // different names, so only the database's lock keeps those calls apart.
    const names = records.map(({ file, id }) => JSON.stringify([file, id]));
    return retryWhileLocked(settings.lockTimeout, () => turns.take(call, step, names));
  }

  const readBatch = (name: string, ids: readonly string[], call?: StoreOptions): Promise<(StoredRecord | null)[]> =>
    turns.take(call, async ({ open }) => readRecords(await open(name), ids));

  /** Reads the records of ids that QM has listed, and skips those that have been deleted since. */
  async function* readListed(name: string, ids: readonly string[], call?: StoreOptions): AsyncGenerator<StoredRecord> {
    const missing: string[] = [];
    for (const batch of batchesOf(ids, batchSize)) {
      const records = await readBatch(name, batch, call);
      missing.push(...batch.filter((_, index) => records[index] === null));
      for (const record of records) {
        call?.signal?.throwIfAborted();
        if (record) yield record;
      }
    }
    if (missing.length > 0)
      await turns.take(call, async ({ open }) => checkMissingWereDeleted(await open(name), missing));
  }

  const store: QmStore = {
    delimiters: unicodeDelimiters,
    dialect: 'qm',
    limits: dialects.qm.limits,
    ...storeTraitsFor(settings.charset),

    async read(file, ids, call) {
      checkIdList(ids);
      // Even with no ids, a file that can't be opened is an error.
      const records = await readBatch(file, ids.slice(0, batchSize), call);
      for (const batch of batchesOf(ids.slice(batchSize), batchSize))
        records.push(...(await readBatch(file, batch, call)));
      return records;
    },

    write: (file, id, record, expectedVersion, call) =>
      runChange(
        [{ file, id }],
        call,
        async (turn) => (await writeRecords(turn, [{ file, id, record, expectedVersion }]))[0] as StoredRecord,
      ),

    writeAll: async (writes, call) =>
      runChange(writes, call, (turn) => writeRecords(turn, writes, { isTransaction: settings.transactions })),

    delete: (file, id, call) => runChange([{ file, id }], call, (turn) => deleteQmRecord(turn, file, id)),

    deleteVersion: (file, id, version, call) =>
      // The result is never null: for a missing record, the check of the version throws.
      runChange(
        [{ file, id }],
        call,
        async (turn) => (await deleteQmRecord(turn, file, id, { version })) as StoredRecord,
      ),

    async isLocked(file, id, call) {
      checkIdList([id]);
      return turns.take(call, async ({ open }) => {
        const target = await targetOf(await open(file), id);
        return target !== undefined && isLockedByOther(target);
      });
    },

    async select(request, call) {
      const { file, skip, limit, idsOnly } = request;
      const [ids, isDirectory] = await turns.take(call, async (turn) => {
        const opened = await turn.open(file);
        return [await selectIdsForRequest(turn, opened, request), opened.isDirectory] as const;
      });
      const page = ids.slice(skip, idsOnly ? undefined : skip + (limit ?? Infinity));
      // A directory file may list ids that can't be read, so its records are read even when only ids are wanted.
      if (idsOnly && !isDirectory)
        return { count: ids.length, records: page.map((_id) => ({ _id, __v: '', record: '' })) };
      const records: StoredRecord[] = [];
      for await (const stored of readListed(file, page, call))
        records.push(idsOnly ? { ...stored, record: '' } : stored);
      return { count: ids.length - page.length + records.length, records };
    },

    async *scan(file, call) {
      yield* readListed(file, await turns.take(call, async ({ open }) => listIds(await open(file))), call);
    },

    call: (name, args, call) => turns.take(call, (turn) => callSubroutine(turn, settings.charset, name, args)),

    close: turns.close,
  };
  return addWithConnectionSupport(store, (use) => turns.lend((lent) => use(createStoreOnTurns(lent, settings))));
}
