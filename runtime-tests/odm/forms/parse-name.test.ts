import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { Schema } from '../../../src/index.js';
import { outcome } from '../../support/forms.js';
import { number, text } from '../../support/records.js';

const order = new Schema({
  note: text(1),
  ship: { city: text(2) },
  lines: [{ qty: number(3), cost: number(4) }],
  tags: [text(5)],
  'note[2]': text(6),
});
const patch = coerce(order.omit(['lines.cost']).partial());

test.each(['lines.0.qty', 'lines[0].qty', 'lines[0][qty]', 'lines.0[qty]', 'lines.999999999999999.qty'])(
  '%s is the quantity of the only line',
  (name) => {
    expect(outcome(patch, `${name}=5`)).toEqual({ lines: [{ qty: 5 }] });
  },
);

test('brackets may mark a repeated name, or be part of a key', () => {
  expect(outcome(patch, 'tags[]=a&tags[]=b&note[2]=c')).toEqual({ tags: ['a', 'b'], 'note[2]': 'c' });
});

test('two spellings of one name are one field', () => {
  expect(outcome(patch, 'lines.0.qty=5&lines[0].qty=6')).toEqual(['conflict lines.0.qty']);
});

test.each([
  ['lines.qty', 'lines'],
  ['lines[].qty', 'lines'],
  ['lines.-1.qty', 'lines'],
  ['lines.01.qty', 'lines'],
  ['lines.1e9.qty', 'lines'],
  ['lines.9007199254740993.qty', 'lines'],
  ['lines.length', 'lines'],
  ['lines.__proto__.qty', 'lines'],
  ['lines[0', 'lines'],
  ['lines[0]qty', 'lines'],
  ["lines[0]['qty']", 'lines.0'],
  ['lines[0][qty', 'lines.0'],
  ['ship.0.city', 'ship'],
  ['ship..city', 'ship'],
  ['note.first', 'note'],
])('%s is refused, not ignored', (name, path) => {
  expect(outcome(patch, `${name}=5`)).toEqual([`invalid_type ${path}`]);
  expect(patch.validate({ [name]: '5' }).issues?.[0]?.message).toContain(name);
});

test.each([
  '',
  '[]',
  '_csrf',
  'submit.x',
  'notes',
  'ship.street',
  'lines.0.remove',
  'lines.0.cost',
  '__proto__.polluted',
  '__proto__[polluted]',
  'constructor.prototype.polluted',
  'lines.0.__proto__.polluted',
])('%j is not in the schema, and changes nothing', (name) => {
  expect(outcome(patch, `${name}=5`)).toStrictEqual({});
  expect(outcome(patch, { [name]: '5' })).toStrictEqual({});
  expect('polluted' in {}).toBe(false);
});
