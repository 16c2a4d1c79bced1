import { expect, test } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { brief, loose, mv, number, refusal, show, text } from '../../support/records.js';

const schema = new Schema({
  status: { ...text(1), required: true, default: 'O' },
  ship: { city: { ...text(2), default: () => 'Oslo' } },
  lines: [{ sku: text(3), qty: { ...number(4), required: true, default: 1 } }],
});

test('a default fills what is left out of a new record, and not what is null', () => {
  expect(show(schema.encode({ lines: [{ sku: 'A' }] }))).toBe('O^Oslo^A^1');
  expect(schema.validate({ ship: { city: null } })).toMatchObject({ value: { status: 'O', ship: { city: null } } });
  expect(brief(schema.validate({ status: null }).issues)).toEqual(['required status']);
});

test('it is not used on reading, or for a patch', () => {
  expect(schema.safeDecode('').value).toEqual({ status: null, ship: { city: null }, lines: [] });
  expect(schema.encode({ ship: {} }, { base: 'S' })).toBe('S');
});

test.each(['encode', 'partial', 'model'])(
  'in a patch by %s, a new row gets it and a stored row keeps what it has',
  async (route) => {
    const base = mv('S^^A]B^5]6');
    const patch = { lines: [{ sku: 'N' }, { sku: 'B' }, { sku: 'M' }] };
    const checked = schema.partial().validate(patch);
    const store = memoryStore({ F: { 1: base } });
    await compileModel(store, schema, 'F').updateById('1', patch);
    const stored = (await store.read('F', ['1']))[0]?.record ?? '';
    const record =
      route === 'model'
        ? stored
        : schema.encode(route === 'partial' && checked.success ? checked.value : patch, { base });
    expect(show(record)).toBe('S^^N]B]M^1]6]1');
  },
);

test('a stored row is not mended by a default', () => {
  const write = (changesOnly: boolean): string =>
    schema.encode({ lines: [{ sku: 'A' }] }, { base: mv('S^^A'), changesOnly });
  expect(show(write(true))).toBe('S^^A');
  expect(() => write(false)).toThrow("Field 'lines.0.qty' is required.");
});

test('a new model shows its defaults at once, and a function is called once, only where it is needed', async () => {
  let calls = 0;
  const Ticket = compileModel(
    memoryStore(),
    new Schema({ n: { ...number(1), required: true, default: () => ++calls } }),
    'F',
    { reading: 'strict' },
  );
  const ticket = new Ticket({ _id: '1' });
  expect([ticket.n, (await ticket.save()).n, new Ticket({ data: { n: 9 } }).n, calls]).toEqual([1, 1, 9, 1]);
});

test('what a function gives is checked, and one that fails is a clear error', () => {
  const validate = (fill: () => unknown) => loose({ x: { ...text(1), default: fill } }).validate({});
  expect(brief(validate(() => 5).issues)).toEqual(['invalid_type x']);
  expect(() => validate(() => JSON.parse('{'))).toThrow("The default of field 'x' threw");
  expect(() => validate(() => Promise.resolve('a'))).toThrow("The default of field 'x' gave a promise");
});

test('a row that only resembles a stored one gets neither its value nor the default by a guess', () => {
  const write = (rowKey: boolean): string => {
    const table = loose({ rows: [{ sku: { ...text(1), rowKey }, qty: number(2), off: { ...number(3), default: 0 } }] });
    const encode = (): string => show(table.encode({ rows: [{ sku: 'B', qty: 1 }] }, { base: mv('A]B^1]2^50]10') }));
    return refusal(encode).join() || encode();
  };
  expect([write(false), write(true)]).toEqual(['ambiguous_row rows.0.off', 'B^1^10']);
});
