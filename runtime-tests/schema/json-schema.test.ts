import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Schema } from '../../src/index.js';
import { picker, runs, schemas } from '../support/arbitraries.js';
import { text } from '../support/records.js';

const options = { allowUnionTypes: true, addUsedSchema: false };
const clients = [
  ['draft-2020-12', new Ajv2020(options)],
  ['draft-07', new Ajv(options)],
  ['openapi-3.0', new Ajv({ addUsedSchema: false })],
] as const;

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
      const [accepts, returns] = [ajv.compile(input({ target })), ajv.compile(output({ target }))];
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
  const not = { type: 'string', pattern: String.raw`[\u00ff\u00fe\u00fd\u00fc]` };
  expect(schema['~standard'].jsonSchema.input({ target: 'openapi-3.0' })).toEqual({
    type: 'object',
    required: ['a'],
    properties: {
      a: { type: 'string', pattern: '^a', minLength: 1, not },
      b: { type: 'string', nullable: true, not },
      c: { type: 'string', nullable: true, enum: ['', 'a', null], not },
    },
  });
  expect(() => schema['~standard'].jsonSchema.input({ target: 'draft-04' })).toThrow(
    "target 'draft-04' is not supported",
  );
});
