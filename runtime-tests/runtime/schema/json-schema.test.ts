import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { picker, runs, schemas } from '../../support/arbitraries.js';
import { loose, text } from '../../support/records.js';

const options = { allowUnionTypes: true, addUsedSchema: false };
const clients = [
  ['draft-2020-12', new Ajv2020(options)],
  ['draft-07', new Ajv(options)],
  ['openapi-3.0', new Ajv({ addUsedSchema: false })],
] as const;

for (const [, ajv] of clients) addFormats.default(ajv);

const wrong = fc.constantFrom<unknown[]>(
  null,
  undefined,
  '',
  'a',
  'a\xfdb',
  5,
  0.5,
  1e300,
  true,
  [],
  [null],
  {},
  -0.5,
  0.4,
  2.5,
  'abc',
  '😀😀',
  '0000-01-01',
  '2023-02-29',
  '2024-02-29',
  '24:00:00.000',
  '24:00:01.000',
  '2024-02-29T00:00:00.000',
);

test.each(clients)('Ajv agrees with validate on %s', (target, ajv) => {
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(schemas(), picker, ({ schema, value }, pick) => {
      const { input, output } = schema['~standard'].jsonSchema;
      const accepts = ajv.compile(input({ target }));
      const returns = ajv.compile(output({ target }));
      for (let round = 0; round < 8; round++) {
        let countdown = pick(fc.nat(12));
        const data: unknown = JSON.parse(
          JSON.stringify(pick(value), (key, child: unknown) => (key !== '' && countdown-- === 0 ? pick(wrong) : child)),
        );
        const result = schema.validate(data);
        verdicts.add(result.success);
        expect(accepts(data)).toBe(result.success);
        if (result.success) expect(returns(result.value)).toBe(true);
      }
    }),
    runs(50),
  );
  expect(verdicts.size).toBe(2);
});

test('a pattern is kept only if JSON Schema reads it the same way', () => {
  const schema = new Schema({
    a: { ...text(1), match: /^a/g, required: true },
    b: { ...text(2), match: /^a/i },
    c: { ...text(3), enum: ['', 'a', 'b'], match: /a/ },
  });
  const allOf = [{ pattern: '^[^ÿþýü]*$' }];
  expect(schema['~standard'].jsonSchema.input({ target: 'openapi-3.0' })).toEqual({
    type: 'object',
    required: ['a'],
    properties: {
      a: { type: 'string', pattern: '^a', minLength: 1, allOf },
      b: { type: 'string', nullable: true, allOf },
      c: { type: 'string', nullable: true, enum: ['', 'a', null] },
    },
  });
  expect(() => schema['~standard'].jsonSchema.input({ target: 'draft-04' })).toThrow(
    "target 'draft-04' is not supported",
  );
});

const describe = (options: object, target = 'draft-07', libraryOptions = {}): unknown =>
  (
    loose({ x: { ...text(1), required: true, ...options } })['~standard'].jsonSchema.input({ target, libraryOptions })
      .properties as {
      x: unknown;
    }
  ).x;

test.each(clients)('Ajv agrees on bounds, lengths and defaults on %s', (target, ajv) => {
  const amount = fc.integer({ min: -3000, max: 3000 }).map((count) => count / 1000);
  const rules = fc.oneof(
    fc.record({
      type: fc.constant('number'),
      dbDecimals: fc.nat(2),
      dbFormat: fc.constantFrom(undefined, 'decimal'),
      min: amount,
      max: fc.constantFrom(3, 2.999 + 0.5),
    }),
    fc.record({ type: fc.constant('number'), dbDecimals: fc.nat(2), max: amount }),
    fc.record({ type: fc.constant('number'), round: fc.constant(false), min: amount }),
    fc.record({
      minLength: fc.nat(2),
      maxLength: fc.constantFrom(2, 3),
      required: fc.boolean(),
      default: fc.constantFrom(undefined, 'ab'),
    }),
  );
  const values = [
    undefined,
    null,
    '',
    'a',
    '😀😀',
    'abc',
    'abcd',
    ...Array.from({ length: 1401 }, (_, index) => (index - 700) / 200),
  ];
  fc.assert(
    fc.property(rules, (options) => {
      const schema = loose({ x: { ...text(1), ...options } });
      const accepts = ajv.compile(schema['~standard'].jsonSchema.input({ target }));
      expect(values.filter((x) => accepts({ x }) !== schema.validate({ x }).success)).toEqual([]);
    }),
    runs(40),
  );
});

test('a field has its description, default and format, and is an integer only if it must be', () => {
  expect(describe({ type: 'number', round: false, min: 1, max: 9, default: 2, description: 'How many' })).toEqual({
    type: 'integer',
    minimum: 1,
    maximum: 9,
    default: 2,
    description: 'How many',
  });
  expect(describe({ type: 'number', default: () => 2 })).toMatchObject({ type: 'number' });
  expect(describe({ type: 'ISOCalendarDate' }, 'openapi-3.0')).toEqual({
    type: 'string',
    format: 'date',
    pattern: expect.stringMatching(/^\^.*02-29\)\$$/) as unknown,
    allOf: [{ pattern: '^0{0,3}[1-9]' }],
  });
  expect(describe({ type: 'ISOCalendarDate' }, 'draft-07', { formats: false })).not.toHaveProperty('format');
  expect(() => describe({}, 'draft-07', { regex: 'RE2' })).toThrow("Option 'regex' must be 're2'.");
  expect(describe({ enum: ['a'], match: /b/ })).toEqual({ type: 'string', not: {} });
});

test.each<[RegExp, string?]>([
  [/^\u00e9\u0041\u{1F600}\\u1$/u, String.raw`^é\x41😀\\u1$`],
  [/^(?<n>a)(?:b)\(?\p{Lu}\d{2,999}$/u, String.raw`^(a)(?:b)\(?\p{Lu}\d{2,999}$`],
  [/^(?!a)/],
  [/(?<=a)b/],
  [/(a)\1/],
  [/[^]/],
  [/a{1,2000}/],
  [/\p{Script=Greek}/u],
])('%s is %s for RE2, and is otherwise kept', (match, pattern) => {
  const patternFor = (regex?: string): unknown =>
    Reflect.get(Object(describe({ match }, 'draft-07', { regex })), 'pattern');
  expect([patternFor('re2'), patternFor()]).toEqual([pattern, pattern ?? match.source]);
});

test('no pattern of our own has what RE2 lacks', () => {
  fc.assert(
    fc.property(schemas(), ({ schema }) => {
      expect(JSON.stringify(schema['~standard'].jsonSchema.input({ target: 'draft-07' }))).not.toMatch(/\(\?[^:]|\\u/);
    }),
    runs(100),
  );
});

test("Fastify's settings for Ajv change no valid value", () => {
  const ajv = new Ajv({
    strict: false,
    logger: false,
    coerceTypes: 'array',
    useDefaults: true,
    removeAdditional: true,
  });
  fc.assert(
    fc.property(schemas(), picker, ({ schema, value }, pick) => {
      const given = pick(value);
      const body = structuredClone(given);
      expect([ajv.validate(schema['~standard'].jsonSchema.input({ target: 'draft-07' }), body), body]).toEqual([
        true,
        given,
      ]);
    }),
    runs(50),
  );
});
