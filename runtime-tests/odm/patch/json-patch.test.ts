import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { jsonPatch } from '../../../src/patch.js';
import { order } from '../../support/edits.js';
import { brief } from '../../support/records.js';

const checker = jsonPatch(order);
const described = checker['~standard'].jsonSchema.input({ target: 'draft-07' });
const inAjv = new Ajv({ allowUnionTypes: true }).compile(described);

test.each<[object, string[]]>([
  [{ op: 'replace', path: '/lines/12/qty', value: 5 }, []],
  [{ op: 'add', path: '/lines/-', value: { sku: 'A' } }, []],
  [{ op: 'add', path: '/sizes/0', value: null }, []],
  [{ op: 'replace', path: '/ship', value: { city: null, zip: 1 } }, []],
  [{ op: 'move', from: '/lines/1', path: '/lines/-' }, []],
  [{ op: 'remove', path: '/note' }, []],
  [{ op: 'test', path: '/status', value: 'old' }, []],
  [{ op: 'replace', path: '/status', value: 'old' }, ['not_in_enum status']],
  [{ op: 'replace', path: '/status', value: null }, ['required status']],
  [{ op: 'replace', path: '/lines/12/qty', value: '5' }, ['invalid_type lines.12.qty']],
  [{ op: 'add', path: '/lines/-', value: { cost: 1 } }, ['invalid_type lines.-.cost']],
  [{ op: 'replace', path: '/lines/-', value: {} }, ['invalid_type lines']],
  [{ op: 'replace', path: '/ship', value: { city: null } }, ['required ship.zip']],
  [{ op: 'replace', path: '/lines', value: null }, ['invalid_type lines']],
  [{ op: 'remove', path: '/lines/0/cost' }, ['invalid_type lines.0']],
  [{ op: 'copy', path: '/note' }, ['invalid_type']],
  [{ op: 'test', path: '/note' }, ['required']],
])('%j gives %j, and its JSON Schema agrees', (operation, expected) => {
  expect([brief(checker.validate([operation]).issues), inAjv([operation])]).toEqual([expected, expected.length === 0]);
});

test('what a test expects has the type of its path', () => {
  const operations = [
    { op: 'test', path: '/ship/zip', value: '1' },
    { op: 'test', path: '/ship', value: { city: 'a' } },
    { op: 'test', path: '/ship/zip', value: 1 },
  ];
  expect(brief(checker.validate(operations).issues)).toEqual(['invalid_type ship.zip', 'required ship.zip']);
});

test('it gives a copy, as a Standard Schema too', () => {
  const patch = [{ op: 'add', path: '/lines/-', value: { sku: 'A' }, note: 'ignored' }];
  expect(checker['~standard'].validate(patch)).toEqual({
    value: [{ op: 'add', path: '/lines/-', value: { sku: 'A', qty: 1, done: null } }],
  });
});

test('a validator that coerces leaves good values alone', () => {
  const patch = [
    { op: 'replace', path: '/note', value: '007' },
    { op: 'replace', path: '/sizes/0', value: 7 },
    { op: 'replace', path: '/ship/zip', value: null },
  ];
  const given = structuredClone(patch);
  expect([
    new Ajv({ strict: false, coerceTypes: 'array', useDefaults: true }).validate(described, given),
    given,
  ]).toEqual([true, patch]);
});
