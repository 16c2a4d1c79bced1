import type { RecordStore, StoreOptions, StoredRecord } from 'mvschema';
import { unicodeDelimiters } from '../../base/record/delimiters.js';
import { batchesOf } from '../../base/values/collections.js';
import { dialects, habitsKey, type Habits } from '../../odm/query/dialect.js';
import { checkIdList } from '../../odm/stores/checks.js';
import { callSubroutine } from './call.js';
import { deleteRecord, writeRecords } from './changes.js';
import { selectRequested } from './indexes/select-planned.js';
import { checkGone, listIds } from './lists.js';
import { waitingForLocks } from './locks.js';
import { settingsOf, type QmStoreOptions } from './options.js';
import { isLockedByOther, readRecords, targetOf } from './records.js';
import { openTurns, type Step } from './turns.js';

/** A store on a QM database. It has every optional method of a `RecordStore`. */
export interface QmStore
  extends
    Omit<RecordStore, 'select' | 'scan' | 'deleteVersion' | 'writeAll' | 'isLocked'>,
    Required<Pick<RecordStore, 'select' | 'scan' | 'deleteVersion' | 'writeAll' | 'isLocked'>> {
  /** Calls a catalogued subroutine once, and gives every argument back. `subroutine` makes a typed function of it. */
  call(name: string, args: readonly string[], options?: StoreOptions): Promise<string[]>;
  /** Ends the connection. Await the other calls first: one that still needs it rejects with `StoreError`. */
  close(): Promise<void>;
}

// So many reads are sent at once, and then other calls get their turn.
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

  const readBatch = (name: string, ids: readonly string[], call?: StoreOptions): Promise<(StoredRecord | null)[]> =>
    turns.take(call, async ({ open }) => readRecords(await open(name), ids));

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
    if (missing.length > 0) await turns.take(call, async ({ open }) => checkGone(await open(name), missing));
  }

  return {
    delimiters: unicodeDelimiters,
    dialect: 'qm',
    limits: dialects.qm.limits,
    ...{ [habitsKey]: { takesPlans: true } satisfies Habits },

    async read(file, ids, call) {
      checkIdList(ids);
      // Even with no ids, a file that can't be opened is an error.
      const records = await readBatch(file, ids.slice(0, batchSize), call);
      for (const batch of batchesOf(ids.slice(batchSize), batchSize))
        records.push(...(await readBatch(file, batch, call)));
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

    async select(request, call) {
      const { file, skip, limit, idsOnly } = request;
      const [ids, isDirectory] = await turns.take(call, async (turn) => {
        const opened = await turn.open(file);
        return [await selectRequested(turn, opened, request), opened.isDirectory] as const;
      });
      const page = ids.slice(skip, idsOnly ? undefined : skip + (limit ?? Infinity));
      // A directory file may list what can't be read, which only a read shows.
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
}
