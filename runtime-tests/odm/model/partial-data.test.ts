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

const priced = new Schema({ note: text(1), lines: [{ sku: text(2), qty: number(3), cost: number(4) }] });

async function openPriced(record: string, quote = '^C^1^30') {
  const store = memoryStore({ F: { 1: mv(record) }, QUOTES: { 1: mv(quote) } });
  const narrow = priced.omit(['lines.cost']);
  const Full = compileModel(store, priced, 'F');
  return {
    Full,
    whole: (await Full.findById('1')) ?? expect.unreachable(),
    own: (await compileModel(store, narrow, 'F').findById('1')) ?? expect.unreachable(),
    quote: (await compileModel(store, narrow, 'QUOTES').findById('1')) ?? expect.unreachable(),
    stored: async (id = '1') => show((await store.read('F', [id]))[0]?.record ?? ''),
  };
}

type Rows = Record<'whole' | 'own' | 'quote', readonly object[]>;

test.each<[string, (rows: Rows) => readonly object[], string]>([
  ['are added', ({ whole, quote }) => [...whole, ...quote], '^A]B]C^1]2]1^10]]'],
  ['replace unrelated rows', ({ quote }) => quote, '^C^1^'],
  ['repeat rows that stay', ({ whole, own }) => [...whole, ...own], '^A]B]A]B^1]2]1]2^10]]]'],
  ['had nothing in the column', ({ own }) => own.slice(1), '^B^2^'],
  ['stand beside an edited row', ({ whole, quote }) => [{ ...whole[0], cost: 11 }, ...quote], '^A]C^1]1^11]'],
])("a narrower model's rows are written where they %s", async (_, choose, expected) => {
  for (const route of ['updateById', 'edit', 'replace']) {
    const { Full, whole, own, quote, stored } = await openPriced('^A]B^1]2^10]');
    const lines = choose({ whole: whole.lines, own: own.lines, quote: quote.lines });
    if (route === 'updateById') await Full.updateById('1', { lines });
    else if (route === 'edit') await edit(Full, '1', (found) => void Object.assign(found, { lines }));
    else await new Full({ _id: '1', __v: whole.__v, data: { lines } }).save();
    expect(await stored()).toBe(expected);
  }
});

test('a narrow row is refused in the place of a stored row with data, however it was edited and wherever it was read', async () => {
  const { Full, whole, own, quote, stored } = await openPriced('^A]B^1]2^10]', '^A^5^30');
  const message = "Field 'lines' has rows from a narrower model, which would empty 'lines.cost'";
  await expect(Full.updateById('1', { lines: quote.lines })).rejects.toThrow(message);
  await expect(new Full({ _id: '1', __v: whole.__v, data: { lines: quote.lines } }).save()).rejects.toThrow(message);
  Object.assign(own.lines[0] ?? {}, { sku: 'Z', qty: 9 });
  await expect(Full.updateById('1', { lines: [...own.lines, { sku: 'A', cost: 1 }] })).rejects.toThrow(message);
  expect(await stored()).toBe('^A]B^1]2^10]');
});

test('the record that is stored now decides, and not the one that was read', async () => {
  const { Full, own, stored } = await openPriced('^A^1');
  const projection = (await Full.findById('1', { projection: ['lines'] })) ?? expect.unreachable();
  const { __v } = await Full.updateById('1', { note: 'n', lines: [{ sku: 'A', qty: 1, cost: 10 }] });
  await expect(Full.updateById('1', { lines: own.lines })).rejects.toThrow("would empty 'lines.cost'");
  await expect(new Full({ _id: '1', __v, data: projection }).save()).rejects.toThrow("would empty 'note'");
  expect(await stored()).toBe('n^A^1^10');
});

test('a projection replaces a record unless it would empty a field, and its rows may start a new one', async () => {
  const { Full, stored } = await openPriced('^A^1^10');
  const read = async (...projection: string[]) => (await Full.findById('1', { projection })) ?? expect.unreachable();
  const replace = (data: { __v: string }) => new Full({ _id: '1', __v: data.__v, data: data as object });
  await replace(await read('lines')).save();
  await replace(Object.assign(await read('note', 'lines'), { note: 'n' })).save();
  const part = await read('note', 'lines.sku');
  await new Full({ _id: '2', data: part as object }).save();
  const copied = Object.assign(part, { lines: structuredClone(part.lines) });
  expect(() => replace(copied)).toThrow("would empty 'lines.qty'");
  expect([await stored(), await stored('2')]).toEqual(['n^A^1^10', 'n^A']);
});

test('a default does not take the place of a stored value that a projection lacks', async () => {
  const schema = new Schema({ name: text(1), unit: { ...text(2), default: 'each' } });
  const Item = compileModel(memoryStore({ F: { 1: mv('a^box'), 2: mv('b^each') } }), schema, 'F');
  async function replace(_id: string) {
    const data = (await Item.findById(_id, { projection: ['name'] })) ?? expect.unreachable();
    return new Item({ _id, __v: data.__v, data }).save();
  }
  await expect(replace('1')).rejects.toThrow("would empty 'unit'");
  expect((await replace('2')).unit).toBe('each');
});
