import { expect, test } from 'vitest';
import { Schema, compileModel, edit, memoryStore } from '../../../src/index.js';
import { mv, number, show, text } from '../../support/records.js';

const full = new Schema({
  note: text(1),
  lines: [{ sku: { ...text(2), rowKey: true }, cost: number(3), lots: [{ id: text(4), bin: text(5) }] }],
});
const base = 'n^A]B^10]20^p]q^x]y';

function open(...hidden: ('note' | 'lines.cost' | 'lines.lots.bin')[]) {
  const store = memoryStore({ F: { 1: mv(base) } });
  const Narrow = compileModel(store, full.omit(hidden) as Schema, 'F');
  return {
    Narrow,
    Full: compileModel(store, full as Schema, 'F'),
    read: async () => (await Narrow.findById('1')) ?? expect.unreachable(),
    stored: async (id = '1') => show((await store.read('F', [id]))[0]?.record ?? ''),
  };
}

test.each([
  ['lines.cost', 'lines'],
  ['lines.lots.bin', 'lines.lots'],
] as const)(
  'the rows of a model that hides %s are refused over a record by one that shows it',
  async (hidden, name) => {
    const { Full, read, stored } = open(hidden);
    const found = await read();
    const message = `Field '${name}' has rows from a narrower model`;
    await expect(Full.updateById('1', found)).rejects.toThrow(message);
    await expect(Full.updateById('1', { lines: found.lines })).rejects.toThrow(message);
    expect(() => new Full({ _id: '1', __v: found.__v, data: { lines: found.lines } })).toThrow(message);
    await expect(edit(Full, '1', (wide) => void Object.assign(wide, { lines: found.lines }))).rejects.toThrow(message);
    found.lines = structuredClone(found.lines);
    await expect(Full.updateById('1', found)).rejects.toThrow(message);
    expect(await stored()).toBe(base);
  },
);

test('they go through their own model, into a new record, or once they have the column', async () => {
  const { Full, Narrow, read, stored } = open('lines.cost');
  const lines = (await read()).lines as object[];
  await Narrow.updateById('1', { lines: lines.toReversed() });
  expect(await stored()).toBe('n^B]A^20]10^q]p^y]x');
  await new Full({ _id: '2', data: { lines } }).save();
  expect(await stored('2')).toBe('^A]B^]^p]q^x]y');
  await Full.updateById('1', { lines: lines.map((line) => Object.assign(line, { cost: 5 })) });
  expect(await stored()).toBe('n^A]B^5]5^p]q^x]y');
});

test('a model that hides a field is refused as the data of a replacement, but not as a patch', async () => {
  const { Full, Narrow, read, stored } = open('note');
  const found = await read();
  expect(() => new Full({ _id: '1', __v: found.__v, data: found })).toThrow('a model that hides fields');
  await new Narrow({ _id: '1', __v: found.__v, data: found }).save();
  await Full.updateById('1', await read());
  expect(await stored()).toBe(base);
});

test("a projection's rows are refused once they are assigned to a model, and a model's own may have gaps", async () => {
  const { Full, read, stored } = open('lines.cost');
  const projected = await Full.findById('1', { projection: ['lines.sku'] });
  const wide = (await Full.findById('1')) ?? expect.unreachable();
  await expect(Object.assign(wide, { lines: projected?.lines }).save()).rejects.toThrow('rows from a projection');
  const found = await read();
  for (const line of found.lines as object[]) Reflect.deleteProperty(line, 'sku');
  await found.save();
  expect(await stored()).toBe(base);
});
