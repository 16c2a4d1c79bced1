import { describe, expect, test } from 'vitest';
import { Document, Schema } from '../../../../src/index.js';
import { issuesOf, loose, mv, number, refusal, show, text } from '../../../support/records.js';

type Row = Record<string, unknown>;
const table = (key: object = {}, second: object = {}): Schema =>
  loose({ rows: [{ sku: { ...text(1), ...key }, qty: { ...number(2), ...second }, cost: number(3) }] });
const plain = table().omit(['rows.cost']);
const keyed = table({ rowKey: true }).omit(['rows.cost']);

/** `rows` is written as `sku:qty`, with spaces between. */
function write(schema: Schema, stored: string, rows: string): string {
  const parsed = rows
    .split(' ')
    .map((row) => row.split(':'))
    .map(([sku, qty]) => ({ sku: sku || null, qty: qty ? Number(qty) : null }));
  const encode = (): string => show(schema.encode({ rows: parsed }, { base: mv(stored) }));
  return refusal(encode).join() || encode();
}

test.each([
  ['is removed', 'A]B^1]2^10]20', 'B:2', 'B^2^20'],
  ['is added', 'A]B^1]2^10]20', 'Z:9 A:1 B:2', 'Z]A]B^9]1]2^]10]20'],
  ['is edited in place', 'A]B^1]2^10]20', 'A:5 B:6', 'A]B^5]6^10]20'],
  ['has only hidden cells, and is filled in', 'A^1^10]20', 'A:1 B:2', 'A]B^1]2^10]20'],
  ['is replaced, and had no hidden cell', 'A]B^1]2^10', 'A:1 Z:9', 'A]Z^1]9^10'],
  ['is replaced', 'A]B^1]2^10]20', 'A:1 Z:9', 'ambiguous_row rows.1'],
  ['is replaced in its only visible cell', 'A]B^^10]20', 'A Z', 'ambiguous_row rows.1'],
  ['keeps only a cell that another row has too', 'A]B^1]1^10]20', 'A:1 X:1', 'ambiguous_row rows.1'],
  ['trades a cell with another', 'A]B^1]2^10]20', 'B:1 A:2', 'ambiguous_row rows.0'],
  ['is one of twins, and is removed', 'A]A^1]1^10]20', 'A:1', 'ambiguous_row rows.1'],
])('by content, a row that %s', (_, stored, rows, expected) => {
  expect(write(plain, stored, rows)).toBe(expected);
});

test('a refusal names rowKey, and nothing that is hidden', () => {
  const [issue] = issuesOf(() => plain.encode({ rows: [{ sku: 'Z' }] }, { base: mv('A^1^777') }));
  expect(JSON.stringify(issue)).toMatch(/^(?!.*(cost|777)).*rowKey/);
});

test.each([
  ['moves and is edited', 'A]B^1]2^10]20', 'B:1 A:2', 'B]A^1]2^20]10'],
  ['has a new key', 'A]B^1]2^10]20', 'A:1 Z:2', 'A]Z^1]2^10]'],
  ['has a new key, beside an untouched row with none', 'A]^1]2^10]20', 'Z:1 :2', 'Z]^1]2^]20'],
  ['has its empty key set', 'A]^1]2^10]20', 'A:1 B:2', 'A]B^1]2^10]20'],
  ['has its key emptied', 'A]B^1]2^10]20', 'A:1 :2', 'A]^1]2^10]20'],
  ['shares its key, and is edited in place', 'A]A^1]2^10]20', 'A:1 A:9', 'A]A^1]9^10]20'],
  ['shares its key, and differs otherwise', 'A]A]B^1]2]3^10]20]30', 'B:9 A:2', 'B]A^9]2^30]20'],
  ['is given the key of another', 'A]B^1]2^10]20', 'A:1 A:2', 'ambiguous_row rows.1'],
  ['shares its key, and is given another', 'A]A^1]2^10]20', 'A:1 B:2', 'ambiguous_row rows.1'],
  ['has a new key, beside untouched rows that share one', 'A]A]B^1]2]3^10]20]30', 'A:1 A:2 Z:3', 'A]A]Z^1]2]3^10]20]'],
  ['shares its key, and is added before the others', 'A]B^1]2^10]20', 'B:2 A:1 B:2', 'B]A]B^2]1]2^]10]20'],
  ['shares its key, and is edited while another goes', 'A]A^1]2^10]20', 'A:9', 'ambiguous_row rows.0'],
  [
    'shares its key, and takes the place of a row with another',
    'A]A]B]B^1]2]3]4^1]2]3]4',
    'B:1 A:2 B:3 B:4',
    'ambiguous_row rows.0',
  ],
])('by key, a row that %s', (_, stored, rows, expected) => {
  expect(write(keyed, stored, rows)).toBe(expected);
});

test('a key may have several columns, and is no key once one of them is hidden', () => {
  const both = table({ rowKey: true }, { rowKey: true });
  expect(write(both.omit(['rows.cost']), 'A]A^1]2^10]20', 'A:3 A:1.4')).toBe('A]A^3]1^]10');
  expect(write(both.omit(['rows.qty']), 'A]B^1]2^10]20', 'B Z')).toBe('ambiguous_row rows.0');
});

test('a key keeps an unreadable cell with its row too', () => {
  expect(write(table({ rowKey: true }), 'A]B^1]2^5]?', 'B:9')).toBe('B^9^?');
});

describe('in a document', () => {
  function edit(change: (document: { rows: Row[] }) => unknown, schema = plain): string {
    const document = Document.createDocumentFromRecordString(schema, mv('A]A]B^1]1]2^10]20]30'));
    change(document as never);
    const costs = (): string => [document.transformDocumentToRecord()[2]].flat().join();
    return refusal(costs).join() || costs();
  }

  test.each<[string, (document: { rows: Row[] }) => unknown, string]>([
    ['twins are told apart', ({ rows }) => rows.shift(), '20,30'],
    ['twins can trade places', ({ rows }) => rows.reverse(), '30,20,10'],
    [
      'a row is known in another array',
      (document) => (document.rows = document.rows.filter((_, index) => index !== 1)),
      '10,30',
    ],
    ['a row that is listed twice is stored twice', ({ rows }) => rows.push(...rows.slice(2)), '10,20,30,30'],
    ['an unrelated object is a new row', ({ rows }) => (rows[2] = { sku: 'Z', qty: 9 }), '10,20,'],
    ['an edited copy in its place is that row', ({ rows }) => (rows[2] = { ...rows[2], qty: 9 }), '10,20,30'],
    [
      'what may be a moved copy is refused',
      ({ rows }) => rows.unshift({ ...rows.pop(), qty: 9 }),
      'ambiguous_row rows.2',
    ],
    [
      'an array from elsewhere has only its content',
      (document) => (document.rows = [{ sku: 'Z', qty: 9 }]),
      'ambiguous_row rows.0',
    ],
  ])('%s', (_, change, expected) => {
    expect(edit(change)).toBe(expected);
  });

  test('a copy of a row with one visible cell is not taken for a new row', () => {
    expect(edit(({ rows }) => (rows[2] = { ...rows[2], qty: 9 }), table().pick(['rows.qty']))).toBe(
      'ambiguous_row rows.2',
    );
  });

  test('the object outranks its key', () => {
    expect(edit(({ rows }) => Object.assign(rows[2] ?? {}, { sku: 'Z' }), keyed)).toBe('10,20,30');
  });
});

test('in a document, inner twins can trade places, in a row that was read or in a copy of it', () => {
  const schema = loose({ rows: [{ id: text(1), parts: [{ code: text(2), cost: text(3) }] }] }).omit([
    'rows.parts.cost',
  ]);
  for (const copy of [(rows: Row[]) => rows, (rows: Row[]) => rows.map((row) => ({ ...row }))]) {
    const document = Document.createDocumentFromRecordString(schema, mv('A^p|p^10|20'));
    document.rows = copy(document.rows as Row[]);
    (document.rows as { parts: Row[] }[])[0]?.parts.reverse();
    expect(document.transformDocumentToRecord()[2]).toEqual([['20', '10']]);
  }
});

test.each<[(number | null)[], string]>([
  [[null, 2, 3], 'ambiguous_row'],
  [[null, null, 3, 4], 'ambiguous_row'],
  [[1, 2, 3, null], 'ambiguous_row'],
  [[null, null, 3], ']N/A]3'],
  [[1, 2, null, 3], '1]2]N/A]3'],
  [[null, 3, 4], 'N/A]3]4'],
  [[1, null, 3, null], '1]N/A]3]'],
  [[3, 1, null], '3]1]N/A'],
])('over the list 1]N/A]3, %j gives %s, and the unreadable item takes no other null', (list, expected) => {
  const write = (): string => show(loose({ list: [number(1)] }).encode({ list }, { base: mv('1]N/A]3') }));
  expect(issuesOf(write)[0]?.code ?? write()).toBe(expected);
});

test.each([
  ['PPBA', '1]2]3]4', 'P]P]B]A^2]3]4]1'],
  ['BPPA', '1]2]3]4', 'B]P]P]A^4]2]3]1'],
  ['BAPP', '1]2]3]4', 'B]A]P]P^4]1]2]3'],
  ['PPAB', '1]2]3]4', 'P]P]A]B^2]3]1]4'],
  ['PPAC', '1]2]3]', 'ambiguous_row'],
  ['PPAC', '1]2]2]', 'P]P]A]C^2]2]1]'],
  ['PPB', '1]2]3]4', 'P]P]B^2]3]4'],
])('APPB as %s, over the hidden cells %s, gives %s: twins do not trade them', (skus, costs, expected) => {
  const table = new Schema({ rows: [{ sku: text(1), cost: number(2) }] }).omit(['rows.cost']);
  const write = (): string =>
    show(table.encode({ rows: Array.from(skus, (sku) => ({ sku })) }, { base: mv(`A]P]P]B^${costs}`) }));
  expect(issuesOf(write)[0]?.code ?? write()).toBe(expected);
});

test.each([
  ['P]A]P]B^1]]]', 'APBP'],
  ['A]P]P]P^1]]2]', 'APP'],
  ['P]P]A^2]]1', 'PAN'],
])('twins of which only some have a hidden cell are not guessed at: %s as %s', (record, skus) => {
  const table = new Schema({ rows: [{ sku: text(1), cost: number(2) }] }).omit(['rows.cost']);
  const rows = Array.from(skus, (sku) => ({ sku }));
  expect(issuesOf(() => table.encode({ rows }, { base: mv(record) }))).toMatchObject([{ code: 'ambiguous_row' }]);
});

describe('how much a row must keep for its hidden cell to stay', () => {
  const flagged = new Schema({
    rows: [{ a: text(1), b: text(2), c: text(3), isDone: { type: 'boolean', path: 4 }, cost: number(5) }],
  }).omit(['rows.cost']);
  const base = mv('x]x^y]y^1]2^0]0^10]20');
  const writeSecond = (row: object): string => {
    const rows = flagged.decode(base).rows.map((stored, index) => (index === 1 ? { ...stored, ...row } : stored));
    const encode = (): string => show(flagged.encode({ rows }, { base }));
    return refusal(encode).join() || encode();
  };

  test('two cells are enough, although other rows have them too', () => {
    expect(writeSecond({ c: '9' })).toBe('x]x^y]y^1]9^0]0^10]20');
  });

  test('false is not a filled cell, so it does not make one cell two', () => {
    expect(writeSecond({ b: 'z', c: '9' })).toBe('ambiguous_row rows.1');
  });
});

test('a refusal offers withRowIds before any other way out', () => {
  const [issue] = issuesOf(() => plain.encode({ rows: [{ sku: 'Z' }] }, { base: mv('A^1^777') }));
  expect(issue?.message).toMatch(/replaced\. Use withRowIds/);
});
