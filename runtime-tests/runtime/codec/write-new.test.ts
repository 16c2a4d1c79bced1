import { expect, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { number, show, text } from '../../support/records.js';

const schema = new Schema({
  rows: [{ a: text(1), b: text(2), parts: [{ c: text(3), d: text(4) }] }],
  deep: number('6.2.3'),
  last: text(9),
});

test('every column is padded to the number of rows', () => {
  expect(show(schema.encode({ rows: [{ a: 'x', parts: [{ c: 'y' }, {}] }, {}] }))).toBe('x]^]^y|]^|]');
});

test('trailing empty attributes are left off', () => {
  expect(schema.encode({ last: '' })).toBe('');
  expect(show(schema.encode({ rows: [{ a: 'x' }] }))).toBe('x');
  expect(show(schema.encode({ deep: 5 }))).toBe('^^^^^]||5');
});
