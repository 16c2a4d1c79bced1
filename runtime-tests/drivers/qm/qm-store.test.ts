import { expect, test } from 'vitest';
import { Schema, compileModel } from '../../../src/index.js';
import { checkStore } from '../../../src/testing.js';
import { fakeQm } from '../../support/fake-qm.js';
import { number, text } from '../../support/records.js';
import { recordsOf, versionOf } from '../../support/stores.js';

test.each([Infinity, 7, 1])(
  'it keeps the contract of a store, with answers in pieces of %d bytes',
  async (chunkSize) => {
    const qm = Object.assign(await fakeQm({ 'MVSCHEMA.CHECK': {}, 'MVSCHEMA.OTHER': {} }), { chunkSize });
    const first = await qm.connect();
    const second = await qm.connect();
    await checkStore(() => first, {
      abortable: true,
      secondConnection: () => second,
      async whileLocked(file, id, run) {
        qm.locks.set(`${file} ${id}`, 'BASIC');
        await run().finally(() => qm.locks.delete(`${file} ${id}`));
      },
    });
    expect(qm.locks.size).toBe(0);
  },
);

test("a model's edit changes only its own bytes, whether or not the rest are text", async () => {
  const qm = await fakeQm({ F: { 1: 'M\xc3\xbcller\xfe5\xfe\xe9\x00\xfb\xfd\x80\xff' } });
  const Item = compileModel(await qm.connect(), new Schema({ name: text(1), qty: number(2) }), 'F');
  const [item] = await Item.find();
  expect(item).toMatchObject({ _id: '1', name: 'Müller', qty: 5 });
  await Object.assign(item ?? new Item({}), { qty: 6 }).save();
  expect(qm.recordsOf('F')).toEqual({ 1: 'M\xc3\xbcller\xfe6\xfe\xe9\x00\xfb\xfd\x80\xff' });
});

test('text is stored in the encoding, or refused', async () => {
  const qm = await fakeQm({ F: {}, DIR: {} }, { DIR: { isDirectory: true } });
  const store = await qm.connect({ encoding: 'windows-1252' });
  await store.write('F', 'é', '€\n', null);
  await expect(store.write('F', '1', 'ü', null)).rejects.toThrow('a letter whose byte is a mark');
  await expect(store.write('DIR', '1', 'a\nb', null)).rejects.toThrow('holds a line feed');
  expect([qm.recordsOf('F'), qm.recordsOf('DIR')]).toEqual([{ '\xe9': '\x80\n' }, {}]);
});

test('an unchanged record is not written, and what a trigger stores is what comes back', async () => {
  const qm = await fakeQm({ F: { 1: 'a' } }, { F: { trigger: (record) => `${record}!` } });
  const store = await qm.connect();
  const same = await store.write('F', '1', 'a', await versionOf(store, 'F', '1'));
  const changed = await store.write('F', '1', 'b', same.__v);
  expect([same.record, changed.record, changed.__v]).toEqual(['a', 'b!', await versionOf(store, 'F', '1')]);
});

test('many ids are read in order, and many files do not all stay open', async () => {
  const ids = Array.from({ length: 250 }, (_, index) => String(250 - index));
  const names = ids.slice(0, 40).map((id) => `F${id}`);
  const qm = await fakeQm(
    Object.fromEntries(names.map((name) => [name, Object.fromEntries(ids.map((id) => [id, name + id]))])),
  );
  const store = await qm.connect();
  for (const name of names) expect(await recordsOf(store, name, '1')).toEqual([`${name}1`]);
  expect(await recordsOf(store, 'F250', ...ids)).toEqual(ids.map((id) => `F250${id}`));
  const count = (message: number): number => qm.requests.filter(([sent]) => sent === message).length;
  expect(count(4) - count(5)).toBeLessThan(20);
});
