import { expect, test } from 'vitest';
import { Schema, compileModel } from '../../../src/index.js';
import { clauseIn, part, selectingStore, type PartFilter } from '../../support/queries.js';
import { mv, text } from '../../support/records.js';

async function clauseUnder(items: Record<string, string>, filter: PartFilter): Promise<string> {
  const dictionary = Object.fromEntries(Object.entries(items).map(([name, item]) => [name, mv(item)]));
  const { store, requests } = selectingStore({ 'DICT F': dictionary }, 'qm');
  await compileModel(store, part, 'F').find(filter);
  return clauseIn(String(requests[0]?.sentence));
}

const day = '2022-05-20';

test.each<[Record<string, string>, PartFilter, string]>([
  [{ ZIP: 'D^1^^^9L^S' }, { zip: '7' }, 'ZIP = "7"'],
  [{ ZIP: 'D^1^MCU^^9L^S' }, { zip: { $startsWith: 'a' } }, `ZIP conv like "'a'..."`],
  [{ ZIP: 'D^1^^^9L^S' }, { zip: { $lt: 'a' } }, 'ZIP <= "a"'],
  [{ PRICE: 'D^3^MD2^^9R^S' }, { qty: 1, price: 12.5 }, 'PRICE conv = "1250"'],
  [{ DUE: 'A^7^^^^^D-YMD^^R^9' }, { due: day }, 'DUE conv between "19864" "19864"'],
  [{ DUE: 'D^7^^^9R^S' }, { due: { $lt: '2022-05-22', $gt: day } }, 'DUE >= "19864" and DUE <= "19866"'],
  [{ OK: 'D^6^B^^1L^S' }, { ok: false }, 'OK conv = "0"'],
])('under %j, an index may serve %j', async (items, filter, terms) => {
  expect((await clauseUnder(items, filter)).split(' and @ID # "" and ')[0]).toBe(`(${terms}`);
});

test.each<[string, Record<string, string>, PartFilter]>([
  ['no item', {}, { zip: 'a' }],
  ['a correlative', { PRICE: 'A^3^^^^^^MD2^R^9' }, { price: 12.5 }],
  ['an I-type', { ZIP: 'I^1^^^9L^S' }, { zip: 'a' }],
  ['another attribute', { ZIP: 'D^2^^^9L^S' }, { zip: 'a' }],
  ['part of an attribute', { SECOND: 'D^10^^^9L^M' }, { second: 'a' }],
  ['a list under a single-valued item', { TAGS: 'D^8^^^9L^S' }, { tags: 'a' }],
  ['an alternative', { ZIP: 'D^1^^^9L^S' }, { zip: ['a', 'b'] }],
  ['an empty value', { ZIP: 'D^1^^^9L^S' }, { zip: null }],
  ['a long value', { ZIP: 'D^1^^^9L^S' }, { zip: 'z'.repeat(255) }],
  ['a range of digits', { ZIP: 'D^1^^^9L^S' }, { zip: { $gt: '7' } }],
  ['right-justified text', { ZIP: 'D^1^^^9R^S' }, { zip: '7' }],
  ['a left-justified number', { QTY: 'D^2^^^9L^S' }, { qty: 7 }],
  ['zero', { QTY: 'D^2^^^9R^S' }, { qty: 0 }],
  ['a fraction', { QTY: 'D^2^^^9R^S' }, { qty: 1.5 }],
  ['a decimal', { AMT: 'D^9^^^9R^M' }, { amounts: 2 }],
  ['a range of numbers', { QTY: 'D^2^^^9R^S' }, { qty: { $gt: 7 } }],
  ['a list with no lower end', { ZIP: 'D^1^^^9L^M' }, { zip: { $lt: 'a' } }],
  ['dates with no lower end', { DUE: 'D^7^^^9R^S' }, { due: { $lt: day } }],
  ['dates before 1968', { DUE: 'D^7^^^9R^S' }, { due: { $gt: '1960-01-01' } }],
  ['an item that hides the keyword conv', { ZIP: 'D^1^MCU^^9L^S', CONV: 'D^2' }, { zip: 'a' }],
])('no index serves %s', async (_, items, filter) => {
  expect(await clauseUnder(items, filter)).toMatch(/^\(@ID # "" and \(?</);
});

test('right-justified text has its index if the schema says that it is so', async () => {
  const { store, requests } = selectingStore({ 'DICT F': { BIN: mv('D^1^^^9R^S') } }, 'qm');
  await compileModel(store, new Schema({ bin: { ...text(1), dictionary: 'BIN', justify: 'right' } }), 'F').find({
    bin: '7',
  });
  expect(requests[0]?.sentence).toContain('with (BIN = "7" and');
});

test.each<[Record<string, string>, PartFilter, string]>([
  [{ '@ID': 'D^0^MCU' }, { _id: 'a' }, '@ID conv = "a"'],
  [{ NEXT: 'I^DUE+1^D-YMD' }, { next: { $ne: day } }, 'NEXT conv # "19864"'],
  [{ COST: 'I^A*B^MR24,$' }, { cost: { $ne: 12.50005 } }, 'COST conv # "125000.5"'],
  [{ COST: 'I^A*B^MD2P' }, { cost: { $ne: 12.5 } }, 'COST # "12.5"'],
  [{ COST: 'A^3^^^^^^MD2^R^9' }, { cost: 12.5 }, '(@ID # "" and <3> between "1250" "1250")'],
  [{ NEXT: 'S^7^^^^^^D2/^R^9' }, { next: { $gt: day } }, '(@ID # "" and <7> > "19864")'],
  [{ COST: 'A^3^^^^^^A;3+4^R^9' }, { cost: { $ne: 12.5 } }, 'COST # "12.5"'],
  [{ SKU: 'A^3^^^^^^MD2^R^9' }, { sku: 'a' }, 'SKU = "a"'],
  [{ LATE: 'I^A>B^B' }, { late: { $ne: true } }, 'LATE conv # "1"'],
  [{ SKU: 'I^A:B^MCU' }, { sku: 'a' }, 'SKU = "a"'],
])('under %j, %j is %s', async (items, filter, expected) => {
  expect(await clauseUnder(items, filter)).toBe(expected);
});

test('a file with no dictionary is still queried', async () => {
  const { store, requests } = selectingStore({}, 'qm');
  await compileModel({ ...store, read: () => Promise.reject(new Error('no such file')) }, part, 'F').find({ zip: 'a' });
  expect(clauseIn(String(requests[0]?.sentence))).toBe('(@ID # "" and <1> = "a")');
});
