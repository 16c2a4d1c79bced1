import { expect, test } from 'vitest';
import { imported, times } from './items.js';

const declared = { SKU: 'D^1^^^^M^LINES', QTY: 'D^2^^^^M^LINES', PHONE: 'D^3^^^^M^PHONES', KIND: 'D^4^^^^M^PHONES' };
const loose = { SKU: 'D^1^^^^M', PHONE: 'D^2^^^^M' };

test.each([
  [{ REPORT: 'PH^SKU PHONE' }, ['lines', 'phones']],
  [{ X: 'D^5^^^^M', ONE: 'PH^SKU X', TWO: 'PH^X PHONE' }, ['lines', 'phones', 'x']],
])('%j does not join declared associations', (more, keys) => {
  const { definition, notes } = imported({ ...declared, ...more });
  expect(Object.keys(definition)).toEqual(keys);
  expect(notes[0]).toMatch(/^Skipped .* keeps apart/);
});

test.each([
  ['SKU BY PHONE', [], ['sku', 'phone'], /BY makes it part of a query/],
  ['SKU PHONE id.supp', [], ['sku', 'phone'], /part of a query/],
  ['SKU PHONE', times(10, 'a]b]c^1]2'), ['sku', 'phone'], /different counts of values in 10 records/],
  ['SKU PHONE', times(10, 'a]b]c^1'), ['sku', 'phone'], /different counts/],
  ['SKU PHONE', times(10, 'a]b]c^'), ['report'], /taken as an association of SKU, PHONE/],
  ['SKU PHONE', [], ['report'], /taken as an association/],
])('the unnamed phrase %s, case %#', (words, sample, keys, note) => {
  const { definition, notes } = imported({ ...loose, REPORT: `PH^${words}` }, ...sample);
  expect([Object.keys(definition), notes]).toEqual([keys, [expect.stringMatching(note)]]);
});

test('an item may have the name of a keyword', () => {
  expect(Object.keys(imported({ SKU: 'D^1^^^^M', TOTAL: 'D^2^^^^M', L: 'PH^SKU TOTAL' }).definition)).toEqual(['l']);
});

test.each(['SKU_^QTY', 'SKU _^_^_^_^_^_^_^_^_^QTY^GONE'])('the phrase %s is continued', (words) => {
  const { definition, notes } = imported({ SKU: 'D^1^^^^M^L', QTY: 'D^2^^^^M', L: `PH^${words}` });
  expect([definition, notes]).toMatchObject([{ l: [{ sku: { path: 1 }, qty: { path: 2 } }] }, []]);
});

test('names in a phrase that are not stored get a note', () => {
  const { notes } = imported({ ...declared, COST: 'I^@RECORD<9>', LINES: 'PH^SKU QTY COST GONE' });
  expect(notes).toEqual([expect.stringMatching(/^LINES: no stored item is named COST, GONE,/)]);
});

test('a computed name has no values to move', () => {
  const computed = { TWICE: 'I^QTY*2', SAME: 'I^@RECORD<2>', SUM: 'A^0^^^^^^A1+2' };
  expect(imported({ ...declared, ...computed, LINES: 'PH^SKU QTY TWICE SAME SUM' }).notes).toEqual([]);
});
