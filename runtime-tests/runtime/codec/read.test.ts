import { expect, test } from 'vitest';
import { DataValidationError, Schema, unicodeDelimiters } from '../../../src/index.js';
import { brief, issuesOf, loose, mv, number, text } from '../../support/records.js';

const order = new Schema({
  status: { ...text(1), enum: ['O', 'S'], required: true },
  lines: [{ sku: text(2), price: number(3), tags: [text(4)] }],
});

test('an association is as long as its longest column, and an empty list is [] at any level', () => {
  expect(order.decode(mv('O^a^^]]x|y')).lines).toEqual([
    { sku: 'a', price: null, tags: [] },
    { sku: null, price: null, tags: [] },
    { sku: null, price: null, tags: ['x', 'y'] },
  ]);
  expect(order.decode('O').lines).toEqual([]);
});

test('paths reach values and subvalues, and each array appends a position', () => {
  const schema = new Schema({ a: text('1.2'), b: text('1.3.2'), c: [text('1.3')], d: text('9.9.9'), e: text('2.1.1') });
  expect(schema.decode(mv('a]b]c|d^e'))).toEqual({ a: 'b', b: 'd', c: ['c', 'd'], d: null, e: 'e' });
});

test('dirt is null with its place, and a broken rule keeps its value', () => {
  const { value, issues } = order.safeDecode(mv('X^a|b]c^1]N/A'));
  expect(value).toEqual({
    status: 'X',
    lines: [
      { sku: null, price: 1, tags: [] },
      { sku: 'c', price: null, tags: [] },
    ],
  });
  expect(issues).toEqual([
    {
      code: 'not_in_enum',
      category: 'validation',
      path: ['status'],
      position: '1',
      message: `Field 'status' must be one of "O","S" (found "X").`,
    },
    {
      code: 'unexpected_multivalue',
      category: 'data',
      path: ['lines', 0, 'sku'],
      position: '2.1',
      message: `Field 'lines.0.sku' holds several values where one is declared (found "a|b").`,
    },
    {
      code: 'unreadable',
      category: 'data',
      path: ['lines', 1, 'price'],
      position: '3.2',
      message: `Field 'lines.1.price' is not stored as a number (found "N/A").`,
    },
  ]);
});

test('decode throws the issues, also by dotted path', () => {
  const issues = issuesOf(() => order.decode(mv('^^?')));
  expect(brief(issues)).toEqual(['required status', 'unreadable lines.0.price']);
  expect([...new DataValidationError(issues).validationErrors.keys()]).toEqual(['status', 'lines.0.price']);
});

test('delimiters come from the call, or else the schema', () => {
  const schema = new Schema({ names: [text(1)] }, { delimiters: unicodeDelimiters });
  expect(schema.decode('Müller\uf8fdþór').names).toEqual(['Müller', 'þór']);
  expect(schema.decode('a]b^c', { delimiters: { rm: '\\', am: '^', vm: ']', svm: '|' } }).names).toEqual(['a', 'b']);
  expect(schema.encode({ names: ['ü', 'ÿ'] })).toBe('ü\uf8fdÿ');
});

test('nested arrays are read by their structure, whatever text they hold', () => {
  expect(order.decode(['O', ['Müller', '\uf8fe'], null, [['x', 'y']]]).lines).toEqual([
    { sku: 'Müller', price: null, tags: ['x', 'y'] },
    { sku: '\uf8fe', price: null, tags: [] },
  ]);
});

test.each([[null], [5], [{}], [new Uint16Array(1)], [['a', [1]]], [[[[['deep']]]]]])('%j is not a record', (record) => {
  expect(() => loose({}).safeDecode(record as never)).toThrow(
    expect.objectContaining({ name: 'InvalidParameterError' }),
  );
});

test.each([48, 49, 127, 128])('a record of %i fields is a plain object', (width) => {
  const entries = <T>(make: (position: number) => T): Record<string, T> =>
    Object.fromEntries(Array.from({ length: width }, (_, index) => [`f${index}`, make(index + 1)]));
  const schema = loose(entries(number));
  const value = entries((position) => position);
  expect(schema.decode(schema.encode(value))).toStrictEqual(value);
  expect(Object.getPrototypeOf(schema.decode(''))).toBe(Object.prototype);
});
