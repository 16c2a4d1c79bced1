import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { memoryStore } from '../../../src/index.js';
import { withConnection, type QmStore } from '../../../src/qm.js';
import { failureOf, fakeQm, type FakeQm } from '../../support/fake-qm.js';
import { recordsOf } from '../../support/stores.js';

async function withCommon(): Promise<FakeQm> {
  const qm = await fakeQm({ F: { 1: 'a' } });
  qm.subroutines.set('SET', ([value], common) => common.set('company', String(value)));
  qm.subroutines.set('GET', (args, common) => args.fill(common.get('company') ?? 'none'));
  return qm;
}

const companies = ['A', 'B', 'C', 'D', 'E'];

function askEach(store: QmStore): Promise<string[][]> {
  const ask = (company: string) =>
    withConnection(store, async (held) => {
      await held.call('SET', [company]);
      return held.call('GET', ['']);
    });
  return Promise.all(companies.map(ask));
}

test.each([1, 2])('with %i connections, nothing comes between the calls of a held store', async (connections) => {
  const store = await (await withCommon()).connect({ connections });
  const others = companies.map((_, index) => sleep(index).then(() => store.call('SET', ['other'])));
  expect((await askEach(store)).flat()).toEqual(companies);
  expect((await withConnection(store, askEach)).flat()).toEqual(companies);
  await Promise.all(others);
});

test('a held store does not reconnect, and its store does', async () => {
  const qm = await withCommon();
  const store = await qm.connect({ timeout: 500 });
  qm.intercept = (_, body) => (body.includes('SLOW') ? 'silence' : undefined);
  const holding = withConnection(store, async (held) => {
    await expect(held.call('SLOW', [])).rejects.toThrow('no answer');
    return held.call('GET', ['']);
  });
  const [error, records] = await Promise.all([failureOf(holding), recordsOf(store, 'F', '1')]);
  expect([error.message, records]).toEqual([expect.stringContaining('has been lost'), ['a']]);
});

test('the connection goes back after an error or a close, and after calls that were not awaited', async () => {
  const qm = await withCommon();
  const store = await qm.connect();
  const thrown = new Error('No.');
  await expect(withConnection(store, () => Promise.reject(thrown))).rejects.toBe(thrown);
  await withConnection(store, (held) => held.close());
  const kept = await withConnection(store, (held) => {
    void held.write('F', '2', 'b', null);
    return held;
  });
  expect([qm.recordsOf('F'), await recordsOf(store, 'F', '1'), qm.users]).toEqual([{ 1: 'a', 2: 'b' }, ['a'], 1]);
  await expect(kept.read('F', ['1'])).rejects.toThrow('has given its connection back');
});

test('a function that waits for its own store gets an error, and does not hang', async () => {
  const store = await (await withCommon()).connect({ timeout: 500 });
  await expect(withConnection(store, () => store.read('F', ['1']))).rejects.toThrow(
    'call only the store that they are given',
  );
  expect(await recordsOf(store, 'F', '1')).toEqual(['a']);
});

test('anything but an open QM store and a function is refused', async () => {
  const store = await (await withCommon()).connect();
  for (const other of [memoryStore(), { ...store }, undefined])
    await expect(withConnection(other as QmStore, () => 1)).rejects.toThrow('the very store that qmStore gave');
  await expect(withConnection(store, 'GET' as never)).rejects.toThrow('takes a function');
  await store.close();
  await expect(withConnection(store, () => 1)).rejects.toThrow('has been closed');
});
