import { expect, test } from 'vitest';
import { edit } from '../../../src/index.js';
import { mv } from '../../support/records.js';
import { base, openOrders, readLines } from '../../support/row-ids.js';

const [first, second, third] = readLines();

test("a new model's rows have null for an id, and a copy of another record has no hidden cells", async () => {
  const { Order, stored } = openOrders();
  const created = new Order({ _id: '2', data: { lines: [{ sku: 'N' }, { _row: first._row, sku: 'A' }] } });
  expect(created.lines[0]).toEqual({ _row: null, sku: 'N', qty: 1, lots: [] });
  expect(created.validate().size).toBe(0);
  expect((await created.save()).lines.map((line) => typeof line._row)).toEqual(['string', 'string']);
  expect(await stored('2')).toBe('^N]A^1]1^]^]^]');
});

test('a patch is made whole in the model that it is laid over', () => {
  const { Order } = openOrders();
  const model = new Order({
    _id: '1',
    __v: '1',
    record: mv(base),
    data: { lines: [{ _row: second._row }, { _row: null, sku: 'N' }] },
  });
  expect(model.toObject().lines).toEqual([second, { _row: null, sku: 'N', qty: 1, lots: [] }]);
});

test('a replacement needs ids, and its rows keep what they leave out', async () => {
  const { Order, read, stored } = openOrders();
  const { __v } = await read();
  const stripped = new Order({ _id: '1', __v, data: { lines: [{ sku: 'A' }] } });
  await expect(stripped.save()).rejects.toMatchObject({ issues: [{ code: 'required', path: ['lines', 0, '_row'] }] });
  await new Order({ _id: '1', __v, data: { lines: [{ _row: first._row, sku: 'C' }] } }).save();
  expect(await stored()).toBe('^C^2^10^L|L^p|q');
});

test('in edit, undefined keeps a cell in any copy of a row, and gives a new row its default', async () => {
  const { Order, stored } = openOrders();
  await edit(Order, '1', (order) => {
    const gaps = { qty: undefined, lots: undefined };
    order.lines = [
      { ...first, ...gaps },
      { _row: null, sku: 'N', ...gaps },
    ] as never;
  });
  expect(await stored()).toBe('O^A]N^2]1^10]^L|L]^p|q]');
});

test('the id counts, and not the object that was read', async () => {
  const { Order, stored } = openOrders();
  await edit(Order, '1', ({ lines }) => {
    for (const [index, line] of lines.entries()) line._row = [second._row, first._row, null][index] ?? null;
  });
  expect(await stored()).toBe('O^A]A]B^2]2]^20]10]^L|L]L]M^p|q]r]s');
});

test('ids that were read before another writer changed the rows are refused, and other changes do no harm', async () => {
  const { Order, stored } = openOrders();
  await Order.updateById('1', { status: 'S' });
  await Order.updateById('1', { lines: [third, first] });
  await expect(Order.updateById('1', { lines: [third] })).rejects.toThrow('Read the record again');
  expect(await stored()).toBe('S^B]A^?]2^30]10^M]L|L^s]p|q');
});

test("a projection's rows have the model's ids, so they can be written back", async () => {
  const { Order, stored } = openOrders();
  const projected = await Order.findById('1', { projection: ['lines.lots.lot'] });
  expect(projected?.lines[2]).toEqual({ _row: third._row, lots: third.lots });
  await Order.updateById('1', { lines: projected?.lines.slice(1) });
  expect(await stored()).toBe('O^A]B^2]?^20]30^L]M^r]s');
});

test('beforeWrite sees whole rows', async () => {
  const seen: unknown[] = [];
  const { Order, read } = openOrders({ beforeWrite: ({ value, changed }) => void seen.push(value.lines, changed) });
  const patch = { status: 'O', lines: [{ _row: first._row }, { _row: second._row, qty: 5 }, { _row: third._row }] };
  await new Order({ _id: '1', __v: (await read()).__v, data: patch as never }).save();
  expect(seen).toEqual([[first, { ...second, qty: 5 }, third], ['lines.qty']]);
});

test('beforeWrite hears of a row that gives way to a look-alike, since its hidden cells go', async () => {
  const seen: unknown[] = [];
  const { Order } = openOrders({ beforeWrite: ({ changed }) => void seen.push(changed) });
  await Order.updateById('1', { lines: [first, { ...second, _row: null }, third] });
  expect(seen).toEqual([['lines.sku', 'lines.qty', 'lines.lots.lot']]);
});

test('a stale write is one issue, and beforeWrite does not see its rows', async () => {
  const { Order } = openOrders({ beforeWrite: () => expect.unreachable() });
  await expect(Order.updateById('1', { lines: [{ _row: 'old-0' }, { _row: 'old-1' }] })).rejects.toMatchObject({
    issues: [{ code: 'conflict', path: ['lines', 0, '_row'] }],
    recordId: '1',
  });
});
