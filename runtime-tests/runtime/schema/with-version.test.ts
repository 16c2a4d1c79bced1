import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { RecordVersionError, Schema, compileModel, memoryStore } from '../../../src/index.js';
import { brief, text } from '../../support/records.js';

const schema = new Schema({ status: text(1), ship: { city: text(2) } });

test.each([false, true])("with strict %s, it takes a model's own JSON, and a stale one is refused", async (strict) => {
  const Order = compileModel(memoryStore({ F: { 1: 'O' } }), schema, 'F');
  const body: unknown = JSON.parse(JSON.stringify(await Order.findById('1')));
  const result = schema.partial({ strict, version: true }).validate(body);
  expect(result).toEqual({ success: true, value: body });
  await Order.updateById('1', { status: 'S' });
  await expect(Order.updateById('1', result.success ? result.value : {})).rejects.toThrow(RecordVersionError);
});

test.each<[object, string]>([
  [{ __v: '1' }, ''],
  [{ __v: '1', _id: '7', status: null }, ''],
  [{ status: 'S' }, 'required __v'],
  [{ __v: undefined }, 'required __v'],
  [{ __v: null }, 'required __v'],
  [{ __v: '' }, 'required __v'],
  [{ __v: 1 }, 'invalid_type __v'],
  [{ __v: '1', _id: 7 }, 'invalid_type _id'],
  [{ status: 5 }, 'invalid_type status,required __v'],
  [{ __v: '1', ship: { __v: '1' } }, 'invalid_type ship.__v'],
])('%j gives "%s", and its JSON Schema agrees', (body, expected) => {
  const validator = schema.partial({ strict: true, version: true });
  const result = validator.validate(body);
  expect(brief(result.issues).join()).toBe(expected);
  for (const describe of Object.values(validator['~standard'].jsonSchema))
    expect(new Ajv().validate(describe({ target: 'draft-07' }), body)).toBe(result.success);
});

test('an issue of the version has no position, since it is in no cell', () => {
  expect(schema.partial({ version: true }).validate({ __v: 1 }).issues?.[0]).not.toHaveProperty('position');
});

test('without the option the version is dropped, and the option must be a boolean', () => {
  expect(schema.partial({ version: false }).validate({ __v: '1' })).toEqual({ success: true, value: {} });
  expect(() => schema.partial({ version: '1' } as never)).toThrow("Option 'version' must be true or false");
});

test('a form sends its version in a hidden input', () => {
  const form = coerce(schema.partial({ version: true }));
  expect(form.validate(new URLSearchParams('__v=3&status=S'))).toEqual({
    success: true,
    value: { __v: '3', status: 'S' },
  });
  expect(brief(form.validate(new URLSearchParams('status=S')).issues)).toEqual(['required __v']);
});
