import { expect, test, vi } from 'vitest';
import {
  ForeignKeyValidationError,
  RecordVersionError,
  Schema,
  compileModel,
  memoryStore,
  unicodeDelimiters,
} from '../../../src/index.js';
import { rawIsVisible } from '../../support/raw-key.js';
import { loose, mv, nonceCipher, number, show, text } from '../../support/records.js';

const item = { file: 'ITEMS', entityName: 'item' };
const schema = new Schema(
  { name: { ...text(1), required: true }, lines: [{ sku: { ...text(3), foreignKey: item }, qty: number(4) }] },
  { idMatch: /^\d/, idForeignKey: { splitCharacter: '*', 1: item } },
);

function setUp() {
  const store = memoryStore({ ORDERS: { 1: mv('Ann^unmapped^A]B^01]?') }, ITEMS: { A: '', B: '' } });
  const stored = async (id: string): Promise<string> => show((await store.read('ORDERS', [id]))[0]?.record ?? 'none');
  const Order = compileModel(store, schema, 'ORDERS');
  const found = async () => (await Order.findById('1')) ?? expect.unreachable();
  return { store, stored, Order, found, read: vi.spyOn(store, 'read'), write: vi.spyOn(store, 'write') };
}

test('save makes one write, keeps what it did not change, and gives a new instance', async () => {
  const { stored, found, write } = setUp();
  const order = await found();
  order.lines.reverse();
  const saved = await order.save();
  expect([await stored('1'), write.mock.calls.length]).toEqual(['Ann^unmapped^B]A^?]01', 1]);
  expect(saved.__v).not.toBe(order.__v);
  expect(Object.keys(saved).sort()).toEqual(['__v', '_id', 'lines', 'name']);
  await saved.save({ clear: ['lines.qty'] });
  expect(await stored('1')).toBe('Ann^unmapped^B]A^]01');
});

test('record and data merge, and a version alone still writes over what is stored', async () => {
  const { Order, stored, found } = setUp();
  await new Order({ _id: '2', record: mv('Bo^x^A'), data: { name: 'Cy' } }).save();
  await new Order({ _id: '1', __v: (await found()).__v, data: { name: 'Di' } }).save();
  expect([await stored('2'), await stored('1')]).toEqual(['Cy^x^A', 'Di^unmapped^^']);
});

test('a stale version, or a new record over an old one, writes nothing', async () => {
  const { Order, stored, found } = setUp();
  const first = await found();
  const second = await found();
  first.name = 'First';
  second.name = 'Second';
  await first.save();
  for (const model of [
    second,
    new Order({ _id: '1', data: { name: 'New' } }),
    new Order({ _id: '1', __v: second.__v, data: { name: 'Old' } }),
  ]) {
    await expect(model.save()).rejects.toThrow(RecordVersionError);
  }
  expect(await stored('1')).toMatch(/^First\^/);
});

test('rules and ids are checked together, before any lookup', async () => {
  const { Order, read, write } = setUp();
  const order = new Order({ _id: 'x', data: { name: '' } });
  expect([...order.validate().keys()]).toEqual(['_id', 'name']);
  await expect(order.save()).rejects.toMatchObject({ issues: [{ code: 'id_no_match' }, { code: 'required' }] });
  await expect(new Order({ data: { name: 'a' } }).save()).rejects.toMatchObject({ issues: [{ code: 'invalid_id' }] });
  expect([read.mock.calls, write.mock.calls]).toEqual([[], []]);
});

test('foreign keys take one read for each file, and all that are missing are reported', async () => {
  const { Order, read, write } = setUp();
  const skus = Array.from({ length: 1500 }, (_, index) => `X${index}`);
  const error: unknown = await new Order({
    _id: '2*Z',
    data: { name: 'a', lines: ['A', ...skus, 'X0'].map((sku) => ({ sku })) },
  })
    .save()
    .catch((caught: unknown) => caught);
  expect(error).toBeInstanceOf(ForeignKeyValidationError);
  expect(error).toHaveProperty(
    'foreignKeyValidationErrors',
    [...skus, 'Z'].map((entityId) => ({ entityName: 'item', entityId })),
  );
  expect([read.mock.calls.length, write.mock.calls.length]).toEqual([1, 0]);
});

test('a missing key that is encrypted is not revealed', async () => {
  const Card = compileModel(
    memoryStore(),
    new Schema({ pin: { ...text(1), encrypted: true, foreignKey: item } }, nonceCipher()),
    'CARDS',
  );
  await expect(new Card({ _id: '1', data: { pin: 'hunter2' } }).save()).rejects.toThrow(
    'No item has the id "[encrypted]".',
  );
});

test('_id can be set once', () => {
  const order = new (setUp().Order)({ data: { name: 'a' } });
  order._id = '5';
  expect(() => (order._id = '6')).toThrow('only once');
  expect(JSON.parse(JSON.stringify(order))).toMatchObject({ _id: '5', __v: null });
});

test.each([schema, null])('every method shows _raw only without a schema', async (given) => {
  const Order = compileModel(setUp().store, given, 'ORDERS');
  const fresh = new Order({ _id: '2', record: 'Bo' });
  const results = [
    fresh,
    await fresh.save(),
    await Order.findById('1'),
    ...(await Order.findByIds(['1'])),
    ...(await Order.find()),
    ...(await Order.findAndCount()).documents,
    await Order.deleteById('1'),
  ];
  expect(results.map((result) => result && rawIsVisible(result))).toEqual(
    new Array(9).fill(new Array(4).fill(given === null)),
  );
  expect([await Order.findById('1'), await Order.deleteById('1'), (await Order.findByIds(['1', '2']))[0]]).toEqual([
    null,
    null,
    null,
  ]);
});

test('a model without a schema saves _raw, but not with a mark in its text', async () => {
  const { store, stored } = setUp();
  const Raw = compileModel(store, null, 'ORDERS');
  await new Raw({ _id: '2', data: { _raw: ['a', ['b', ['c', 'd']], null] } }).save();
  expect(await stored('2')).toBe('a^b]c|d^');
  await expect(new Raw({ _id: '3', data: { _raw: ['a', ['b', mv('c^d')]] } }).save()).rejects.toMatchObject({
    issues: [{ code: 'contains_mark', path: ['_raw', 1, 1], position: '2.2' }],
  });
});

test("the store's delimiters apply", async () => {
  const Order = compileModel(memoryStore({}, { delimiters: unicodeDelimiters }), schema, 'ORDERS');
  expect((await new Order({ _id: '1', data: { name: 'Müller' } }).save()).name).toBe('Müller');
  await expect(Order.findById('1\uf8fe2')).rejects.toThrow('holds a mark');
  await expect(new (setUp().Order)({ _id: '2', record: ['Müller', 'x'] }).save()).rejects.toThrow(
    "holds one of the store's marks",
  );
});

test('a subclass gets instances of its own', async () => {
  class Special extends setUp().Order {}
  expect(await (await Special.findById('1'))?.save()).toBeInstanceOf(Special);
});

test('misuse is refused early', () => {
  expect(() => compileModel(memoryStore(), loose({ save: text(1) }), 'F')).toThrow("Field 'save' would hide");
  expect(() => compileModel({} as never, null, 'F')).toThrow('must be a RecordStore');
  expect(() => compileModel(memoryStore(), { a: text(1) } as never, 'F')).toThrow('must be made with new Schema');
  expect(() => new (setUp().Order)({ name: 'a' } as never)).toThrow("Option 'name' is unknown");
});

test("a save's errors name the record, and their JSON shows what is wrong", async () => {
  const { Order } = setUp();
  const failure = (data: { name: string; lines?: { sku: string }[] }): Promise<unknown> =>
    new Order({ _id: '2', data }).save().catch((error: unknown) => JSON.parse(JSON.stringify(error)) as unknown);
  const message = "Field 'name' is required.";
  const about = { filename: 'ORDERS', recordId: '2' };
  expect(await failure({ name: '' })).toMatchObject({
    ...about,
    message,
    issues: [{ message }],
    validationErrors: { name: [message] },
  });
  expect(await failure({ name: 'a', lines: [{ sku: 'X' }] })).toMatchObject({
    ...about,
    foreignKeyValidationErrors: [{ entityId: 'X' }],
  });
});

test('findByIds takes one id, a static method needs no this, and a schema shows its rules for ids', async () => {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- that is what is tested
  const { findByIds, findById } = setUp().Order;
  expect([await findByIds('1'), await findById('1')]).toMatchObject([[{ _id: '1' }], { _id: '1' }]);
  expect([schema.idMatch, schema.idForeignKey]).toEqual([/^\d/, { splitCharacter: '*', 1: item }]);
});

test('a method serves as a callback, but other text is no option', async () => {
  const Part = compileModel(memoryStore({ F: { 1: 'a', 2: 'b' } }), new Schema({ name: text(1) }), 'F');
  const found = await Promise.all([...['1', '2'].map(Part.findById.bind(Part)), Part.findById('1', null)]);
  expect(found.map((one) => one?.name)).toEqual(['a', 'b', 'a']);
  expect(await Promise.all([['1', '2']].map(Part.findByIds.bind(Part)))).toHaveLength(1);
  await expect(Part.deleteById('1', 'version' as never)).rejects.toThrow('The options must be an object');
  await Promise.all([...['1'].map(Part.deleteById.bind(Part)), Part.deleteById('2', '2' as never)]);
  expect(await Part.find()).toEqual([]);
});
