import { expect, test } from 'vitest';
import { Schema, withRowIds } from '../../../src/index.js';
import { issuesOf, mv, number, refusal, show, text } from '../../support/records.js';
import { base, fullOrder, order, readLines } from '../../support/row-ids.js';

const [first, second, third] = readLines();
const write = (lines: unknown, over = base): string => show((order as Schema).encode({ lines }, { base: mv(over) }));

test('a row with an id keeps each column that it leaves out, even a required one or one with a default', () => {
  expect(write([{ _row: third._row }, { _row: first._row, sku: 'C' }])).toBe('O^B]C^?]2^30]10^M]L|L^s]p|q');
});

test('a new row gets its defaults and no hidden cells, and needs its required columns', () => {
  expect(write([{ _row: null, sku: 'A' }])).toBe('O^A^1^^^');
  expect(refusal(() => write([{ _row: null }]))).toEqual(['required lines.0.sku']);
});

test('an inner row takes its hidden cell to a new outer row', () => {
  expect(write([{ _row: null, sku: 'N', lots: [first.lots[1], third.lots[0]] }])).toBe('O^N^1^^L|M^q|s');
});

test('rows in an array of arrays follow their ids', () => {
  const grid = withRowIds(new Schema({ grid: [[{ a: text(1), b: text(2) }]] }).omit(['grid.b']));
  const stored = mv('x|x]x^1|2]3');
  const [top = [], bottom = []] = grid.decode(stored).grid;
  expect(show(grid.encode({ grid: [bottom, [], top.toReversed()] }, { base: stored }))).toBe('x]]x|x^3]]2|1');
});

test.each<[string, unknown, string]>([
  ['missing', [{ sku: 'A' }], 'required lines.0._row'],
  ['missing in an inner row', [{ ...first, lots: [{ lot: 'L' }] }], 'required lines.0.lots.0._row'],
  ['a number', [first, { ...second, _row: 1 }], 'invalid_type lines.1._row'],
  ['an object', [{ _row: { $ne: null } }], 'invalid_type lines.0._row'],
  ['empty', [{ _row: '' }], 'conflict lines.0._row'],
  ['made up', [{ _row: '__proto__' }], 'conflict lines.0._row'],
  ['a million characters long', [{ _row: 'x'.repeat(1e6) }], 'conflict lines.0._row'],
  ["an inner row's", [{ _row: first.lots[0]?._row }], 'conflict lines.0._row'],
  ['repeated', [third, { ...third, lots: [] }], 'conflict lines.1._row'],
  ['repeated in the inner rows of a copy', [third, { ...third, _row: null }], 'conflict lines.1.lots.0._row'],
  [
    'kept by one row and given to another',
    [{ _row: third._row }, { ...second, lots: third.lots }],
    'conflict lines.1.lots.0._row',
  ],
])('an id that is %s is one short issue', (_, lines, expected) => {
  expect(refusal(() => write(lines))).toEqual([expected]);
  expect(JSON.stringify(issuesOf(() => write(lines))).length).toBeLessThan(400);
});

test('each conflict says how to get past it', () => {
  expect(() => write([first, first])).toThrow('Give the copy _row: null');
  expect(() => write([first], base.replace('B', 'C'))).toThrow('Read the record again');
});

test('a wrong shape, a throwing getter and too many rows get the issues that they get without ids', () => {
  const throwing = Object.defineProperty({}, '_row', { get: () => expect.unreachable() });
  expect(refusal(() => write([null, 7]))).toEqual(['invalid_type lines.0', 'invalid_type lines.1']);
  expect(refusal(() => write([{ ...first, lots: null }]))).toEqual(['invalid_type lines.0.lots']);
  expect(refusal(() => write([throwing]))).toEqual(['invalid_type']);
  expect(refusal(() => write(new Array(2 ** 31)))).toEqual(['too_large lines']);
});

test('a new record needs no ids, and ignores any', () => {
  expect(show(order.encode({ lines: [{ sku: 'A' }, { ...third, qty: 3 }, { ...third, qty: 4 }] }))).toBe(
    '^A]B]B^1]3]4^]]^]M]M^]]',
  );
});

test('rowKey plays no part', () => {
  const keyed = withRowIds(
    new Schema({ rows: [{ no: { ...number(1), rowKey: true }, cost: text(2) }] }).omit(['rows.cost']),
  );
  const stored = mv('1]2^a]b');
  const rows = keyed.decode(stored).rows.map((row, index) => ({ ...row, no: 2 - index }));
  expect(show(keyed.encode({ rows }, { base: stored }))).toBe('2]1^a]b');
});

test('clear empties an unreadable cell of a row that has moved', () => {
  expect(show(order.encode({ lines: [third] }, { base: mv(base), clear: ['lines.qty'] }))).toBe('O^B^^30^M^s');
});

test("with changesOnly, a moved row's old fault is no issue", () => {
  const stored = mv('O^]B^1]2');
  const lines = order
    .safeDecode(stored)
    .value.lines.map(({ _row }) => ({ _row }))
    .toReversed();
  expect(show(order.encode({ lines }, { base: stored, changesOnly: true }))).toBe('O^B]^2]1');
  expect(refusal(() => order.encode({ lines }, { base: stored }))).toEqual(['required lines.1.sku']);
});

test('a schema without ids drops _row like any unknown key', () => {
  expect(fullOrder.validate({ lines: [{ _row: 'x', sku: 'A' }] })).toMatchObject({ success: true });
  expect(JSON.stringify(fullOrder.validate({ lines: [{ _row: 'x', sku: 'A' }] }))).not.toContain('_row');
});
