import type { RecordStore, StoredRecord } from 'mvschema';
import {
  idA,
  idB,
  expectVersionError,
  expectOneWinner,
  expectSame,
  expectStored,
  winnersOf,
  type Checks,
  type CheckContext,
} from './store-check.js';

/** How many times a race is run, since a store that does not lock may pass a single race by luck. */
const rounds = 20;

/** Returns a store on a second connection, or the same store if the option `secondConnection` was not given. */
const otherConnection = async (store: RecordStore, { secondConnection }: CheckContext): Promise<RecordStore> =>
  (await secondConnection?.(store)) ?? store;

/**
 * Has all the writers write one record at once, `times` times over, and expects one winner each time. The first round
 * creates the record, and later rounds change it.
 */
async function raceWrites(writers: readonly RecordStore[], file: string, times: number): Promise<void> {
  let version: string | null = null;
  for (let round = 0; round < times; round++) {
    const winner: StoredRecord = await expectOneWinner(
      writers.map((writer, index) => writer.write(file, idA, `writer ${index} in round ${round}`, version)),
    );
    for (const reader of new Set(writers)) await expectStored(reader, file, idA, winner);
    version = winner.__v;
  }
}

export const lockChecks: Checks = {
  'of writes at the same time, one wins': (store, { file }) => raceWrites([store, store, store, store], file, 2),

  async 'of writes through two connections, one wins'(store, setting) {
    if (setting.secondConnection)
      await raceWrites([store, await otherConnection(store, setting)], setting.file, rounds);
  },

  async 'of deleteVersion and a write at the same time, one wins'(store, setting) {
    if (!store.deleteVersion) return;
    const { file } = setting;
    const other = await otherConnection(store, setting);
    for (let round = 0; round < rounds; round++) {
      const { __v } = await store.write(file, idA, 'old', null);
      const deleting = store.deleteVersion(file, idA, __v).then(() => null);
      await expectStored(store, file, idA, await expectOneWinner([deleting, other.write(file, idA, 'new', __v)]));
      await store.delete(file, idA);
    }
  },

  async 'of two writeAll at the same time, at most one writes'(store, setting) {
    if (!store.writeAll) return;
    const { file } = setting;
    const other = await otherConnection(store, setting);
    let current = [await store.write(file, idA, 'old', null), await store.write(file, idB, 'old', null)];
    for (let round = 0; round < rounds; round++) {
      // The two writers list the records in opposite orders, which can deadlock a store that locks them as listed.
      const calls = [store, other].flatMap((writer, index) => {
        const record = `writer ${index} in round ${round}`;
        const writes = current.map(({ _id, __v }) => ({ file, id: _id, record, expectedVersion: __v }));
        return writer.writeAll?.(index === 0 ? writes : writes.reverse()) ?? [];
      });
      const winners = await winnersOf(calls);
      if (winners.length > 1) throw new Error('both went through');
      current = winners[0] ?? current;
      for (const stored of current) await expectStored(store, file, stored._id, stored);
    }
  },

  async 'no lock outlasts its call'(store, setting) {
    if (!store.isLocked && !setting.secondConnection) return;
    const { file } = setting;
    const other = await otherConnection(store, setting);

    /**
     * Throws if the record is still locked after the step that `after` names. A connection may not report its own
     * locks, so the other connection asks, and then writes the record to prove that the lock can be taken.
     */
    async function expectFree(after: string, id: string): Promise<void> {
      expectSame(`isLocked after ${after}`, await (other.isLocked?.(file, id) ?? false), false);
      const [found] = await other.read(file, [id]);
      await other.write(file, id, `after ${after}`, found?.__v ?? null);
    }

    await store.isLocked?.(file, idB);
    await expectFree('isLocked', idB);
    const { __v } = await store.write(file, idA, 'first', null);
    await expectFree('a write', idA);
    await expectVersionError(store.write(file, idA, 'second', __v), 'stale');
    await expectFree('a refused write', idA);
    if (store.deleteVersion) await expectVersionError(store.deleteVersion(file, idA, __v), 'stale');
    await expectFree('a refused deleteVersion', idA);
    const writes = [idA, idB].map((id) => ({ file, id, record: 'second', expectedVersion: null }));
    if (store.writeAll) await expectVersionError(store.writeAll(writes), 'exists');
    for (const id of [idA, idB]) await expectFree('a refused writeAll', id);
    await store.delete(file, idA);
    await store.delete(file, idA);
    await expectFree('deleting a missing record', idA);
  },

  async 'isLocked sees a lock that is held'(store, { file, whileLocked }) {
    if (!store.isLocked || !whileLocked) return;
    await store.write(file, idA, 'first', null);
    const seen: unknown[] = [];
    await whileLocked(file, idA, async () => {
      for (const id of [idA, idB]) seen.push(await store.isLocked?.(file, id));
    });
    expectSame('isLocked of the locked record and of another', seen, [true, false]);
  },
};
