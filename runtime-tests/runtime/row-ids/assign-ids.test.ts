import { expect, test } from 'vitest';
import { Schema, unicodeDelimiters, withRowIds } from '../../../src/index.js';
import { mv, nonceCipher, number, text } from '../../support/records.js';
import { base, order } from '../../support/row-ids.js';

const idsIn = (value: unknown): string[] => JSON.stringify(value).match(/(?<="_row":")[^"]+/g) ?? [];
const idsOf = (record: string): string[] => idsIn(order.safeDecode(mv(record)).value);

test('every row has an id of its own, even among rows and associations that read the same', () => {
  const twins = withRowIds(
    new Schema({
      left: [{ a: text(1), one: [{ b: text(2) }], more: { two: [{ b: text(3) }] } }],
      right: [{ a: text(4), one: [{ b: text(5) }], more: { two: [{ b: text(6) }] } }],
      grid: [[{ c: text(7) }]],
      list: [text(8)],
    }),
  );
  const value = twins.decode(mv('x]x^y|y]y^y|y]y^x]x^y|y]y^y|y]y^z|z]z^t]t'));
  expect(new Set(idsIn(value)).size).toBe(8 + 8 + 3);
  expect(value.list).toEqual(['t', 't']);
});

test.each([
  ['a hidden cell', base.replace('10]20', '99]20')],
  ['a hidden inner cell', base.replace('p|q', 'q|p')],
  ['the spelling of a number', base.replace('2]2', '02]2')],
  ['the text of an unreadable cell', base.replace('?', 'N/A')],
  ['a field outside the association', base.replace('O', 'S')],
])('ids stay the same when %s changes', (_, record) => {
  expect(idsOf(record)).toEqual(idsOf(base));
});

test.each([
  ['a cell', base.replace('2]2', '2]3')],
  ['the sign of two numbers', base.replace('2]2', '-2]-2')],
  ['an inner cell', base.replace(']M', ']N')],
  ['the outer row of an inner one', base.replace('L|L]L]M^p|q]r', 'L]L|L]M^p]q|r')],
  ['the number of rows', base.replace('A]A]B', 'A]A]B]')],
  ['the order', 'O^A]B]A^2]?]2^10]30]20^L|L]M]L^p|q]s]r'],
])('every id is new when %s changes', (_, record) => {
  const old = new Set(idsOf(base));
  expect(idsOf(record).filter((id) => old.has(id))).toEqual([]);
});

test('100,000 similar tables have 100,000 different ids', () => {
  const table = withRowIds(new Schema({ rows: [{ sku: text(1), qty: number(2) }] }));
  const ids = new Set<unknown>();
  for (let index = 0; index < 100_000; index++)
    ids.add(table.decode(mv(`A${index % 100}]B^${Math.floor(index / 100) / 4}]1`)).rows[0]?._row);
  expect(ids.size).toBe(100_000);
});

test('ids are the same in every form of a record', () => {
  const clean = base.replace('?', '3');
  const unicode = mv(clean).replace(/[\xfc-\xfe]/g, (mark) => String.fromCharCode(0xf800 + mark.charCodeAt(0)));
  expect(idsIn(order.decode(Buffer.from(mv(clean), 'latin1')))).toEqual(idsOf(clean));
  expect(idsIn(order.decode(unicode, { delimiters: unicodeDelimiters }))).toEqual(idsOf(clean));
});

test('an id follows the ciphertext of an encrypted column, and so says nothing of its plaintext', () => {
  const cards = withRowIds(new Schema({ cards: [{ pin: { ...text(1), encrypted: true } }] }, nonceCipher()));
  const idOfNew = () => cards.decode(cards.encode({ cards: [{ pin: '1234' }] })).cards[0]?._row;
  expect(idOfNew()).not.toBe(idOfNew());
});
