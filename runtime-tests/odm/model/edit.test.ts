import { expect, test } from 'vitest';
import { Schema, compileModel, edit, memoryStore, saveAll } from '../../../src/index.js';
import { base, openOrder } from '../../support/edits.js';
import { brief, loose, mv, text } from '../../support/records.js';

test('racing edits are all kept, and each gives the saved model of its class', async () => {
  const { Order, stored } = openOrder();
  class Large extends Order {}
  const saved = await Promise.all(
    [0, 1, 0].map((index) =>
      edit(Large, '1', async ({ lines }) => {
        const line = lines[index] ?? expect.unreachable();
        line.qty = (await Promise.resolve(line.qty ?? 0)) + 1;
      }),
    ),
  );
  expect([saved.every((one) => one instanceof Large), await stored()]).toEqual([true, base.replace('1]01', '3]2')]);
});

test('nothing is written for a stale version, a missing record, a function that throws, or a bad argument', async () => {
  const { Order, stored } = openOrder();
  const change = (found: { note: string | null }): string => (found.note = 'a');
  await expect(edit(Order, '1', change, { version: 'old' })).rejects.toMatchObject({ reason: 'stale' });
  await expect(edit(Order, '2', change)).rejects.toMatchObject({ code: 'record_not_found' });
  await expect(edit(Order, '1', (found) => JSON.parse(change(found)) as unknown)).rejects.toThrow(SyntaxError);
  await expect(edit(Order, '1', change, { verison: '1' } as never)).rejects.toThrow("Option 'verison' is unknown");
  await expect(edit(Order, '1', { note: 'a' } as never)).rejects.toThrow('use updateById');
  await expect(edit({} as typeof Order, '1', change)).rejects.toThrow('edit takes a class from compileModel');
  await expect(edit(Order, '1', () => ({ note: 'a' }))).rejects.toThrow('Change the model in place');
  const copying = edit(Order, '1', (found) => ({ ...Object.assign(found, { note: 'a' }).toObject(), sizes: [] }));
  await expect(copying).rejects.toThrow('Change the model in place');
  expect(await stored()).toBe(base);
});

test('a function that saves the model itself is not run again', async () => {
  const { Order, stored } = openOrder();
  const twice = edit(Order, '1', (found) => Object.assign(found, { note: `${found.note ?? ''}a` }).save());
  await expect(twice).rejects.toThrow('was already saved from this instance');
  expect(await stored()).toBe(base.replace('^^', '^a^'));
});

test('a second save of one instance does not blame another writer', async () => {
  const { Order } = openOrder();
  const [found, other] = (await Order.findByIds(['1', '1'])).map((one) => one ?? expect.unreachable());
  const made = new Order({ _id: '2', data: { status: 'O' } });
  await saveAll([made, found ?? made]);
  for (const again of [made.save(), found?.save(), saveAll([made])])
    await expect(again).rejects.toMatchObject({
      code: 'record_version',
      message: expect.stringContaining('already saved') as unknown,
    });
  await expect(other?.save()).rejects.toThrow('another writer');
});

test("a patch's own __v is its version, unless it is another record's, or the call has one", async () => {
  const { Order } = openOrder();
  const seen = (await Order.findById('1'))?.toObject() ?? expect.unreachable();
  const { __v } = await Order.updateById('1', { note: 'theirs' });
  const patch = { __v: seen.__v, note: 'ours' };
  for (const stale of [seen, patch, { ...patch, _id: 1 }])
    await expect(Order.updateById('1', stale)).rejects.toMatchObject({ reason: 'stale' });
  await expect(Order.updateById('1', { __v: 1 } as never)).rejects.toMatchObject({ issues: [{ path: ['__v'] }] });
  expect((await Order.updateById('1', patch, { version: __v })).note).toBe('ours');
  expect((await Order.updateById('1', Object.assign(seen, { _id: '2', note: 'copied' }))).note).toBe('copied');
});

test.each<[object, string[]]>([
  [{ 'ship.city': 'a' }, ['invalid_type ship.city']],
  [{ 'lines[0].qty': 1, note: 'a' }, ['invalid_type lines[0].qty']],
  [{ $set: { note: 'a' }, ship: { $unset: 1 } }, ['invalid_type $set', 'invalid_type ship.$unset']],
])('updateById refuses %j, of which it would write nothing', async (patch, expected) => {
  const error = await openOrder()
    .Order.updateById('1', patch)
    .catch((thrown: unknown) => thrown);
  expect(brief((error as { issues: [] }).issues)).toEqual(expected);
});

test('a field may start with $, other unknown keys are dropped, and a model with no schema is guarded too', async () => {
  const store = memoryStore({ F: { 1: 'a' } });
  expect(await compileModel(store, loose({ $a: text(1) }), 'F').updateById('1', { $a: 'b', 'x.y': 1 })).toMatchObject({
    $a: 'b',
  });
  await expect(compileModel(store, null, 'F').updateById('1', { '_raw.0': 'c' } as never)).rejects.toThrow('is a path');
});

test('a projection does not replace a record', async () => {
  const { Order } = openOrder();
  const data = (await Order.findById('1', { projection: ['status'] })) ?? expect.unreachable();
  expect(() => new Order({ _id: '1', __v: data.__v, data })).toThrow("Option 'data' is a projection");
  expect(new Order({ _id: '2', data }).status).toBe('O');
});

test('a missing reference is placed', async () => {
  const key = { file: 'ITEMS', entityName: 'item' };
  const schema = new Schema({ lines: [{ sku: { ...text(1), foreignKey: key } }] }, { idForeignKey: key });
  const Stock = compileModel(memoryStore({ ITEMS: { A: '' } }), schema, 'F');
  await expect(new Stock({ _id: 'B', record: mv('A]B') }).save()).rejects.toMatchObject({
    message: `No item has the id "B". See 'lines.1.sku', '_id'.`,
    foreignKeyValidationErrors: [{ entityName: 'item', entityId: 'B' }],
    issues: [{ code: 'foreign_key', path: ['lines', 1, 'sku'], position: '1.2' }, { path: ['_id'] }],
  });
});

test('undefined keeps what is stored in a row that was read, wherever it has moved', async () => {
  const { Order, stored } = openOrder();
  await edit(Order, '1', ({ lines }) => {
    for (const line of lines.reverse()) Object.assign(line, { sku: undefined, qty: undefined, done: undefined });
  });
  expect(await stored()).toBe(base.replace('A]A]B^1]01]TBA^100]200]300^1]1]?', 'B]A]A^TBA]01]1^300]200]100^?]1]1'));
});

test('undefined in a copy of a row, or in a list, is refused', async () => {
  const { Order, stored } = openOrder();
  const changes: object = { sku: undefined };
  const copying = edit(Order, '1', ({ lines }) =>
    lines.splice(2, 1, ...lines.slice(2).map((line) => ({ ...line, ...changes }))),
  );
  await expect(copying).rejects.toMatchObject({ issues: [{ path: ['lines', 2] }] });
  await expect(edit(Order, '1', ({ sizes }) => Reflect.deleteProperty(sizes, 0))).rejects.toThrow(
    "Field 'sizes.0' has undefined",
  );
  await expect(edit(Order, '1', ({ sizes }) => Object.assign(sizes, [undefined]))).rejects.toThrow(
    "Field 'sizes.0' has undefined",
  );
  expect(await stored()).toBe(base);
});

test('for save, undefined keeps the item of a list that is otherwise unchanged, and never doubles one', async () => {
  const { Order, stored } = openOrder('O^^^^^^1]02]3');
  const [kept, sorted] = (await Order.findByIds(['1', '1'])).map((one) => one ?? expect.unreachable());
  for (const found of [kept, sorted]) Reflect.deleteProperty(found?.sizes ?? [], 0);
  sorted?.sizes.sort();
  await kept?.save();
  expect([await stored(), sorted?.transformDocumentToRecord()[6]]).toEqual(['O^^^^^^1]02]3', ['02', '3', null]]);
});
