import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import type { QmStore } from '../../../src/qm.js';
import { checkStore } from '../../../src/testing.js';
import { failureOf, fakeQm, type FakeQm } from '../../support/fake-qm.js';
import { recordsOf } from '../../support/stores.js';

const loginsAt = (qm: FakeQm): number => qm.requests.filter(([message]) => message === 24).length;

/** Makes every call wait until the function that this gives is called. */
function holdCalls(qm: FakeQm): () => void {
  let finish = (): void => undefined;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  qm.intercept = (message) => (message === 20 ? finished.then(() => [0, 0]) : undefined);
  return finish;
}

test('a second connection is opened only when a call would wait, and close ends both', async () => {
  const qm = await fakeQm({ F: { 1: 'a' } });
  const store = await qm.connect({ connections: 4 });
  await store.read('F', ['1']);
  await store.read('F', ['1']);
  expect(loginsAt(qm)).toBe(1);

  const finish = holdCalls(qm);
  const slow = store.call('S', []);
  expect([await recordsOf(store, 'F', '1'), loginsAt(qm)]).toEqual([['a'], 2]);
  finish();
  await Promise.all([slow, store.close()]);
  expect(qm.requests.filter(([message]) => message === 1)).toHaveLength(2);
});

test('fifty workers on four connections each get their own answers', async () => {
  const qm = Object.assign(await fakeQm(), { chunkSize: 9 });
  qm.subroutines.set('ECHO', (args) => args.reverse());
  const store = await qm.connect({ connections: 4 });
  const ids = Array.from({ length: 50 }, (_, index) => String(index));
  const answers = await Promise.all(
    ids.map(async (id) => {
      await store.write('F', id, `record ${id}`, null);
      return [...(await store.call('ECHO', [id, ''])), ...(await recordsOf(store, 'F', id))];
    }),
  );
  expect([answers, loginsAt(qm)]).toEqual([ids.map((id) => ['', id, `record ${id}`]), 4]);
  await store.close();
  await vi.waitUntil(() => qm.users === 0, 10_000);
});

test('a store with several connections keeps the contract', async () => {
  const qm = await fakeQm({ 'MVSCHEMA.CHECK': {}, 'MVSCHEMA.OTHER': {} });
  const store = await qm.connect({ connections: 3 });
  await checkStore(() => store, { abortable: true });
  expect(qm.locks.size).toBe(0);
});

test("writes to one record go in order, and don't meet each other's lock", async () => {
  const qm = await fakeQm();
  const store = await qm.connect({ connections: 4, lockTimeout: 0 });
  await Promise.all(Array.from({ length: 20 }, () => store.read('F', [])));
  const creating = (id: string) => ({ file: 'F', id, record: 'both', expectedVersion: null });
  const results = await Promise.all([
    store.write('F', 'a', 'first', null),
    store.delete('F', 'a'),
    store.writeAll([creating('a'), creating('b')]),
    store.delete('F', 'b'),
  ]);
  expect(results.flat().map((stored) => stored?.record)).toEqual(['first', 'first', 'both', 'both', 'both']);
  expect(qm.recordsOf('F')).toEqual({ a: 'both' });
});

test('the user limit is named, and a store that has a connection makes do with it', async () => {
  const qm = Object.assign(await fakeQm({ F: { 1: 'a' } }), { userLimit: 1 });
  const store = await qm.connect({ connections: 2 });
  const finish = holdCalls(qm);
  const calls = Promise.all([store.call('S', []), recordsOf(store, 'F', '1')]);
  await expect(qm.connect()).rejects.toThrow("QM's user limit (NUMUSERS)");
  await nextTurn();
  finish();
  expect(await calls).toEqual([[], ['a']]);
});

test('onConnect has each connection first, after a reconnection too', async () => {
  const qm = await fakeQm();
  qm.subroutines.set('SET', ([value], common) => common.set('company', String(value)));
  qm.subroutines.set('GET', (args, common) => args.fill(common.get('company') ?? 'none'));
  const given: QmStore[] = [];
  const store = await qm.connect({
    connections: 3,
    async onConnect(connection) {
      given.push(connection);
      await nextTurn();
      await connection.call('SET', ['ACME']);
    },
  });
  qm.intercept = (message) => (message === 4 ? 'drop' : undefined);
  await expect(store.read('F', [])).rejects.toThrow(/dropped|ECONNRESET/);
  const companies = await Promise.all(Array.from({ length: 30 }, () => store.call('GET', [''])));
  await store.close();
  expect([new Set(companies.flat()), given.length]).toEqual([new Set(['ACME']), 4]);
  await expect(given[0]?.call('GET', [''])).rejects.toThrow('has given its connection back');
});

test('if onConnect fails, its connection is closed and the waiting call gets the error', async () => {
  const qm = await fakeQm({ F: { 1: 'a' } });
  const refusal = new Error('No such company.');
  const onConnect = vi.fn().mockRejectedValueOnce(refusal);
  expect(await failureOf(qm.connect({ onConnect }))).toBe(refusal);
  await vi.waitUntil(() => qm.users === 0, 10_000);

  const store = await qm.connect({ connections: 2, onConnect });
  const finish = holdCalls(qm);
  const slow = store.call('S', []);
  onConnect.mockRejectedValueOnce(refusal);
  expect(await failureOf(store.read('F', ['1']))).toBe(refusal);
  expect(await recordsOf(store, 'F', '1')).toEqual(['a']);
  finish();
  await slow;
});

test('an onConnect that hides the loss of its connection is an error, and not a loop', async () => {
  const qm = await fakeQm();
  qm.intercept = (message) => (message === 20 ? 'drop' : undefined);
  const onConnect = (connection: QmStore) => failureOf(connection.call('S', []));
  await expect(qm.connect({ onConnect })).rejects.toThrow('lost before it could be used');
  expect(loginsAt(qm)).toBe(1);
});
