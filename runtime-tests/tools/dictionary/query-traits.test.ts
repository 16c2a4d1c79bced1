import { expect, test } from 'vitest';
import { importDictionary, printSchema } from '../../../src/dictionary.js';
import { buildQuery } from '../../../src/index.js';
import { loose } from '../../support/records.js';
import { field, imported, itemsOf } from './items.js';

test.each([
  ['D^1^^^10R', { justify: 'right' }],
  ["D^1^^^10'L'R", { justify: 'right' }],
  ['D^1^^^R#10', { justify: 'right' }],
  ['A^1^^^^^^^RN', { justify: 'right' }],
  ['D^1^^^10T', {}],
  ['D^1^MD0^^10R', { type: 'number' }],
  ['D^1^MD0', { type: 'number' }],
  ['D^1^MD0^^10L', { type: 'number', justify: 'left' }],
  ['D^1^D4-YMD', { type: 'ISOCalendarDate', dictionaryCode: 'D4-YMD' }],
  ['A^1^^^^^dydm', { type: 'ISOCalendarDate', dictionaryCode: 'dydm' }],
  ['D^1^D4/MDY', { type: 'ISOCalendarDate' }],
  ['D^1^ ml2,$z ', { type: 'number', dbDecimals: 2, dictionaryCode: 'ml2,$z' }],
  ['D^1^ML20', { type: 'number' }],
  ['D^1^MR2', { type: 'number', dbDecimals: 2 }],
  ['D^1^ML###-##', {}],
  ['D^1^B^^1R', { type: 'boolean', dictionaryConversion: 'B' }],
])('%s gives %o, and nothing that is the default', (item, options) => {
  expect(imported({ X: item }).definition).toEqual({ x: field(1, 'X', options) });
});

test('the default is that of the type which the sample leaves', () => {
  expect(imported({ X: 'D^1^D4/^^10R' }, 'soon').definition).toEqual({ x: field(1, 'X', { justify: 'right' }) });
  expect(importDictionary(itemsOf({ X: 'D^1^^^5R' }), { sample: itemsOf({ 1: '7' }), guess: true }).definition).toEqual(
    {
      x: field(1, 'X', { type: 'number', dictionaryConversion: false }),
    },
  );
});

test('a value that attribute 8 converts is queried as stored, by a synonym with no code', () => {
  const { definition } = imported({ DUE: 'A^1^^^^^^D2/^L', 1: 'A^1^^^^^^^R' });
  expect(definition).toEqual({ due: field(1, '1', { type: 'ISOCalendarDate', dictionaryConversion: false }) });
  expect(buildQuery(loose(definition), 'F', { due: '2022-05-20' })).toBe('select F with 1 = "19864"');
});

test('items of dictionaries and the id say how they order too', () => {
  const items = { '@ID': 'D^0^^^6R', A: 'D^1', BIN: 'I^A^^^5R', NAME: 'I^A^^^5L', OK: 'I^A^B^^1R' };
  const schema = imported(items);
  expect([schema.idJustify, schema.dictionaries]).toEqual([
    'right',
    {
      bin: { type: 'string', dictionary: 'BIN', justify: 'right' },
      name: 'NAME',
      ok: { type: 'boolean', dictionary: 'OK', dictionaryConversion: 'B' },
    },
  ]);
  expect(printSchema(schema)).toContain("  {\n    idJustify: 'right',\n    dictionaries: {");
  expect(imported({ ...items, '@ID': 'D^0^^^6L', ID: 'D^0^^^6R' })).not.toHaveProperty('idJustify');
});

test('an item of dictionaries has the code that its queries need', () => {
  const schema = imported({ A: 'D^1', COST: 'I^A^ML2', NEXT: 'I^A^D-YMD' });
  expect(schema.dictionaries).toEqual({
    cost: { type: 'number', dictionary: 'COST', dictionaryCode: 'ML2' },
    next: { type: 'ISOCalendarDate', dictionary: 'NEXT', dictionaryCode: 'D-YMD' },
  });
  expect(printSchema(schema)).toContain("dictionaryCode: 'ML2'");
});

test('one note names the items whose conversion changes what matches', () => {
  const items = { A: 'D^1^MCU', B: 'D^2^MD0', C: 'D^3^MD2', D: 'D^4^D4/', E: 'D^5', F: 'I^A^ML###-##', G: 'D^7^DY' };
  expect(imported(items, 'a^1.5^100^19864').notes.filter((note) => note.includes('what matches'))).toEqual([
    expect.stringMatching(/^A \(MCU\), B \(MD0\), G \(DY\), F \(ML###-##\): /),
  ]);
});
