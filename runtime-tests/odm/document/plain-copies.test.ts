import { expect, test } from 'vitest';
import { Document, Schema, compileModel, memoryStore } from '../../../src/index.js';
import { mv, text } from '../../support/records.js';

const schema = new Schema({ ship: { city: text(1) }, rows: [{ tags: [text(2)] }] });
const fields = { ship: { city: 'Oslo' }, rows: [{ tags: ['a', 'b'] }] };
const store = memoryStore({ F: { 1: mv('Oslo^a|b') } });

test('toObject is a deep, plain copy, with the id and version of a stored model', async () => {
  const Order = compileModel(store, schema, 'F');
  const found = (await Order.findById('1')) ?? expect.unreachable();
  const copy = found.toObject();
  expect(copy).toStrictEqual({ _id: '1', __v: found.__v, ...fields });
  copy.rows[0]?.tags.pop();
  copy.ship.city = null;
  expect(found).toMatchObject(fields);
  expect(new Order({ _id: '2', data: fields }).toObject()).toStrictEqual(fields);
  expect(Document.createSubdocumentFromRecord(null, ['a', undefined]).toObject()).toStrictEqual({ _raw: ['a', null] });
});

test("JSON has the own properties, a subclass's among them, in their order", async () => {
  class Order extends compileModel(store, schema, 'F') {
    label = 'mine';
  }
  expect(JSON.stringify(await Order.findById('1'))).toBe(
    JSON.stringify({ ...fields, _id: '1', __v: '1', label: 'mine' }),
  );
});

test('a field named toObject or toJSON wins', async () => {
  const Odd = compileModel(memoryStore(), new Schema({ toObject: text(1), toJSON: text(2) }), 'F');
  const odd = await new Odd({ _id: '1', data: { toObject: 'a' } }).save();
  odd.toJSON = 'b';
  expect(JSON.parse(JSON.stringify(await odd.save()))).toMatchObject({ toObject: 'a', toJSON: 'b' });
});
