import { expect, test, vi } from 'vitest';
import { Schema, compileModel, memoryStore, saveAll } from '../../../src/index.js';
import { text } from '../../support/records.js';

function setUp() {
  const store = memoryStore({ ITEMS: { A: 'old' } });
  const Item = compileModel(store, new Schema({ name: { ...text(1), required: true } }), 'ITEMS');
  const Order = compileModel(
    store,
    new Schema({ item: { ...text(1), foreignKey: { file: 'ITEMS', entityName: 'item' } } }),
    'ORDERS',
  );
  return { store, Item, Order, writeAll: vi.spyOn(store, 'writeAll') };
}

test('it makes one write, in which a foreign key may name another record', async () => {
  const { Item, Order, writeAll } = setUp();
  const [order, item] = await saveAll([
    new Order({ _id: '1', data: { item: 'B' } }),
    new Item({ _id: 'B', data: { name: 'new' } }),
  ]);
  expect([order instanceof Order, item.name, typeof item.__v, writeAll.mock.calls.length]).toEqual([
    true,
    'new',
    'string',
    1,
  ]);
  expect(await saveAll([])).toEqual([]);
});

test('a fault in any model writes nothing, and the error names its record', async () => {
  const { Item, Order } = setUp();
  const good = new Order({ _id: '1', data: { item: 'A' } });
  for (const [bad, error] of [
    [new Item({ _id: 'B', data: { name: '' } }), { code: 'data_validation', filename: 'ITEMS', recordId: 'B' }],
    [new Order({ _id: '2', data: { item: 'X' } }), { code: 'foreign_key', filename: 'ORDERS', recordId: '2' }],
    [new Item({ _id: 'A', data: { name: 'new' } }), { reason: 'exists', recordId: 'A' }],
    [good, { message: expect.stringContaining('written twice') as unknown }],
    [new (setUp().Order)({ _id: '2' }), { message: expect.stringContaining('one store') as unknown }],
    [good.toObject() as never, { message: 'saveAll takes only models.' }],
  ] as const)
    await expect(saveAll([good, bad])).rejects.toMatchObject(error);
  expect(await Order.find()).toEqual([]);
});
