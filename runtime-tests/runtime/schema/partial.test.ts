import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { brief, mv, number, refusal, show, text } from '../../support/records.js';

const schema = new Schema({
  name: { ...text(1), required: true },
  ship: { city: text(2), zip: number(3) },
  bill: { city: { ...text(4), required: true } },
  rows: [{ sku: { ...text(5), required: true }, qty: number(6) }],
});
const patches = schema.partial();
const accepts = new Ajv().compile(patches['~standard'].jsonSchema.input({ target: 'draft-07' }));
const gives = new Ajv().compile(patches['~standard'].jsonSchema.output({ target: 'draft-07' }));

test.each<[unknown, object]>([
  [{}, {}],
  [{ name: undefined, extra: 1, ship: { zip: 5 } }, { ship: { zip: 5 } }],
  [
    { ship: null, rows: null, bill: {} },
    { ship: null, rows: null, bill: {} },
  ],
  [{ rows: [{ sku: 'A' }] }, { rows: [{ sku: 'A', qty: null }] }],
])('%j gives %j, and JSON Schema agrees', (patch, value) => {
  expect(patches['~standard'].validate(patch)).toStrictEqual({ value });
  expect([accepts(patch), gives(value)]).toEqual([true, true]);
});

test.each<[unknown, string[]]>([
  [{ name: null, ship: { zip: '5' } }, ['required name', 'invalid_type ship.zip']],
  [{ bill: null }, ['required bill.city']],
  [{ name: 'ü', ship: [] }, ['contains_mark name', 'invalid_type ship']],
  [{ rows: [{ qty: 1 }] }, ['required rows.0.sku']],
  [null, ['invalid_type']],
])('%j is refused, and JSON Schema agrees', (patch, issues) => {
  expect([brief(patches.validate(patch).issues), accepts(patch)]).toEqual([issues, false]);
});

test('validate refuses a base, which it would ignore', () => {
  for (const checker of [schema, patches])
    expect(() => checker.validate({}, { base: '' } as never)).toThrow(/'base' is not for validate.*partial/);
});

test('with changesOnly, rules hold for the cells that change and no others', () => {
  const strict = schema.extend({}, { idMatch: /^\d+$/ });
  const base = mv('^Oslo^?^^]B^1]2');
  const write = (patch: object, clear: 'rows'[] = []): string => {
    const encode = (): string => show(strict.encode(patch, { base, changesOnly: true, id: 'old', clear }));
    return refusal(encode).join() || encode();
  };
  const [first, second] = strict.safeDecode(base).value.rows;
  expect(write({ ship: { city: 'Rome' } })).toBe('^Rome^?^^]B^1]2');
  expect(write({ rows: [second, { ...first, qty: 5 }] })).toBe('^Oslo^?^^B]^2]5');
  expect(write({ rows: [first, { ...second, sku: null }] })).toBe('required rows.1.sku');
  expect(write({ rows: [first, second, { qty: 3 }] })).toBe('required rows.2.sku');
  expect(write({ ship: { city: 5 } })).toBe('invalid_type ship.city');
  expect(refusal(() => strict.encode({ name: 'a' } as never, { changesOnly: true, id: 'x' }))).toEqual([
    'id_no_match _id',
    'required bill.city',
  ]);
  expect(() => strict.encode({}, { base, changesOnly: 'false' as never })).toThrow('must be true or false');
});

const table = new Schema({
  ship: { city: text(1) },
  lines: [{ sku: { ...text(2), required: true }, note: text(3), qty: { ...number(4), default: 1 }, tags: [text(5)] }],
});
const row = { sku: 'A', note: null, tags: [] };

test.each<[object, string[]]>([
  [{}, []],
  [{ ship: {}, lines: [row] }, []],
  [{ ship: null, lines: null }, []],
  [{ stok: 1, _id: '1', ship: { cty: 'a' } }, ['invalid_type stok', 'invalid_type _id', 'invalid_type ship.cty']],
  [{ lines: [row, { ...row, cost: 1 }] }, ['invalid_type lines.1.cost']],
  [{ lines: [{}] }, ['required lines.0.sku', 'required lines.0.note', 'required lines.0.tags']],
])('a strict patch %j gives %j, and its JSON Schema agrees', (patch, expected) => {
  const strict = table.partial({ strict: true });
  const result = strict.validate(patch);
  expect(result.success ? result.value : brief(result.issues)).toStrictEqual(expected.length > 0 ? expected : patch);
  const described = strict['~standard'].jsonSchema.input({ target: 'draft-07' });
  expect(new Ajv({ strict: false }).validate(described, patch)).toBe(expected.length === 0);
});

test('a misspelt option of partial is refused, and what map passes is not one', () => {
  expect(() => table.partial({ strikt: true } as never)).toThrow("Option 'strikt' is unknown");
  expect(table.partial(0 as unknown as undefined).validate({ stok: 1 }).success).toBe(true);
});
