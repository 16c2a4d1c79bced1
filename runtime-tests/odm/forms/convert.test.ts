import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { Schema } from '../../../src/index.js';
import { outcome } from '../../support/forms.js';
import { mv, number, show, text } from '../../support/records.js';

const order = new Schema({
  paid: { type: 'boolean', path: 1, required: true, default: true },
  ship: { city: text(2), rush: { type: 'boolean', path: 3 } },
  lines: [{ sku: { ...text(4), required: true }, gift: { type: 'boolean', path: 5 }, lots: [number(6)] }],
  colours: [{ ...text(7), enum: ['red', 'blue'] }],
  months: [number(8)],
  days: [{ type: 'boolean', path: 9 }],
});
const whole = coerce(order);
const patch = coerce(order.partial());
const line = (sku: string, more?: object) => ({ sku, gift: false, lots: [], ...more });

test('in a whole record, a checkbox that sends nothing is false, whatever its default', () => {
  expect(outcome(whole, 'lines.0.sku=A')).toMatchObject({ paid: false, ship: { rush: false }, lines: [line('A')] });
});

test('a patch keeps a checkbox that sends nothing, and a hidden input unchecks it', () => {
  const write = (query: string): string => {
    const result = patch.validate(new URLSearchParams(query));
    return result.success ? show(order.encode(result.value, { base: mv('1^Oslo^1^A^1') })) : 'refused';
  };
  expect(write('ship.city=Bergen')).toBe('1^Bergen^1^A^1');
  expect(write('paid=false&ship.rush=false&ship.rush=on')).toBe('0^Oslo^1^A^1');
  // A row is given whole.
  expect(write('lines.0.sku=A')).toBe('1^Oslo^1^A^0');
});

test.each<[unknown, unknown]>([
  ['', {}],
  ['ship.city=', { ship: { city: null } }],
  ['ship=', { ship: null }],
  ['ship=&ship.city=Oslo', { ship: { city: 'Oslo' } }],
  ['ship=Oslo', ['invalid_type ship']],
  ['lines=A', ['invalid_type lines']],
  ['lines.0=A', ['invalid_type lines.0']],
  // Rows are in the order of their indexes, without gaps and spare rows.
  ['lines.10.sku=B&lines.2.sku=A', { lines: [line('A'), line('B')] }],
  ['lines.0.sku=&lines.0.gift=false&lines.0.lots.0=&lines.1.sku=A&lines.2.sku=', { lines: [line('A')] }],
  ['lines.0.sku=', { lines: [] }],
  ['lines=', { lines: [] }],
  ['lines=&lines.0.sku=A', { lines: [line('A')] }],
  ['lines.3.gift=on', ['required lines.3.sku']],
  ['lines.3.lots=0', ['required lines.3.sku']],
  [{ lines: [{ sku: {} }, { sku: false }] }, ['invalid_type lines.0.sku', 'invalid_type lines.1.sku']],
  // Lists.
  ['colours=red', { colours: ['red'] }],
  ['colours=blue&colours=red', { colours: ['blue', 'red'] }],
  ['colours=&colours=red', { colours: ['red'] }],
  ['colours=', { colours: [] }],
  ['colours=&colours=green', ['not_in_enum colours.1']],
  ['colours=red&colours.0=blue', ['conflict colours']],
  ['months=1&months=&months=3&months=', { months: [1, null, 3] }],
  ['months.0=&months.1=2&months.2=', { months: [null, 2] }],
  [{ months: [NaN, undefined, '3'] }, { months: [null, null, 3] }],
  ['months=&months=2', ['conflict months']],
  // Closing a gap between checkboxes would check the wrong one.
  ['days.0=0&days.1=0&days.1=on&days.2=0', { days: [false, true, false] }],
  ['days.0=on&days.2=on', ['invalid_type days']],
  ['days=on&days=on', ['invalid_type days']],
])('as a patch, %j gives %j', (form, expected) => {
  expect(outcome(patch, form)).toStrictEqual(expected);
});
