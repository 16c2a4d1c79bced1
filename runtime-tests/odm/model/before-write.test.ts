import { expect, test, vi } from 'vitest';
import {
  RecordVersionError,
  Schema,
  compileModel,
  edit,
  editAll,
  memoryStore,
  saveAll,
  type BeforeWrite,
} from '../../../src/index.js';
import { applyPatch } from '../../../src/patch.js';
import { mv, nonceCipher, number, show, text } from '../../support/records.js';

const cipher = nonceCipher();
const order = new Schema(
  {
    by: { ...text(1), required: true, enum: ['ann', 'bo'] },
    paid: { ...number(2), dbDecimals: 2 },
    ship: { city: text(3), rush: { type: 'boolean', path: 4 } },
    card: { ...text(5), encrypted: true },
    tags: [text(6)],
    lines: [{ sku: { ...text(7), rowKey: true }, qty: number(8), unit: { ...text(9), default: 'each' } }],
    age: number(10),
  },
  cipher,
);
const base = `ann^1250^Oslo^^${cipher.encrypt('4111')}^a]b^A]B^1]1^box]bag^?`;
type Write = Parameters<BeforeWrite<typeof order>>[0];

function setUp(hook: BeforeWrite<typeof order> = () => undefined) {
  const store = memoryStore({ F: { 1: mv(base) } });
  const beforeWrite = vi.fn(hook);
  const Order = compileModel(store, order, 'F', { beforeWrite });
  return {
    store,
    Order,
    beforeWrite,
    changed: () => beforeWrite.mock.lastCall?.[0].changed,
    read: async () => (await Order.findById('1')) ?? expect.unreachable(),
    stored: async (id = '1') => show((await store.read('F', [id]))[0]?.record ?? 'none'),
  };
}

test('every write but a delete calls it once, with its context', async () => {
  const { Order, beforeWrite, read } = setUp();
  await (await read()).save({ context: 'save' });
  await saveAll([await read()], { context: 'saveAll' });
  await edit(Order, '1', () => undefined, { context: 'edit' });
  await editAll(async (load) => [await load(Order, '1')], { context: 'editAll' });
  await Order.updateById('1', {}, { context: 'updateById' });
  await Order.increment('1', [{ path: 'paid', value: 1 }], { context: 'increment' });
  await Order.deleteById('1');
  expect(beforeWrite.mock.calls.map(([{ id, context, changed }]) => [id, context, ...changed].join())).toEqual([
    '1,save',
    '1,saveAll',
    '1,edit',
    '1,editAll',
    '1,updateById',
    '1,increment,paid',
  ]);
});

test('each try of a race calls it with the record that the try read', async () => {
  const { Order, beforeWrite } = setUp();
  await Promise.all([1, 1].map((value) => Order.increment('1', [{ path: 'paid', value }])));
  expect(beforeWrite.mock.calls.map(([{ stored }]) => stored?.paid)).toEqual([12.5, 12.5, 13.5]);
});

test("it runs before validation and a subclass's overrides, and may give a new record its id", async () => {
  const { Order, stored } = setUp(async ({ id, value }) => {
    value.by = await Promise.resolve('bo' as const);
    if (id === '') value._id = '2';
  });
  const seen: string[] = [];
  class Checked extends Order {
    override validate() {
      seen.push(this.by);
      return super.validate();
    }
    override transformDocumentToRecord() {
      seen.push(this.by);
      return super.transformDocumentToRecord();
    }
  }
  await new Checked({}).save();
  expect([seen, await stored('2')]).toEqual([['bo', 'bo'], 'bo^^^0']);
});

test('what it changes is checked even with changesOnly', async () => {
  const { Order, stored } = setUp(({ value }) => Object.assign(value, { by: 'cy' }));
  await expect(Order.increment('1', [{ path: 'paid', value: 1 }])).rejects.toMatchObject({
    issues: [{ path: ['by'] }],
  });
  expect(await stored()).toBe(base);
});

test('what it throws stops the write, and a conflict of its own is not tried again', async () => {
  const conflict = new RecordVersionError({ filename: 'AUDIT', recordId: '9', reason: 'missing' });
  const { Order, beforeWrite, stored } = setUp(() => Promise.reject(conflict));
  await expect(Order.updateById('1', { paid: 1 })).rejects.toBe(conflict);
  await expect(editAll(async (load) => [await load(Order, '1')])).rejects.toBe(conflict);
  expect([beforeWrite.mock.calls.length, await stored()]).toEqual([2, base]);
  expect(() => compileModel(memoryStore(), order, 'F', { beforeWrite: [] as never })).toThrow('must be a function');
});

test('stored is a copy of what was read, for a replacement too', async () => {
  const { Order, beforeWrite, changed, read, stored } = setUp((write) => write.stored?.lines.pop());
  const found = await read();
  const saved = await found.save();
  expect([found.lines.length, await stored()]).toEqual([2, base]);
  await new Order({ _id: '1', __v: saved.__v, data: { ...saved.toObject(), paid: undefined } }).save();
  expect(beforeWrite.mock.lastCall?.[0].stored).toMatchObject({ _id: '1', __v: saved.__v, paid: 12.5, card: '4111' });
  expect(changed()).toEqual(['paid']);
});

test.each<[string, (value: Write['value']) => unknown, string[]]>([
  ['undefined', (value) => Object.assign(value, { paid: undefined, ship: undefined, lines: undefined }), []],
  ['undefined in a row', (value) => Object.assign(value.lines[0] ?? {}, { qty: undefined, unit: undefined }), []],
  ['the same text', (value) => Object.assign(value, { paid: 12.501, ship: { city: 'Oslo', rush: null } }), []],
  ['the same secret', (value) => (value.card = '4111'), []],
  ['another secret', (value) => (value.card = '5500'), ['card']],
  ['null for an object', (value) => Object.assign(value, { ship: null }), ['ship.city']],
  ['null for an array', (value) => Object.assign(value, { tags: null }), ['tags']],
  ['a cell', (value) => Object.assign(value.lines[1] ?? {}, { qty: 2 }), ['lines.qty']],
  ['a new row', (value) => value.lines.push({ sku: 'C', qty: null, unit: '' }), ['lines.sku']],
  ['a removed row', (value) => value.lines.pop(), ['lines.sku', 'lines.qty', 'lines.unit']],
  ['reordered rows', (value) => value.lines.reverse(), ['lines.sku', 'lines.unit']],
  ['a blank item', (value) => value.tags.push(null), ['tags']],
  [
    'an unreadable cell that is removed',
    (value) => {
      applyPatch(value, [{ op: 'remove', path: '/age' }]);
    },
    ['age'],
  ],
])('changed, for %s', async (_, change, expected) => {
  const { changed, read, stored } = setUp();
  const found = await read();
  change(found);
  await found.save();
  expect(changed()).toEqual(expected);
  expect((await stored()) === base).toBe(expected.length === 0);
});

test('changed has a cleared cell, and values of the wrong type', async () => {
  const { Order, changed } = setUp();
  await Order.updateById('1', {}, { clear: ['age', 'paid'] });
  expect(changed()).toEqual(['age']);
  const wrong = { paid: 'x', ship: 1, tags: 'a', lines: [null, 2] };
  await expect(Order.updateById('1', wrong as never)).rejects.toMatchObject({ name: 'DataValidationError' });
  expect(changed()).toEqual(['paid', 'ship.city', 'ship.rush', 'tags', 'lines.sku', 'lines.qty', 'lines.unit']);
});

test("a patch's row has its stored value, or its default, in a column that it leaves out", async () => {
  const units: unknown[] = [];
  const { Order, changed, stored } = setUp(({ value }) => units.push(value.lines.map(({ unit }) => unit)));
  const lines = [
    { sku: 'A', qty: 1 },
    { sku: 'B', qty: 2 },
  ];
  await Order.updateById('1', { lines });
  expect(changed()).toEqual(['lines.qty']);
  await Order.updateById('1', { lines: [...lines, { sku: 'C' }] });
  expect(changed()).toEqual(['lines.sku', 'lines.unit']);
  expect(units).toEqual([
    ['box', 'bag'],
    ['box', 'bag', 'each'],
  ]);
  expect(await stored()).toContain('^A]B]C^1]2]^box]bag]each^');
});

test('for a new record, stored is null and changed has what has a value', async () => {
  const { Order, beforeWrite } = setUp();
  await new Order({ _id: '2', data: { by: 'bo', paid: 0, ship: { city: '' }, lines: [{ sku: 'A' }] } }).save();
  await new Order({ _id: '3', record: mv('bo^^Oslo^1') }).save();
  expect(beforeWrite.mock.calls.map(([{ stored, changed }]) => [stored, ...changed])).toEqual([
    [null, 'by', 'paid', 'lines.sku', 'lines.unit'],
    [null, 'by', 'ship.city', 'ship.rush'],
  ]);
});

test('with no schema, the one path is _raw', async () => {
  const seen: unknown[] = [];
  const Raw = compileModel(memoryStore({ F: { 1: mv('a^b]c') } }), null, 'F', {
    beforeWrite: ({ stored, changed }) => seen.push([stored?._raw, changed]),
  });
  await Raw.updateById('1', {});
  await Raw.updateById('1', { _raw: ['x'] });
  await new Raw({ _id: '2', data: { _raw: ['y'] } }).save();
  await new Raw({ _id: '3' }).save();
  expect(seen).toEqual([
    [['a', ['b', 'c']], []],
    [['a', ['b', 'c']], ['_raw']],
    [undefined, ['_raw']],
    [undefined, []],
  ]);
});
