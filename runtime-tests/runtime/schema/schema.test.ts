import { sValidator } from '@hono/standard-validator';
import { Hono } from 'hono';
import * as v from 'valibot';
import { expect, expectTypeOf, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { diffSchemas } from '../../../src/testing.js';
import { toValibot } from '../../../src/valibot.js';
import { number, text } from '../../support/records.js';

const order = new Schema({
  ship: { city: { ...text('3.2'), dictionary: 'CITY' } },
  lines: [{ sku: { ...text(6), required: true }, price: number(7) }],
});

test('fields describes every scalar, and is frozen', () => {
  expect(
    order.fields.map(({ name, type, position, arrayDepth, required, dictionary }) => [
      name,
      type,
      position,
      arrayDepth,
      required,
      dictionary,
    ]),
  ).toEqual([
    ['ship.city', 'string', [3, 2], 0, false, 'CITY'],
    ['lines.sku', 'string', [6], 1, true, undefined],
    ['lines.price', 'number', [7], 1, false, undefined],
  ]);
  expect(
    [order.fields, order.fields[0], order.fields[0]?.position, order.fields[0]?.definition].every(Object.isFrozen),
  ).toBe(true);
});

test('paths turn into positions', () => {
  expect(order.transformPathsToDbPositions(['lines', 'lines.sku', 'ship.city'])).toEqual([6, 7, 3]);
  expect(order.transformPathToOrdinalPosition('ship.city')).toBe('3.2.1');
  expect(() => order.transformPathsToDbPositions(['line' as never])).toThrow("Field 'line' is not in this schema.");
  expect(() => order.transformPathToOrdinalPosition('lines' as never)).toThrow("Field 'lines' is not a scalar");
});

test('a Hono route takes a schema as it is, with a typed body', async () => {
  const app = new Hono().post('/', sValidator('json', order), (context) => {
    const body = context.req.valid('json');
    expectTypeOf(body.lines).toEqualTypeOf<{ sku: string; price: number | null }[]>();
    return context.json(body);
  });
  const post = async (body: unknown): Promise<Response> =>
    app.request('/', { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });
  expect(await (await post({ lines: [{ sku: 'A' }] })).json()).toEqual({
    ship: { city: null },
    lines: [{ sku: 'A', price: null }],
  });
  const refused = await post({ lines: [{}] });
  expect([refused.status, await refused.json()]).toMatchObject([
    400,
    { error: [{ path: ['lines', 0, 'sku'], message: "Field 'lines.0.sku' is required." }] },
  ]);
});

test('toValibot composes, with the same output, paths and messages', () => {
  const wrapper = v.object({ order: toValibot(order) });
  expect(v.parse(wrapper, { order: {} })).toEqual({ order: { ship: { city: null }, lines: [] } });
  const { issues } = v.safeParse(wrapper, { order: { lines: [{}] } });
  expect(issues && v.flatten(issues).nested).toEqual({ 'order.lines.0.sku': ["Field 'lines.0.sku' is required."] });
  expect(JSON.stringify(v.safeParse(toValibot(order), 'hunter2').issues)).toMatch(/^(?!.*hunter2).*must be an object/);
});

test('meta is in the fields, and in neither JSON Schema nor a comparison', () => {
  const meta: Record<string, unknown> = { label: 'Name' };
  meta.self = meta;
  const plain = new Schema({ a: text(1) });
  const labelled = new Schema({ a: { ...text(1), meta } });
  const describe = (schema: Schema): unknown => schema['~standard'].jsonSchema.input({ target: 'draft-07' });
  expect(labelled.fields[0]?.definition.meta).toBe(meta);
  expect([describe(labelled), diffSchemas(plain, labelled)]).toEqual([describe(plain), []]);
});
