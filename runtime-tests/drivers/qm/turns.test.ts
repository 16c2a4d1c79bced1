import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { failureOf, fakeQm } from '../../support/fake-qm.js';
import { recordsOf } from '../../support/stores.js';

test('calls at the same time each get their own answer', async () => {
  const qm = Object.assign(await fakeQm(), { chunkSize: 4 });
  const store = await qm.connect();
  const { signal } = new AbortController();
  const ids = ['1', '2', '3', '4', '5'];
  const found = await Promise.all(
    ids.map(async (id) => {
      await store.write('F', id, `record ${id}`, null, { signal });
      await store.select({ file: 'F', sentence: 'select F', skip: 0, limit: 1 }, { signal });
      return recordsOf(store, 'F', id);
    }),
  );
  expect([found, getEventListeners(signal, 'abort')]).toEqual([ids.map((id) => [`record ${id}`]), []]);
});

test('an abort ends a call that waits for an answer or for its turn, and the late answer reaches nobody', async () => {
  const qm = await fakeQm({ F: { 1: 'one', 2: 'two' } });
  const store = await qm.connect();
  const controller = new AbortController();
  const options = { signal: controller.signal };
  const failures = Promise.all([store.read('F', ['1'], options), store.delete('F', '2', options)].map(failureOf));
  qm.intercept = async (message, body) => {
    if (message !== 6 || !body.endsWith('1')) return undefined;
    controller.abort();
    await failures;
    return undefined;
  };
  expect(await failures).toEqual([controller.signal.reason, controller.signal.reason]);
  expect(await recordsOf(store, 'F', '2')).toEqual(['two']);
});

test.each([
  [9, 'AbortError', {}],
  [16, 'written', { a: 'new', b: 'new' }],
])('an abort during message %i of writeAll gives %s', async (during, outcome, records) => {
  const qm = await fakeQm();
  const store = await qm.connect();
  const controller = new AbortController();
  qm.intercept = (message) => {
    if (message === during) controller.abort();
    return undefined;
  };
  const writes = ['a', 'b'].map((id) => ({ file: 'F', id, record: 'new', expectedVersion: null }));
  const said = await store.writeAll(writes, { signal: controller.signal }).then(
    () => 'written',
    (error: unknown) => (error as Error).name,
  );
  await store.read('F', []);
  expect([said, qm.recordsOf('F'), qm.locks.size]).toEqual([outcome, records, 0]);
});

test('close lets a write that has begun finish, quits once, and refuses later calls', async () => {
  const qm = await fakeQm();
  const store = await qm.connect();
  await Promise.all([store.write('F', '1', 'a', null), store.close(), store.close()]);
  await expect(store.read('F', ['1'])).rejects.toThrow('has been closed');
  expect([qm.recordsOf('F'), qm.requests.filter(([message]) => message === 1).length]).toEqual([{ 1: 'a' }, 1]);
});
