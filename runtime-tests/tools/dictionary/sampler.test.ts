import { format } from 'prettier';
import { describe, expect, test } from 'vitest';
import { printSchema } from '../../../src/dictionary.js';
import { Schema } from '../../../src/index.js';
import { mv, show, text } from '../../support/records.js';
import { field, imported, times } from './items.js';

const linked = { SKU: 'A^1^^C;2', QTY: 'A^2^^D;1', PRICE: 'A^3' };
const namesOf = (items: Record<string, string>, sample: string[]): string[] =>
  new Schema(imported(items, ...sample).definition).fields.map(({ name }) => name);

test('data that nothing names gets a field, which takes no name from an item', () => {
  const { definition, notes } = imported({ ATTRIBUTE2: 'D^5^^^^S' }, '^a^]]^b]c^d');
  expect(Object.entries(definition)).toEqual([
    ['attribute22', text(2)],
    ['attribute4', [text(4)]],
    ['attribute2', field(5, 'ATTRIBUTE2')],
  ]);
  expect(notes.join()).toContain('attribute2, attribute4: added');
});

test('an attribute that the dictionary links but does not name joins its rows', () => {
  const { definition, notes } = imported({ SKU: 'A^1^^C;2' }, 'a^b');
  expect([definition, notes.join().includes("won't move")]).toEqual([
    { skuRows: [{ sku: field(1, 'SKU'), attribute2: text(2) }] },
    false,
  ]);
});

describe('attributes that run parallel', () => {
  test('move with their rows', () => {
    const base = 'NUT]BOLT^5]7^100]900^x]y';
    const schema = new Schema(imported(linked, ...times(10, base)).definition);
    const skuRows = [{ sku: 'BOLT', qty: '7', price: '900', attribute4: 'y' }];
    expect(show(schema.encode({ skuRows }, { base: mv(base) }))).toBe('BOLT^7^900^y');
  });

  test.each([
    [10, 0, 'skuRows.price', 'PRICE: put in SKU rows'],
    [19, 1, 'skuRows.price', 'PRICE: put in SKU rows'],
    [9, 0, 'price', 'in 9 of the 9 records'],
    [18, 1, 'price', 'in 18 of the 19 records'],
    [11, 10, 'price', 'in 11 of the 21 records'],
    [10, 10, 'price', undefined],
  ])('%i records alike and %i not give %s', (alike, unlike, name, note) => {
    const sample = [...times(alike, 'a]b^1]2^3]4'), ...times(unlike, 'a]b^1]2^3'), ...times(50, 'a^1^')];
    expect(namesOf(linked, sample)[2]).toBe(name);
    const notes = imported(linked, ...sample).notes.filter((line) => /parallel|as many/.test(line));
    expect(notes).toEqual(note === undefined ? [] : [expect.stringContaining(note)]);
  });

  test('make an association where there is none, and free no name for another attribute', () => {
    expect(namesOf({ 'A.B': 'A^1', QTY: 'A^2', A_B: 'A^3' }, times(10, 'a]b^1]2^c'))).toEqual([
      'aBRows.aB',
      'aBRows.qty',
      'aB2',
    ]);
  });

  test('never merge associations that the dictionary keeps apart, not even through a third attribute', () => {
    const items = { A: 'D^1^^^^M^ONE', B: 'D^2^^^^M^TWO', C: 'D^3^^^^M' };
    const sample = times(10, 'a]b^a]b^a]b');
    expect(namesOf(items, sample)).toEqual(['one.a', 'two.b', 'c']);
    expect(imported(items, ...sample).notes.join()).toContain('the dictionary keeps apart');
  });

  test.each([
    [
      'a]b^1|2]3^x|y]z',
      {
        skuRows: [
          {
            sku: 'a',
            qtyRows: [
              { qty: '1', price: 'x' },
              { qty: '2', price: 'y' },
            ],
          },
          { sku: 'b', qtyRows: [{ qty: '3', price: 'z' }] },
        ],
      },
    ],
    [
      'a^1|2^x|y',
      {
        skuRows: [
          {
            sku: 'a',
            qtyRows: [
              { qty: '1', price: 'x' },
              { qty: '2', price: 'y' },
            ],
          },
        ],
      },
    ],
    [
      'a]b^1|2]3^x]y|z',
      {
        skuRows: [
          { sku: 'a', qty: ['1', '2'], price: ['x'] },
          { sku: 'b', qty: ['3'], price: ['y', 'z'] },
        ],
      },
    ],
  ])('at the subvalue level: %s', async (record, value) => {
    const result = imported(linked, ...times(10, record));
    expect(new Schema(result.definition).decode(mv(record))).toEqual(value);
    const source = printSchema(result);
    expect(await format(source, { parser: 'typescript', singleQuote: true, printWidth: 120 })).toBe(source);
  });
});

describe('a broken export', () => {
  const items = { NOTE: 'D^1^^^^S', DUE: 'D^2^D4/^^^M', QTY: 'D^3^MD0^^^S' };

  test.each([
    ['replaced marks', 'a^19864\ufffd19865^5'],
    ['a stand-in for the value mark', 'a^19864?19865^5'],
    ['marks as UTF-8', 'a^19864Ã½19865^5'],
    ['a line feed', 'first^second^19864]19865^5'],
  ])('with %s changes nothing', (_, record) => {
    const { definition, notes } = imported(items, ...times(12, record));
    expect(definition).toEqual(imported(items).definition);
    expect(notes).toEqual([expect.stringContaining('export is suspect'), expect.stringContaining('was not used')]);
  });

  test('loses only its broken records if they are few', () => {
    const { definition, notes } = imported(items, 'first^second^19864^5', ...times(20, 'a]b^19864^5'));
    expect(definition).toEqual({ ...imported(items).definition, note: [field(1, 'NOTE')] });
    expect(notes).toContain('The sample changed no type, and 1 record went unused.');
  });

  test('is not what a wrong conversion is taken for', () => {
    expect(imported(items, ...times(12, 'a^2022-05-20^5^7')).definition.due).toEqual([field(2, 'DUE')]);
    expect(imported(items, ...times(12, 'a^soon^5')).definition.due).toEqual([field(2, 'DUE')]);
  });
});
