import { expect, test, vi } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { brief, mv, nonceCipher, number, refusal, show, text } from '../../support/records.js';

const range = new Schema({ low: { ...number(1), required: true }, high: number(2), note: text(3) });
const ordered = range.refine(({ low, high }) =>
  high !== null && high <= low ? [{ path: ['high'], message: 'is not above low' }] : [],
);

test('it holds by every route, for the values as they will be stored', async () => {
  const value = { low: 1, high: 1.4 };
  const issue = { code: 'custom', path: ['high'], message: "Field 'high' is not above low." };
  expect(ordered.validate(value).issues).toMatchObject([issue]);
  expect(ordered.safeDecode(mv('1^1')).issues).toMatchObject([issue]);
  expect([
    refusal(() => ordered.encode(value)),
    refusal(() => ordered.encode({ low: 5 }, { base: mv('1^2') })),
  ]).toEqual([['custom high'], ['custom high']]);
  await expect(new (compileModel(memoryStore(), ordered, 'F'))({ _id: '1', data: value }).save()).rejects.toMatchObject(
    { issues: [issue] },
  );
  expect(range.validate(value).success).toBe(true);
});

test('it runs only once the fields pass, on a copy', () => {
  const rule = vi.fn((value: { low: number }) => ((value.low = 9), []));
  expect(brief(range.refine(rule).validate({}).issues)).toEqual(['required low']);
  expect([rule.mock.calls.length, range.refine(rule).encode({ low: 1 })]).toEqual([0, '1']);
});

test('extend keeps it, partial leaves it to the write, and pick and omit refuse it', async () => {
  expect(ordered.extend({ more: text(4) }).validate({ low: 2, high: 1 }).success).toBe(false);
  expect(ordered.partial().validate({ low: 2, high: 1 }).success).toBe(true);
  expect(() => ordered.omit(['note'])).toThrow('Call omit first');
  expect(() => new Schema({ rows: [ordered] }).pick(['rows.low'])).toThrow('Call pick first');
  const Range = compileModel(memoryStore({ F: { 1: '5' } }), ordered, 'F');
  expect(await Range.findById('1', { projection: ['low'] })).toMatchObject({ low: 5 });
});

test("an embedded schema's rule holds for each row, and a whole sentence stays as it is", () => {
  const table = new Schema({ rows: [ordered] }).refine(({ rows }) =>
    rows.length > 1 ? [{ message: 'One row is enough.' }] : [],
  );
  expect(table.safeDecode(mv('1]5^2]4')).issues?.map(({ message }) => message)).toEqual([
    "Field 'rows.1.high' is not above low.",
    'One row is enough.',
  ]);
});

test('with changesOnly, an old breach blocks only a change to its own field', () => {
  const write = (patch: object, stored: string): string => {
    const encode = (): string => show(ordered.encode(patch, { base: mv(stored), changesOnly: true }));
    return refusal(encode).join() || encode();
  };
  expect([write({ note: 'a' }, '5^1'), write({ high: 2 }, '5^1'), write({ low: 9 }, '1^5')]).toEqual([
    '5^1^a',
    'custom high',
    'custom high',
  ]);
});

test('a rule that fails is a clear error, which shows nothing of a schema with a secret', () => {
  const validate = (schema: Schema, rule: (value: object) => unknown) => () =>
    schema.refine(rule as never).validate({ low: 1, pin: 'hunter2' });
  const quoting = (value: object): never => {
    throw new Error(JSON.stringify(value));
  };
  expect(validate(range, quoting)).toThrow('A rule given to refine threw: {"low":1');
  expect(validate(range.extend({ pin: { ...text(4), encrypted: true } }, nonceCipher()), quoting)).toThrow(
    /^A rule given to refine threw\.$/,
  );
  expect(validate(range, () => Promise.resolve([]))).toThrow('gave a promise');
  for (const result of [undefined, false, ['text']])
    expect(validate(range, () => result)).toThrow('must give an array');
});

test('a lone blank row, which is not stored, is not seen either', () => {
  const table = new Schema({ rows: [{ a: text(1), list: [text(2)] }] }).refine(({ rows }) =>
    rows.length > 0 ? [] : [{ message: 'needs a row' }],
  );
  expect([[{ list: [''] }], [{}, {}]].map((rows) => table.validate({ rows }).success)).toEqual([false, true]);
  expect(() => table.extend({ rows: [{ a: text(1) }] })).toThrow("Field 'rows.list' would be gone");
});

test.each([
  [{ type: 'string', enum: ['a'], required: true, maxLength: 1 }, true],
  [{ type: 'number', required: true }, false],
  [{ type: 'string', enum: ['a', 'b'] }, false],
  [{ type: 'string', enum: ['a', 'c'], required: true }, false],
  [{ type: 'string', required: true }, false],
])('under a rule, a field may become %j: %s', (options, isAllowed) => {
  const ruled = new Schema({ kind: { ...text(1), enum: ['a', 'b'], required: true } }).refine(() => []);
  const extend = (): unknown => ruled.extend({ kind: { ...options, path: 2 } } as never);
  if (isAllowed) expect(extend).not.toThrow();
  else expect(extend).toThrow("Field 'kind' would be gone or of another type");
});

test.each([
  ['moves', 'B:1:9 A:5:2', 'B]A^1]5^9]2'],
  ['moves and has another cell edited', 'A:6:2', 'A^6^2'],
  ['is replaced by a new one that is as bad', 'N:5:2 B:1:9', 'custom rows.0.high'],
  ['goes, and the next one is broken in its place', 'B:5:2', 'custom rows.0.high'],
])('with changesOnly, the old issue of a row that %s', (_, given, expected) => {
  const row = new Schema({ sku: { ...text(1), rowKey: true }, low: number(2), high: number(3) }).refine(
    ({ low, high }) => (Number(high) < Number(low) ? [{ path: ['high'], message: 'is below low' }] : []),
  );
  const rows = given
    .split(' ')
    .map((cells) => cells.split(':'))
    .map(([sku, low, high]) => ({ sku, low: Number(low), high: Number(high) }));
  const write = (): string =>
    show(new Schema({ rows: [row] }).encode({ rows }, { base: mv('A]B^5]1^2]9'), changesOnly: true }));
  expect(refusal(write).join() || write()).toBe(expected);
});
