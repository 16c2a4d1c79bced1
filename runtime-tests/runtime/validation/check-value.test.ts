import { deleteGlobalConfig, setGlobalConfig } from 'valibot';
import { expect, test } from 'vitest';
import { Schema, unicodeDelimiters, type Issue } from '../../../src/index.js';
import { brief, loose, number, text, issuesOf } from '../../support/records.js';

const schema = new Schema(
  { name: text(1), ship: { city: text(2) }, rows: [{ qty: { ...number(3), required: true }, tags: [text(4)] }] },
  { idMatch: /^\d+$/g },
);

test('it fills in gaps and drops unknown keys, in a copy', () => {
  const data = Object.freeze({ extra: 1, name: undefined, rows: Object.freeze([Object.freeze({ qty: 1, extra: 2 })]) });
  expect(schema.validate(data)).toStrictEqual({
    success: true,
    value: { name: null, ship: { city: null }, rows: [{ qty: 1, tags: [] }] },
  });
});

test('results share nothing', () => {
  const first = schema.validate({});
  const second = schema.validate({});
  expect(
    first.success && second.success && first.value.rows !== second.value.rows && first.value.ship !== second.value.ship,
  ).toBe(true);
});

test('every issue has its path and position', () => {
  const { issues = [] } = schema.validate({ name: 1, ship: [], rows: [{ qty: 1, tags: ['a', 2] }, {}, null] });
  expect(issues.map(({ message, position }) => [message, position])).toEqual([
    ["Field 'name' must be a string (found 1).", '1'],
    ["Field 'ship' must be an object (found an array).", undefined],
    ["Field 'rows.0.tags.1' must be a string (found 2).", '4.1.2'],
    ["Field 'rows.1.qty' is required.", '3.2'],
    ["Field 'rows.2' must be an object (found null).", undefined],
  ]);
});

test('it survives values that throw', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const getter = Object.defineProperty({}, 'name', { get: () => JSON.parse('{') as unknown });
  for (const value of [proxy, getter, undefined, null, 'text', [], () => 1])
    expect(brief(schema.validate(value).issues)).toEqual(['invalid_type']);
});

test('a getter may validate with the same schema', () => {
  const data = {
    get name() {
      return schema.validate({}, { delimiters: unicodeDelimiters }).success ? 'ü' : '';
    },
  };
  expect(brief(schema.validate(data).issues)).toEqual(['contains_mark name']);
});

test('a field may be named like something that objects inherit', () => {
  const odd = loose({ constructor: text(1), valueOf: [text(2)] });
  expect(odd.validate({})).toEqual({ success: true, value: { constructor: null, valueOf: [] } });
  expect(odd.encode({}, { base: 'kept' })).toBe('kept');
});

test("an application's valibot settings do not apply", () => {
  setGlobalConfig({ abortEarly: true });
  const { issues } = schema.validate({ name: 1, ship: 1 });
  deleteGlobalConfig();
  expect(issues).toHaveLength(2);
});

test.each([
  ['12', []],
  ['12', []],
  ['x', ['id_no_match _id']],
  ['', ['invalid_id _id']],
  ['1\xfd2', ['invalid_id _id']],
  [12 as never, ['invalid_id _id']],
])('the id %j gives %j', (id, expected) => {
  expect(brief(schema.validate({}, { id }).issues)).toEqual(expected);
});

test.each([
  ['refuses', () => ({ issues: [{ message: 'no' }] })],
  ['throws', () => JSON.parse('{') as unknown],
])('a value fails if a rule %s once, and then passes it', (_, first) => {
  const checks: ((flaky: Schema) => readonly Issue[] | undefined)[] = [
    (flaky) => flaky.validate({ rows: [{ a: 'x' }] }).issues,
    (flaky) => flaky.partial().validate({ rows: [{ a: 'x' }] }).issues,
    (flaky) => issuesOf(() => flaky.encode({ rows: [{ a: 'x' }] })),
    (flaky) => issuesOf(() => flaky.encode({ rows: [{ a: 'x' }] }, { base: '' })),
  ];
  for (const check of checks) {
    let calls = 0;
    const rule = { '~standard': { validate: () => (calls++ === 0 ? first() : {}) } };
    expect(brief(check(loose({ rows: [{ a: { ...text(1), rule } }] })))).toEqual(['custom rows']);
  }
});
