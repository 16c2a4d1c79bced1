import { expect, test } from 'vitest';
import { coerce } from '../../../src/forms.js';
import { outcome } from '../../support/forms.js';
import { loose, nonceCipher } from '../../support/records.js';

const formOf = (options: object) => coerce(loose({ a: { path: 1, ...options } }, nonceCipher()));
const types = ['string', 'number', 'boolean', 'ISOCalendarDate', 'ISOTime', 'ISOCalendarDateTime'];

test.each<[string, unknown, unknown]>([
  ['string', ' 007 ', ' 007 '],
  ['string', 'a\r\nb\r\n\r\nc\rd', 'a\nb\n\nc\rd'],
  ['number', '5', 5],
  ['number', 5, 5],
  ['number', ' -.5 ', -0.5],
  ['number', '-0', 0],
  ['number', '007.50', 7.5],
  ['number', '1e3', 1000],
  ['number', '1.25E+1', 12.5],
  ['number', '15e-1', 1.5],
  ['number', '9007199254740991', Number.MAX_SAFE_INTEGER],
  ['number', ' ', null],
  ['boolean', 'on', true],
  ['boolean', 'True', true],
  ['boolean', '1', true],
  ['boolean', 'false', false],
  ['boolean', 'off', false],
  ['boolean', '0', false],
  ['ISOCalendarDate', '2022-05-20', '2022-05-20'],
  ['ISOTime', '12:30', '12:30:00.000'],
  ['ISOTime', '12:30:05', '12:30:05.000'],
  ['ISOTime', '12:30:05.5', '12:30:05.500'],
  ['ISOTime', '12:30:05.012000', '12:30:05.012'],
  ['ISOCalendarDateTime', '2022-05-20T12:30', '2022-05-20T12:30:00.000'],
  ['ISOCalendarDateTime', '2022-05-20 12:30:05', '2022-05-20T12:30:05.000'],
  ['ISOCalendarDateTime', '2022-05-20T12:30:05.25', '2022-05-20T12:30:05.250'],
  // One field, sent more than once.
  ['boolean', ['false', 'on'], true],
  ['boolean', ['true', 'false'], true],
  ['boolean', ['', 'on'], true],
  ['string', ['', 'a'], 'a'],
  ['number', ['5', '5.0'], 5],
])('%s takes %j as %j', (type, a, expected) => {
  expect(outcome(formOf({ type }), { a })).toEqual({ a: expected });
});

test.each<[string, string, unknown[]]>([
  ['string', 'invalid_type', [5, {}, []]],
  ['string', 'conflict', [['a', 'b']]],
  [
    'number',
    'invalid_type',
    ['1,000', '1,5', '1 000', '0x10', 'Infinity', 'NaN', '1e', 'e3', '1e2e3', '5kg', '.', '５'],
  ],
  ['number', 'out_of_range', ['9007199254740993', '1e400', '-1e99999999999999999999999', '9'.repeat(100_000)]],
  ['number', 'too_precise', ['0.1000000000000000001', '1e-400', '4503599627370496.5']],
  ['number', 'conflict', [[true, false]]],
  ['boolean', 'invalid_type', ['maybe', '2', 1]],
  ['boolean', 'conflict', [['on', 'false', 'maybe']]],
  ['ISOCalendarDate', 'invalid_type', ['05/06/2022', '2022-02-30', '2022-05', '20222-05-20', new Date(0)]],
  ['ISOTime', 'invalid_type', ['1:30', '12:30 PM', '25:00', '12:30.5', '12:30:05.0001', '12:30Z']],
  ['ISOCalendarDateTime', 'invalid_type', ['2022-05-20', '2022-05-20T12:30Z', '2022-05-20T12:30+02:00']],
])('%s refuses with %s', (type, code, values) => {
  for (const a of values) expect(outcome(formOf({ type }), { a }), JSON.stringify(a)).toEqual([`${code} a`]);
});

test.each(types)("for %s, '' and NaN are null, and a file is refused", (type) => {
  for (const a of ['', NaN]) {
    expect(outcome(formOf({ type }), { a })).toEqual({ a: null });
    expect(outcome(formOf({ type, required: true }), { a })).toEqual(['required a']);
  }
  for (const file of [new File(['5'], 'five.txt'), new File([], '')]) {
    const form = new FormData();
    form.append('a', file);
    expect(outcome(formOf({ type }), form)).toEqual(['invalid_type a']);
  }
});

test('a blank select or pattern field is null, unless the enum lists the blank', () => {
  expect(outcome(formOf({ type: 'string', enum: ['O'] }), 'a=')).toEqual({ a: null });
  expect(outcome(formOf({ type: 'string', match: /^\d+$/ }), 'a=')).toEqual({ a: null });
  expect(outcome(formOf({ type: 'string', enum: ['', 'O'], required: true }), 'a=')).toEqual({ a: '' });
});

test('a default fills what the form lacks, and not what was left blank', () => {
  const form = formOf({ type: 'number', default: 1 });
  expect([outcome(form, ''), outcome(form, 'a=')]).toEqual([{ a: 1 }, { a: null }]);
});

test('a line break counts as one character, as it does for the textarea', () => {
  expect(outcome(formOf({ type: 'string', maxLength: 3 }), 'a=x%0D%0Ay')).toEqual({ a: 'x\ny' });
});

test('an issue quotes what was typed', () => {
  expect(formOf({ type: 'ISOTime' }).validate({ a: '25:00' }).issues?.[0]?.message).toContain('(found "25:00")');
});

test.each(types)('no issue holds the value of an encrypted %s', (type) => {
  const form = formOf({ type, encrypted: true, ...(type === 'string' && { maxLength: 2 }) });
  for (const a of ['4111x', '41111111111111111111', ['4111', '4112'], { 4111: '4111' }, [['4111']]]) {
    const { issues } = form.validate({ a });
    expect(issues).toHaveLength(1);
    expect(JSON.stringify(issues)).not.toContain('411');
  }
});
