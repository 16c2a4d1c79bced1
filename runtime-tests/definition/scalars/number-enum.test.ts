import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { applyForm } from '../../../src/forms.js';
import { Schema, compileModel, compoundId, memoryStore } from '../../../src/index.js';

const tax = new Schema({ rate: { type: 'number', path: 1, dbDecimals: 1, enum: [0, 12.5, 25], dictionary: 'RATE' } });
const withOptions = (options: object): Schema => new Schema({ rate: { type: 'number', path: 1, ...options } });
const codesOf = (schema: Schema, rate: unknown) => schema.validate({ rate }).issues?.map(({ code }) => code);

test('the members are values, whatever text stores them', () => {
  expect(['125', '0125', '125.0', '0', ''].map((text) => tax.decode(text).rate)).toEqual([12.5, 12.5, 12.5, 0, null]);
  expect(tax.encode({ rate: 25 })).toBe('250');
  expect(withOptions({ dbFormat: 'decimal', enum: [-0.125] }).encode({ rate: -0.125 })).toBe('-0.125');
});

test('another stored value is an issue, and is kept', () => {
  const { value, issues } = tax.safeDecode('25');
  expect([value, issues?.map(({ code }) => code)]).toEqual([{ rate: 2.5 }, ['not_in_enum']]);
  expect(issues?.[0]?.message).toContain("Field 'rate' must be one of 0,12.5,25");
});

test('a value that would only round to a member is refused', () => {
  expect([12.5, 12.46, 125, '12.5'].map((rate) => codesOf(tax, rate))).toEqual([
    undefined,
    ['not_in_enum'],
    ['not_in_enum'],
    ['invalid_type'],
  ]);
  expect(tax.safeDecode('124.6').issues?.map(({ code }) => code)).toEqual(['not_in_enum']);
});

test.each([[[]], [['1']], [[1, null]], [[NaN]], [[Infinity]], [[1.25]], [[1e15]], [[1n]], [new Array(1)], [1]])(
  'the enum %s is refused with one decimal',
  (members) => {
    expect(() => withOptions({ dbDecimals: 1, enum: members })).toThrow(
      "Field 'rate' has a bad value for 'enum'. Use an array of one or more numbers that are stored exactly.",
    );
  },
);

test('a default must be a member, and other rules still hold', () => {
  expect(withOptions({ enum: [1, 2], default: 2 }).encode({})).toBe('2');
  expect(() => withOptions({ enum: [1, 2], default: 3 })).toThrow("bad value for 'default'");
  expect(() => withOptions({ enum: [1, 2], default: () => 3 }).encode({})).toThrow('must be one of 1,2');
  expect([1, 2, 3].map((rate) => codesOf(withOptions({ enum: [1, 2], min: 2 }), rate))).toEqual([
    ['too_small'],
    undefined,
    ['not_in_enum'],
  ]);
});

test.each([{}, { required: true }, { min: 0.1 }, { max: -1 }, { round: false }])(
  'JSON Schema agrees with validate for %o',
  (options) => {
    const schema = withOptions({ dbDecimals: 1, enum: [0, 12.5, 25], ...options });
    const accepts = new Ajv().compile(schema['~standard'].jsonSchema.input({ target: 'draft-07' }));
    for (const rate of [0, 12.5, 12.46, 25, 125, null, '25'])
      expect([rate, accepts({ rate })]).toEqual([rate, schema.validate({ rate }).success]);
  },
);

test('a model finds a member, and increments only to another', async () => {
  const Tax = compileModel(memoryStore(), tax, 'TAX');
  await new Tax({ _id: 'A', data: { rate: 12.5 } }).save();
  await new Tax({ _id: 'B', data: { rate: 0 } }).save();
  expect((await Tax.find({ rate: 12.5 })).map(({ _id }) => _id)).toEqual(['A']);
  expect((await Tax.find({ rate: { $gt: 10, $lt: 20 } })).map(({ _id }) => _id)).toEqual(['A']);
  await expect(Tax.increment('A', [{ path: 'rate', value: 1 }])).rejects.toThrow('must be one of');
  await Tax.increment('A', [{ path: 'rate', value: 12.5 }]);
  expect((await Tax.findById('A'))?.rate).toBe(25);
});

test('a compound id matches the stored text of the members', () => {
  const id = compoundId('*', { site: { type: 'string' }, rate: { type: 'number', dbDecimals: 1, enum: [-1, 12.5] } });
  expect([id.format({ site: 'A', rate: 12.5 }), id.parse('A*-10').rate]).toEqual(['A*125', -1]);
  expect(['A*125', 'A*-10', 'A*12.5', 'A*1'].map((text) => id.options.idMatch.test(text))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(() => id.parse('A*1')).toThrow('must be one of -1,12.5');
});

test('under a rule from refine, extend may narrow the enum but not widen it', () => {
  const refined = tax.refine(() => []);
  expect(refined.extend({ rate: { type: 'number', path: 1, enum: [25] } }).decode('25')).toEqual({ rate: 25 });
  expect(() => refined.extend({ rate: { type: 'number', path: 1, enum: [25, 30] } })).toThrow('Call extend first');
  expect(() => refined.extend({ rate: { type: 'number', path: 1 } })).toThrow('Call extend first');
});

test('a form takes a blank before a group of choices for its hidden input', async () => {
  const schema = new Schema({ sizes: [{ type: 'number', path: 1, enum: [0, 2] }] });
  const Shirt = compileModel(memoryStore(), schema, 'SHIRTS');
  const shirt = await new Shirt({ _id: '1', data: { sizes: [2] } }).save();
  applyForm(shirt, new URLSearchParams('sizes=&sizes=0&sizes=2'));
  expect(shirt.sizes).toEqual([0, 2]);
});
