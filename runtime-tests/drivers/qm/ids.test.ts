import { expect, test } from 'vitest';
import { fakeQm } from '../../support/fake-qm.js';
import { recordsOf } from '../../support/stores.js';

const longest = 'z'.repeat(99);

test.each([
  '',
  'a\0b',
  'a\uf8feb',
  'a\uf8fb',
  '\udcc3\udca9',
  '\ud800',
  'z'.repeat(64),
  `${longest}x`,
  'z'.repeat(65_537),
])('odd id %# has no record, and reaches no other', async (id) => {
  const records = { a: 'kept', z: 'kept', '\xc3\xa9': 'kept' };
  const qm = await fakeQm({ F: records });
  const store = await qm.connect();
  expect([await store.read('F', [id]), await store.delete('F', id), await store.isLocked('F', id)]).toEqual([
    [null],
    null,
    false,
  ]);
  await expect(store.write('F', id, 'new', null)).rejects.toMatchObject({ issues: [{ code: 'invalid_id' }] });
  await expect(store.deleteVersion('F', id, 'any')).rejects.toMatchObject({ reason: 'missing' });
  expect([qm.recordsOf('F'), qm.locks.size]).toEqual([records, 0]);
});

test('where ids may be longer than QMClient can ask for, such an id is an error', async () => {
  const qm = Object.assign(await fakeQm({ F: { [longest]: 'short', [`${longest}x`]: 'long' } }), { maxIdLength: 255 });
  const store = await qm.connect();
  expect(await recordsOf(store, 'F', longest)).toEqual(['short']);
  await expect(store.delete('F', `${longest}x`)).rejects.toThrow('cuts an id at 99 bytes');
  await expect(store.scan('F')[Symbol.asyncIterator]().next()).rejects.toThrow('cuts an id at 99 bytes');
  expect(Object.values(qm.recordsOf('F'))).toEqual(['short', 'long']);
});

test('an id that is not text can be read under the name that a scan gives it', async () => {
  const store = await (await fakeQm({ F: { 'caf\xe9': 'a' } })).connect();
  expect((await store.scan('F')[Symbol.asyncIterator]().next()).value).toMatchObject({ _id: 'caf\udce9' });
  expect(await recordsOf(store, 'F', 'caf\udce9', 'café')).toEqual(['a', undefined]);
});

test('a directory file takes only ids that QM can read and list', async () => {
  const store = await (await fakeQm({ F: {} }, { F: { isDirectory: true } })).connect();
  expect(await store.read('F', ['é'])).toEqual([null]);
  for (const id of ['é', '.a', '~a'])
    await expect(store.write('F', id, 'new', null)).rejects.toThrow('QM directory file');
});

test('in a file that ignores case, two spellings are one record', async () => {
  const store = await (await fakeQm({ F: {} }, { F: { ignoresCase: true } })).connect();
  const writes = ['a', 'A'].map((id) => ({ file: 'F', id, record: id, expectedVersion: null }));
  await expect(store.writeAll(writes)).rejects.toThrow('written twice');
});
