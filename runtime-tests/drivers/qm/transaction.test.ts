import { expect, test, vi } from 'vitest';
import { RecordVersionError } from '../../../src/index.js';
import { checkStore } from '../../../src/testing.js';
import { catalogueWriteAll } from '../../support/fake-qm-engine.js';
import { failureOf, fakeQm } from '../../support/fake-qm.js';
import { versionOf } from '../../support/stores.js';

const creating = (file: string, id: string, record: string) => ({ file, id, record, expectedVersion: null });

async function shop() {
  const qm = await fakeQm(
    { F: {}, STOCK: {}, DIR: {}, 'MVSCHEMA.CHECK': {}, 'MVSCHEMA.OTHER': {} },
    {
      STOCK: { trigger: (record) => `${record}!`, refusal: (record) => (record === '-1' ? 'Too few' : undefined) },
      DIR: { isDirectory: true },
    },
  );
  catalogueWriteAll(qm);
  return { qm, store: await qm.connect({ transactions: true }) };
}

test('it keeps the contract of a store', async () => {
  const { qm, store } = await shop();
  await checkStore(() => store, { abortable: true });
  expect(qm.locks.size).toBe(0);
});

test('one call writes every record, and the result is what a trigger left', async () => {
  const { qm, store } = await shop();
  const stored = await store.writeAll([
    creating('F', 'é', 'ü\uf8feb'),
    creating('F', '2', ''),
    creating('STOCK', '1', '3'),
  ]);
  expect(qm.recordsOf('F')).toEqual({ '\xc3\xa9': '\xc3\xbc\xfeb', 2: '' });
  expect(stored[2]).toEqual({ _id: '1', record: '3!', __v: await versionOf(store, 'STOCK', '1') });
  expect(qm.requests.map(([message]) => message).filter((message) => message === 16 || message === 20)).toEqual([20]);
});

test('a refusal or a stale version writes nothing', async () => {
  const { qm, store } = await shop();
  const sale = creating('F', '1', 'sale');
  await expect(store.writeAll([sale, creating('STOCK', 'A', '-1')])).rejects.toMatchObject({
    name: 'StoreError',
    triggerReturnCode: 'Too few',
    message: expect.stringMatching(/^Record "A" of STOCK was not changed.* Nothing was written\.$/) as string,
  });
  await expect(store.writeAll([sale, { ...sale, id: '2', expectedVersion: 'old' }])).rejects.toThrow(
    RecordVersionError,
  );
  expect([qm.recordsOf('F'), qm.locks.size]).toEqual([{}, 0]);
});

test('without the subroutine, the error says how to install it, and a single write needs none', async () => {
  const { qm, store } = await shop();
  qm.subroutines.clear();
  await expect(store.writeAll([creating('F', '1', 'a')])).rejects.toThrow('CATALOGUE BP MVSCHEMA.WRITE.ALL');
  await store.write('F', '2', 'b', null);
  expect([qm.recordsOf('F'), qm.locks.size]).toEqual([{ 2: 'b' }, 0]);
});

test.each([
  [
    ['STATUS', '1', '3018'],
    'Record "1" of F could not be written: the file is read-only (status 3018). Nothing was',
    1,
  ],
  [['FILE', '1', ''], 'its file could not be opened', 1],
  [['NESTED', '1', ''], 'its trigger committed a transaction of its own', 0],
  [['ARGUMENTS', '', ''], 'did not understand its arguments', 1],
  [['', '', ''], 'did not say whether it committed', 1],
])('the outcome %j is an error in words', async (outcome, message, connectionsLeft) => {
  const { qm, store } = await shop();
  qm.subroutines.set('MVSCHEMA.WRITE.ALL', (args) => args.splice(6, 3, ...outcome));
  await expect(store.writeAll([creating('F', '1', 'a')])).rejects.toThrow(message);
  await vi.waitUntil(() => qm.users === connectionsLeft, 10_000);
});

test('a lost answer leaves the outcome in doubt, and is not tried again', async () => {
  const { qm, store } = await shop();
  qm.intercept = (message, _, run) => (message === 20 ? (run(), 'drop') : undefined);
  const error = await failureOf(store.writeAll([creating('F', '1', 'a')]));
  expect(error.message).toContain('all together or not at all');
  expect(qm.requests.filter(([message]) => message === 20)).toHaveLength(1);
});

test('an id that a commit would misplace in a directory file is refused', async () => {
  const { qm, store } = await shop();
  await expect(store.writeAll([creating('DIR', 'a/b', '')])).rejects.toThrow('under the wrong name');
  await store.writeAll([creating('DIR', 'a-b.c', ''), creating('F', 'a/b', '')]);
  expect([qm.recordsOf('DIR'), qm.recordsOf('F')]).toEqual([{ 'a-b.c': '' }, { 'a/b': '' }]);
});
