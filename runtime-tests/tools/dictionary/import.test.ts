import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importDictionary, importEquates, printSchema } from '../../../src/dictionary.js';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { records, runs } from '../../support/arbitraries.js';
import { brief, mv } from '../../support/records.js';
import { field, imported, itemsOf } from './items.js';

const scaled = (dbDecimals: number): object => ({ type: 'number', dbDecimals });

test.each<[string, object]>([
  ['MD2', scaled(2)],
  ['MD20', { type: 'number' }],
  ['MD24', scaled(4)],
  ['MR02', scaled(2)],
  ['MR,', { type: 'number' }],
  [' mr2,$z ', scaled(2)],
  ['MR2(#10)', scaled(2)],
  ['MR### ###-####', {}],
  ['ML(###)', {}],
  ['ML& ###-##-###', {}],
  ['MCU', {}],
  ['TCUSTOMERS;X;;4]MD2', {}],
  ['T3,5]D4/', {}],
  ['G1*1]MTS', {}],
  ['S;*;0]MD2', {}],
  ['MCN]MR0', {}],
  ['DI]D2', {}],
  ['MD2]T1,3', scaled(2)],
  ['R1,9]MD2', scaled(2)],
  ['G0*1', {}],
  ['T3,5', {}],
  ['DI', {}],
  ['MCU]MD2', scaled(2)],
  ['D4/', { type: 'ISOCalendarDate' }],
  ['d', { type: 'ISOCalendarDate' }],
  ['MTHS', { type: 'ISOTime' }],
  ['MTMS', { type: 'ISOTime', dbFormat: 'ms' }],
  ['ML& Text #2-#3', {}],
  ['MLZip #5', {}],
  ['ML-###-##', {}],
  ['MR,$*12', { type: 'number' }],
  ['DT', { type: 'ISOCalendarDateTime', dbFormat: 'unixMs' }],
])('the conversion %j gives %j, in any attribute that can hold it', (code, type) => {
  for (const record of [`D^1^${code}`, `A^1^^^^^${code}`, `S^1^^^^^^${code}`])
    expect(imported({ X: record }).definition).toEqual({ x: field(1, 'X', type) });
});

test('B is a boolean in a D item, and a subroutine call in an A item', () => {
  expect(imported({ X: 'D^1^B', Y: 'A^2^^^^^B' }).definition).toEqual({
    x: field(1, 'X', { type: 'boolean', dictionaryConversion: 'B' }),
    y: field(2, 'Y'),
  });
});

test('synonyms collapse to the item with a type, and only what may need attention is noted', () => {
  const { definition, dictionaries, notes } = imported({
    '@ID': 'D^0',
    '@': 'PH^A',
    1: 'D^1^D^^^S',
    AA: 'D^1^^^^S',
    DUE: 'D Due date^1^D2^^^S',
    CUST: 'D^2^TCUSTOMERS;X;;1^^^S',
    LIST: 'PH^AA CUST',
    COUNTER: 'D^9998',
    JUNK: 'D^x',
    NOTE: 'X^hello',
    ORIGINAL: 'SQ^1',
    EMPTY: '',
    TOTAL: 'I^SUM(A)^MD2',
    NAME: 'V^TRANS(1)',
    CALC: 'A^99^^^^^MR2^A;1*2',
    PART: 'S^0^^^^^^G0*1',
  });
  expect(definition).toEqual({ due: field(1, 'DUE', { type: 'ISOCalendarDate' }), cust: field(2, 'CUST') });
  expect(dictionaries).toEqual({
    calc: { type: 'number', dictionary: 'CALC' },
    name: 'NAME',
    part: 'PART',
    total: { type: 'number', dictionary: 'TOTAL' },
  });
  expect(notes).toEqual([
    'Skipped EMPTY: its type, "", is not that of a field.',
    'Skipped JUNK: its attribute number, "x", is not a whole number.',
    'DUE: stands for 1, AA too, which map attribute 1 as well.',
    expect.stringMatching(/^CUST \(TCUSTOMERS;X;;1\): .* may change what matches/),
    'CUST (in CUSTOMERS): with --guess, would be given a foreignKey to the file where it is looked up.',
  ]);
});

describe('associations', () => {
  test('come from items and from phrases, and merge where they share an attribute', () => {
    const { definition, notes } = imported({
      LINES: 'PH^SKU QTY ONE',
      SKU: 'D^3^^^^MV^LINES',
      QTY: 'D^4^^^^M',
      ONE: 'D^1^^^^S',
      LOT: 'D^5^^^^MS^lines',
      SKU2: 'D^3^^^^^OTHER',
      BIN: 'D^7^^^^M^OTHER',
      TAGS: 'D^6^^^^M',
      GRID: 'D^8^^^^MS',
    });
    expect(Object.entries(definition)).toEqual([
      ['one', field(1, 'ONE')],
      ['lines', [{ sku: field(3, 'SKU'), qty: field(4, 'QTY'), lot: [field(5, 'LOT')], bin: field(7, 'BIN') }]],
      ['tags', [field(6, 'TAGS')]],
      ['grid', [[field(8, 'GRID')]]],
    ]);
    expect(notes).toContain('LINES: merged with OTHER, since they share attributes.');
  });

  test('come from C; and D;, with or without each other, and not from junk', () => {
    const { definition, notes } = imported({
      SKU: 'A^5^^C;6;9',
      QTY: 'A^6',
      PRICE: 'S^7^^d;5',
      DAY: 'A^1',
      HOURS: 'A^2^^D;1',
      NAME: 'A^3^^C;x',
    });
    expect(definition).toEqual({
      dayRows: [{ day: field(1, 'DAY'), hours: field(2, 'HOURS') }],
      name: field(3, 'NAME'),
      skuRows: [{ sku: field(5, 'SKU'), qty: field(6, 'QTY'), price: field(7, 'PRICE') }],
    });
    expect(notes.join()).toContain('no item maps attribute 9');
  });
});

test('a sample corrects the dictionary', () => {
  const items = {
    A: 'D^1^^^^S',
    B: 'D^2^^^^M^R',
    C: 'D^3^D^^^S',
    D: 'D^4^D^^^S',
    E: 'D^5^MD2P^^^S',
    F: 'D^6^MD2P^^^S',
    G: 'D^7^MD0^^^S',
  };
  const { definition, notes } = imported(items, 'a]b^a|b^N/A^1^1.5^1.5^2.5', 'a^a^soon^2^2.5^150^3', '^^5^?');
  expect(definition).toEqual({
    a: [field(1, 'A')],
    r: [{ b: [field(2, 'B')] }],
    c: field(3, 'C'),
    d: field(4, 'D', { type: 'ISOCalendarDate' }),
    e: field(5, 'E', { type: 'number', dbFormat: 'decimal' }),
    f: field(6, 'F'),
    g: field(7, 'G', { type: 'number', dbFormat: 'decimal' }),
  });
  expect(notes).toContain('C: made a string, since 2 of its 3 values are not stored as ISOCalendarDate.');
});

test('either set of delimiters, and any order, give the same result', () => {
  const items = itemsOf({ B: 'D^1^^One]two^^M', A: 'D^1^^Other^^M', C: 'I^1' });
  const unicode = items.map(({ _id, record }) => ({
    _id,
    record: record.replaceAll('\xfe', '\uf8fe').replaceAll('\xfd', '\uf8fd'),
  }));
  expect(importDictionary(unicode.reverse())).toEqual(importDictionary(items));
});

test('what is not an item is a note', () => {
  expect(importDictionary([null, { _id: 1 }] as never).notes).toHaveLength(2);
  expect(() => importDictionary(null as never)).toThrow('must be a list');
});

test('an include gives fields without their common prefix', () => {
  const source = `* Version 3, EQU NOT.THIS TO 9
    EQU EB.CUS.NAME TO 1,   EB.CUS.STREET.1 TO 2,

        EB.CUS.TOWN TO 4 ;* a comment, EQU NOR.THIS TO 8
    equate Customer_Name to 1; EQU EB.CUS.NOTE TO CUS.REC(3), AM TO CHAR(254), GREETING TO "a, b; c", EB.CUS.ID TO 0
    DIM CUS.REC(10)`;
  const { definition, notes } = importEquates(source, { sample: itemsOf({ 1: 'a]b' }) });
  expect(Object.entries(definition)).toEqual([
    ['name', [field(1, 'NAME')]],
    ['street1', field(2, 'STREET.1')],
    ['note', field(3, 'NOTE')],
    ['town', field(4, 'TOWN')],
  ]);
  expect(notes.filter((note) => note.startsWith('Skipped')).map((note) => /line \d/.exec(note)?.[0])).toEqual([
    'line 5',
    'line 5',
  ]);
  expect(importEquates(source.replaceAll('\n', '\r\n')).notes).toEqual(importEquates(source).notes);
});

test('any dictionary gives a model with one field an attribute, which fits its sample', () => {
  const word = fc.constantFrom(
    '',
    '1',
    '2',
    '3',
    '0',
    '99999',
    'MD2P',
    'D',
    'M',
    'MS',
    'S',
    'X',
    'Y',
    'X Y',
    'C;1;2',
    'D;3',
    'A;1',
    'D1;2;3',
    'TF;X2;;3',
    'TRANS(F,X,1)',
    '9R',
    'SAVE',
    '__proto__',
    '*/',
    ']',
    '\0',
  );
  const item = fc
    .tuple(
      word,
      fc.constantFrom('D', 'D', 'A', 'A', 'X', 'PH', 'I', ''),
      fc.constantFrom('0', '1', '2', '3', 'X Y'),
      fc.array(word, { maxLength: 7 }),
    )
    .map(([_id, type, at, rest]) => ({ _id, record: mv([type, at, ...rest].join('^')) }));
  const sample = fc.array(records, { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(fc.array(item), sample, fc.boolean(), fc.boolean(), (source, distinct, isLarge, guess) => {
      // Ten records are enough for attributes to run parallel.
      const sample = distinct.flatMap((record) =>
        new Array<{ _id: string; record: string }>(isLarge ? 10 : 1).fill({ _id: '1', record }),
      );
      const result = importDictionary(source, { sample, guess });
      const [record = ''] = distinct;
      const schema = new Schema(result.definition, { dictionaries: result.dictionaries });
      compileModel(memoryStore(), schema, 'F');
      expect(printSchema(result)).toContain('export const records');
      expect(new Set(schema.fields.map(({ position }) => position.join())).size).toBe(schema.fields.length);
      const { value, issues } = schema.safeDecode(record);
      if (!result.notes.join().includes('suspect')) {
        expect(brief(issues).join()).not.toContain('unexpected_multivalue');
        const filled = record.split('\xfe').flatMap((text, index) => (/[^\xfc\xfd]/.test(text) ? index + 1 : []));
        expect(schema.fields.map(({ position }) => position[0])).toEqual(expect.arrayContaining(filled));
      }
      expect(schema.encode(value, { base: record })).toBe(record);
    }),
    runs(1000),
  );
});

test.each([
  [100_000, 1],
  [100_001, 0],
  [20_000_000, 0],
])('a name or a statement of %i characters gives %i fields', (length, fields) => {
  const results = [
    importDictionary([{ _id: 'Ā'.repeat(length), record: mv('D^1') }]),
    importEquates(`EQU ${'A'.repeat(length - 9)} TO 1`),
  ];
  expect(results.map(({ definition }) => Object.keys(definition).length)).toEqual([fields, fields]);
});
