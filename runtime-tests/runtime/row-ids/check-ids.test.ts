import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { Schema, withRowIds } from '../../../src/index.js';
import { brief, number, text } from '../../support/records.js';

const schema = withRowIds(
  new Schema({
    lines: [
      {
        sku: { ...text(1), required: true },
        qty: { ...number(2), default: 1 },
        size: { width: number(3), depth: number(4) },
        lots: [{ lot: text(5) }],
      },
    ],
  }),
);
const validators = { record: schema, patch: schema.partial(), strict: schema.partial({ strict: true }) };
const whole = { sku: 'A', qty: 2, size: { width: 1, depth: 2 }, lots: [] };

test('validate keeps each id, and fills in the rest', () => {
  expect(schema.validate({ lines: [{ _row: 'x', sku: 'A', lots: [{ _row: null }] }] })).toEqual({
    success: true,
    value: {
      lines: [{ _row: 'x', sku: 'A', qty: 1, size: { width: null, depth: null }, lots: [{ _row: null, lot: null }] }],
    },
  });
});

test.each(['patch', 'strict'] as const)('as a %s, a row with an id is not filled in', (kind) => {
  const patch = { lines: [{ _row: 'x' }, { _row: 'y', size: { width: 3 }, lots: [{ _row: 'z' }] }] };
  expect(validators[kind].validate(patch)).toStrictEqual({ success: true, value: patch });
});

const cases: [row: object, record: string, patch: string, strict: string][] = [
  [{ ...whole, _row: 'x' }, '', '', ''],
  [{ ...whole, _row: null }, '', '', ''],
  [whole, 'required _row', 'required _row', 'required _row'],
  [{ ...whole, _row: 5 }, 'invalid_type _row', 'invalid_type _row', 'invalid_type _row'],
  [{ ...whole, _row: 'x'.repeat(1e6) }, 'conflict _row', 'conflict _row', 'conflict _row'],
  [{ _row: 'x' }, 'required sku', '', ''],
  [{ _row: 'x', sku: null }, 'required sku', 'required sku', 'required sku'],
  [{ _row: 'x', sku: 'A', qty: '2' }, 'invalid_type qty', 'invalid_type qty', 'invalid_type qty'],
  [{ _row: 'x', sku: 'A', colour: 1 }, '', '', 'invalid_type colour'],
  [{ _row: 'x', sku: 'A', size: {} }, '', '', ''],
  [{ _row: 'x', sku: 'A', lots: [{ _row: null }] }, '', '', 'required lots.0.lot'],
  [
    { _row: 'x', sku: 'A', lots: [{ lot: 'L' }] },
    'required lots.0._row',
    'required lots.0._row',
    'required lots.0._row',
  ],
  [{ ...whole, _row: null, size: { width: 1 }, lots: [{ _row: 'z' }] }, '', '', 'required size.depth'],
  [{ ...whole, _row: null, sku: undefined }, 'required sku', 'required sku', 'required sku'],
];

test.each(['draft-07', 'openapi-3.0'])('each validator and its JSON Schema for %s agree on rows', (target) => {
  const ajv = new Ajv({ addUsedSchema: false });
  for (const [index, validator] of Object.values(validators).entries()) {
    const { input, output } = validator['~standard'].jsonSchema;
    const accepts = ajv.compile(input({ target }));
    const returns = ajv.compile(output({ target }));
    for (const [row, ...expected] of cases) {
      const result = validator.validate({ lines: [row] });
      expect(brief(result.issues).join().replace('lines.0.', '')).toBe(expected[index]);
      expect(accepts({ lines: [row] })).toBe(result.success);
      if (result.success) expect(returns(result.value)).toBe(true);
    }
  }
});

test("Fastify's settings for Ajv leave a new row's null as it is", () => {
  const ajv = new Ajv({ strict: false, coerceTypes: 'array', useDefaults: true, removeAdditional: true });
  const body = {
    lines: [
      { ...whole, _row: null },
      { _row: 'x', qty: null },
    ],
  };
  const copy = structuredClone(body);
  expect(ajv.validate(validators.strict['~standard'].jsonSchema.input({ target: 'draft-07' }), copy)).toBe(true);
  expect(copy).toEqual(body);
});

test('a missing id is reported beside the other issues', () => {
  expect(brief(schema.validate({ lines: [{ qty: 'x', sku: 'A' }] }).issues)).toEqual([
    'invalid_type lines.0.qty',
    'required lines.0._row',
  ]);
});
