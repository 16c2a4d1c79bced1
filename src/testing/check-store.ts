import type { RecordStore, StoredRecord } from 'mvschema';
import { messageOf } from '../issues/describe-value.js';
import { RecordVersionError } from '../issues/errors.js';
import { markPattern } from '../record/delimiters.js';

type Check = (store: RecordStore, file: string, otherFile: string) => Promise<void>;

const ids = ['mvschema.a', 'mvschema.b', 'mvschema c*1/2%', '.mvschema', '__proto__'];
const [a = '', b = ''] = ids;

function expectSame(what: string, actual: unknown, expected: unknown): void {
  const [found, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (found !== wanted) throw new Error(`${what} was ${found}, not ${wanted}`);
}

/** Leaves out what else a store may put on its records. */
const essentials = (stored: StoredRecord | null | undefined): unknown =>
  stored && [stored._id, stored.__v, stored.record];

async function expectStored(
  store: RecordStore,
  file: string,
  id: string,
  expected: StoredRecord | null,
): Promise<void> {
  expectSame(`reading ${id}`, (await store.read(file, [id])).map(essentials), [essentials(expected)]);
}

async function expectConflict(write: Promise<unknown>): Promise<void> {
  const outcome = await write.then(
    () => 'the write went through',
    (error: unknown) => error,
  );
  if (!(outcome instanceof RecordVersionError))
    throw new Error(`expected a RecordVersionError, but: ${String(outcome)}`);
}

async function expectOneWinner(store: RecordStore, file: string, version: string | null): Promise<StoredRecord> {
  const writes = [1, 2, 3, 4].map((writer) =>
    store.write(file, a, `writer ${writer} over ${version === null ? 'nothing' : 'one'}`, version),
  );
  const outcomes = await Promise.allSettled(writes);
  const winners = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  const [winner] = winners;
  if (winner === undefined || winners.length > 1)
    throw new Error(`${winners.length} of 4 writes of one version went through`);
  await Promise.all(writes.filter((_, index) => outcomes[index]?.status === 'rejected').map(expectConflict));
  await expectStored(store, file, a, winner);
  return winner;
}

const checks: Record<string, Check> = {
  async 'a record reads back exactly as it was written'(store, file) {
    const { am, vm, svm } = store.delimiters;
    markPattern(store.delimiters);
    let version: string | null = null;
    for (const record of [`a${am}b${vm}c${svm}d`, '', am, ` 007 ${am}${vm}${svm}${am}${am}`, 'café']) {
      const written: StoredRecord = await store.write(file, a, record, version);
      expectSame('the result of write', [written._id, typeof written.__v, written.record], [a, 'string', record]);
      if (written.__v === version) throw new Error('the version did not change with the record');
      await expectStored(store, file, a, written);
      version = written.__v;
    }
  },

  async 'read gives one result for each id, in order, with null for a missing record'(store, file) {
    const [first, second] = [await store.write(file, a, '1', null), await store.write(file, b, '2', null)];
    expectSame(
      'the results',
      (await store.read(file, [b, 'mvschema.none', a, b])).map(essentials),
      [second, null, first, second].map(essentials),
    );
    expectSame('the results for no ids', await store.read(file, []), []);
  },

  async 'ids and files are kept apart'(store, file, otherFile) {
    for (const id of ids) await store.write(file, id, id, null);
    expectSame(
      'the records',
      (await store.read(file, ids)).map((stored) => [stored?._id, stored?.record]),
      ids.map((id) => [id, id]),
    );
    await expectStored(store, otherFile, a, null);
  },

  async 'a new record does not replace one that exists'(store, file) {
    const first = await store.write(file, a, 'first', null);
    await expectConflict(store.write(file, a, 'second', null));
    await expectStored(store, file, a, first);
  },

  async 'a stale version writes nothing'(store, file) {
    const first = await store.write(file, a, 'first', null);
    const second = await store.write(file, a, 'second', first.__v);
    await expectConflict(store.write(file, a, 'third', first.__v));
    await expectStored(store, file, a, second);
  },

  async 'of writes at the same time, one wins'(store, file) {
    await expectOneWinner(store, file, (await expectOneWinner(store, file, null)).__v);
  },

  async 'delete gives the record and removes it, and its version with it'(store, file) {
    const [written, other] = [await store.write(file, a, 'first', null), await store.write(file, b, 'other', null)];
    expectSame('the result of delete', essentials(await store.delete(file, a)), essentials(written));
    expectSame('the result of deleting again', await store.delete(file, a), null);
    await expectConflict(store.write(file, a, 'second', written.__v));
    await expectStored(store, file, a, null);
    await expectStored(store, file, b, other);
  },

  async 'scan gives each record once'(store, file, otherFile) {
    if (!store.scan) return;
    const written = [await store.write(file, a, '1', null), await store.write(file, b, '', null)];
    await store.write(otherFile, a, 'elsewhere', null);
    const scanned: StoredRecord[] = [];
    for await (const stored of store.scan(file)) scanned.push(stored);
    expectSame(
      'the records',
      scanned.sort((x, y) => (x._id < y._id ? -1 : 1)).map(essentials),
      written.map(essentials),
    );
  },

  async 'select sorts, counts everything, and honours skip and limit'(store, file) {
    if (!store.select) return;
    const written = [await store.write(file, b, '2', null), await store.write(file, a, '1', null)];
    const sentence = `select ${file} by.dsnd @ID`;
    for (const [skip, limit] of [
      [0, undefined],
      [1, undefined],
      [0, 1],
    ] as const) {
      const { count, records } = await store.select({ file, sentence, skip, limit });
      expectSame(
        `skip ${skip} and limit ${limit ?? 'none'}`,
        [count, records.map(essentials)],
        [2, written.slice(skip, limit).map(essentials)],
      );
    }
  },
};

/**
 * Runs the contract of `RecordStore` against a store, under any test runner. It rejects with an
 * `AggregateError` that lists each broken rule. It uses two files that must be empty, and empties them again.
 *
 * @example
 * ```ts
 * import { memoryStore } from 'mvschema';
 * import { checkStore } from 'mvschema/testing';
 *
 * await checkStore(() => memoryStore());
 * ```
 */
export async function checkStore(
  makeStore: () => RecordStore | PromiseLike<RecordStore>,
  { files = ['MVSCHEMA.CHECK', 'MVSCHEMA.OTHER'] }: { readonly files?: readonly [string, string] } = {},
): Promise<void> {
  const failures: Error[] = [];
  for (const [rule, check] of Object.entries(checks)) {
    const store = await makeStore();
    try {
      try {
        await check(store, ...files);
      } finally {
        for (const file of files) for (const id of ids) await store.delete(file, id);
      }
    } catch (cause) {
      failures.push(new Error(`${rule}: ${messageOf(cause)}`, { cause }));
    }
  }
  if (failures.length > 0) {
    throw new AggregateError(
      failures,
      `The store breaks the RecordStore contract:\n${failures.map(({ message }) => `- ${message}`).join('\n')}`,
    );
  }
}
