import { type } from 'arktype';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { InvalidParameterError, compileModel, memoryStore } from '../../../src/index.js';
import { brief, issuesOf, loose, nonceCipher, refusal } from '../../support/records.js';

const date = { type: 'ISOCalendarDate' };
const time = { type: 'ISOTime' };
const stamp = { type: 'ISOCalendarDateTime' };
const cents = { type: 'number', dbDecimals: 2 };
const schemaOf = (options: object) => loose({ x: { type: 'string', path: 1, ...options } }, nonceCipher());

test.each<[options: object, value: unknown, code?: string]>([
  [{ minLength: 2 }, '😀', 'too_short'],
  [{ maxLength: 2 }, '😀😀'],
  [{ maxLength: 2 }, 'abc', 'too_long'],
  [{ minLength: 2 }, null],
  [{ type: 'number', min: 1 }, 0.4, 'too_small'],
  [{ type: 'number', min: 1 }, 0.5],
  [{ ...cents, max: 1 }, 1.004],
  [{ ...cents, max: 1 }, 1.005, 'too_big'],
  [{ type: 'number', dbFormat: 'decimal', max: 1 }, 1.004, 'too_big'],
  [{ ...date, min: '2022-01-01' }, '2021-12-31', 'too_small'],
  [{ ...time, max: '17:00:00.000' }, '17:00:00.999'],
  [{ ...time, dbFormat: 'ms', max: '17:00:00.000' }, '17:00:00.001', 'too_big'],
  [{ ...stamp, dbFormat: 'unixS', min: '2022-01-01T00:00:00.500' }, '2022-01-01T00:00:00.900', 'too_small'],
  [{ rule: v.pipe(v.string(), v.email()) }, 'nope', 'custom'],
  [{ rule: v.pipe(v.string(), v.email()) }, ''],
  [{ type: 'number', rule: z.number().positive() }, 0.4, 'custom'],
  [{ type: 'boolean', rule: type('true') }, true],
  [{ rule: v.pipe(v.string(), v.toUpperCase()) }, 'kept'],
])('%o with %j gives %s, by every route', async (options, x, code) => {
  const expected = code === undefined ? [] : [`${code} x`];
  const schema = schemaOf(options);
  const free: object = {
    ...options,
    minLength: undefined,
    maxLength: undefined,
    min: undefined,
    max: undefined,
    rule: undefined,
  };
  const record = schemaOf(Object.fromEntries(Object.entries(free).filter(([, value]) => value))).encode({ x });
  const Model = compileModel(memoryStore(), schema, 'F');
  const saved = await new Model({ _id: '1', data: { x } })
    .save()
    .catch((error: unknown) => error as { issues?: never });
  expect([
    brief(schema.validate({ x }).issues),
    brief(schema.partial().validate({ x }).issues),
    brief(schema.safeDecode(record).issues),
    refusal(() => schema.encode({ x }, { base: '', changesOnly: true })),
    brief(saved.issues as never),
  ]).toEqual(new Array(5).fill(expected));
  if (code === undefined) expect(schema.encode({ x })).toBe(record);
});

test('round: false refuses what would be rounded, given or stored', () => {
  const schema = schemaOf({ ...cents, round: false });
  expect([1.1, 1.005, 0.1 + 0.2].map((x) => brief(schema.validate({ x }).issues))).toEqual([
    [],
    ['too_precise x'],
    ['too_precise x'],
  ]);
  expect(brief(schema.safeDecode('12.5').issues)).toEqual(['too_precise x']);
});

test.each<[object, unknown, string]>([
  [{ ...cents, dbFormat: 'decimal' }, 0.3, '0.30'],
  [{ ...cents, dbFormat: 'decimal' }, -0.05, '-0.05'],
  [{ ...cents, dbFormat: 'decimal' }, 1200, '1200.00'],
  [{ type: 'number', dbFormat: 'decimal', dbDecimals: 0 }, 1.5, '1.5'],
  [{ ...stamp, dbFormat: 'unixS' }, '2022-05-20T12:00:00.000', '1653048000'],
  [{ ...stamp, dbFormat: 'unixS' }, '1969-12-31T23:59:59.000', '-1'],
])('%o stores %j as %s', (options, x, stored) => {
  expect([schemaOf(options).encode({ x }), schemaOf(options).decode(stored).x]).toEqual([stored, x]);
});

test('fixed places round on writing, and scale nothing on reading', () => {
  const schema = schemaOf({ ...cents, dbFormat: 'decimal' });
  expect([0.1 + 0.2, 1.005, -0.001].map((x) => schema.encode({ x }))).toEqual(['0.30', '1.01', '0.00']);
  expect(['12', '1.255'].map((stored) => schema.decode(stored).x)).toEqual([12, 1.255]);
});

test.each<[object, string]>([
  [{ minLength: -1 }, 'minLength'],
  [{ minLength: 3, maxLength: 2 }, 'maxLength'],
  [{ type: 'number', min: 2, max: 1 }, 'max'],
  [{ ...date, min: '2023-02-31' }, 'min'],
  [{ default: null }, 'default'],
  [{ required: true, default: '' }, 'default'],
  [{ maxLength: 1, default: 'ab' }, 'default'],
  [{ rule: () => true }, 'rule'],
])('%o is refused', (options, option) => {
  expect(() => schemaOf(options)).toThrow(`Field 'x' has a bad value for '${option}'.`);
});

describe("a user's rule", () => {
  const throwing = v.pipe(
    v.string(),
    v.check((value) => JSON.parse(`{${value}`) as boolean),
  );
  const later = z.string().refine(() => Promise.resolve(true));

  test('gives its own reason', () => {
    expect(schemaOf({ rule: z.string().min(3, 'Too short.') }).validate({ x: 'a' }).issues?.[0]?.message).toBe(
      `Field 'x' breaks its rule: Too short (found "a").`,
    );
  });

  test.each([
    [throwing, /^The rule of field 'x' threw: .*JSON/],
    [later, /^The rule of field 'x' gave a promise/],
  ])('that throws or is asynchronous is a clear error', (rule, message) => {
    for (const call of [() => schemaOf({ rule }).validate({ x: 'a' }), () => schemaOf({ rule }).safeDecode('a')]) {
      expect(call).toThrow(InvalidParameterError);
      expect(call).toThrow(message);
    }
  });

  test('never shows an encrypted value', () => {
    const quoting = v.pipe(
      v.string(),
      v.check((value) => {
        throw new Error(value);
      }),
    );
    const issues = issuesOf(() =>
      schemaOf({ encrypted: true, rule: v.pipe(v.string(), v.email()) }).encode({ x: 'hunter2' }),
    );
    expect(issues.map(({ message }) => message)).toEqual(["Field 'x' breaks its rule."]);
    expect(() => schemaOf({ encrypted: true, rule: quoting }).validate({ x: 'hunter2' })).toThrow(
      new InvalidParameterError("The rule of field 'x' threw."),
    );
  });
});

test('a boolean that is left out meets its rule as false, which is what is stored', () => {
  expect(refusal(() => schemaOf({ type: 'boolean', rule: z.literal(true) }).encode({}))).toEqual(['custom x']);
});
