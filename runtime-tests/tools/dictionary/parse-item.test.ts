import { expect, test } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { mv } from '../../support/records.js';
import { field, imported } from './items.js';

const balance = 'A^1^Balance^^^^MD2^TCUSTOMERS;X;;4^R^9';

test('an item that shows something else is a key for queries, and the plain one maps the attribute', () => {
  const { definition, dictionaries } = imported({ CUST: 'A^1', BAL: balance, PART: 'S^1^^^^^^T1,3' });
  expect(new Schema(definition).decode('10023')).toEqual({ cust: '10023' });
  expect(dictionaries).toEqual({ bal: { type: 'number', dictionary: 'BAL' }, part: 'PART' });
});

test('alone on its attribute, it is a string, with a note', () => {
  const { definition, notes } = imported({ BAL: balance });
  expect(definition).toEqual({ bal: field(1, 'BAL', { justify: 'right' }) });
  expect(notes.join()).toMatch(/BAL: a string, since its conversion describes.*BAL: it has a code in attribute 8/);
});

test('an A code computes its value in attribute 7 too', () => {
  expect(imported({ QTY: 'A^1', TOTAL: 'A^1^^^^^A1*2]MD2' })).toMatchObject({
    definition: { qty: field(1, 'QTY') },
    dictionaries: { total: { type: 'number', dictionary: 'TOTAL' } },
  });
});

test('queries use a synonym with no code in attribute 8', () => {
  const { definition, notes } = imported({ DUE: 'A^1^^^^^^D2/', WHEN: 'A^1^^^^^D4/' });
  expect(definition).toEqual({ due: field(1, 'WHEN', { type: 'ISOCalendarDate' }) });
  expect(notes.join()).not.toContain('attribute 8');
});

test('D1 and D2 link attributes, and the codes after them still count', () => {
  const { definition } = imported({ PART: 'A^1^^^^^^D1;2;3', PRICE: 'A^2^^^^^MD2^D2;1', DUE: 'A^3^^^^^^D2;1]D2' });
  expect(new Schema(definition).decode(mv('100]200^1250^1'))).toEqual({
    partRows: [
      { part: '100', price: 12.5, due: '1968-01-01' },
      { part: '200', price: null, due: null },
    ],
  });
});

test('X is a field among A items only, and takes no name from one', () => {
  expect(imported({ NAME: 'A^1', AAA: 'X^1', COST: 'X^2^^^^^MD0', NEXT: 'X^soon' }).definition).toEqual({
    name: field(1, 'NAME'),
    cost: field(2, 'COST', { type: 'number' }),
  });
  expect(Object.keys(imported({ NAME: 'D^1^^^9L', NEXT: 'X^2' }).definition)).toEqual(['name']);
});

test.each(['D^20417^7^^^^^^L^10', 'DX^512^1', 'D^20417', 'D^/usr/data/ORDERS', 'Q^SALES^ORDERS'])(
  'the pointer %s is no field, and no note',
  (ORDERS) => {
    expect(imported({ ORDERS, NAME: 'A^1' })).toEqual(imported({ NAME: 'A^1' }));
  },
);

test("a field takes no name of a model's, but keeps toObject and toJSON", () => {
  const ids = [
    'SAVE',
    'VALIDATE',
    'TO.STRING',
    'TO.OBJECT',
    'TO.J.S.O.N',
    'TRANSFORM.DOCUMENT.TO.RECORD',
    'BUILD.FOREIGN.KEY.DEFINITIONS',
  ];
  const { definition } = imported(Object.fromEntries(ids.map((id, index) => [id, `D^${index + 1}`])));
  expect(Object.keys(definition).slice(0, 5)).toEqual([
    'saveField',
    'validateField',
    'toStringField',
    'toObject',
    'toJSON',
  ]);
  expect(() => compileModel(memoryStore(), new Schema(definition), 'F')).not.toThrow();
});

test.each(['DY', 'DY4', 'D2Y', 'DMY[2,4]', 'DMA', 'DWA', 'D0'])('%s shows only part of a date', (code) => {
  const date = { type: 'ISOCalendarDate' };
  expect(imported({ FY: `D^1^${code}`, ON: 'D^1^D4/YMD[4,2,2]', I: `I^ON^${code}`, J: 'I^ON^D2/E' })).toMatchObject({
    definition: { on: field(1, 'ON', date) },
    dictionaries: { i: 'I', j: date },
  });
  expect(imported({ FY: `D^1^${code}`, ON: 'D^1' }).definition).toEqual({
    on: field(1, 'ON', { ...date, dictionaryConversion: false }),
  });
  expect(imported({ FY: `D^1^${code}` }).definition).toEqual({ fy: field(1, 'FY', date) });
});

test("Revelation's F items are stored, and its S items computed", () => {
  const { definition, dictionaries, headings, notes } = imported({
    KEY: 'F^0^Key^S',
    COST: 'F^1^Unit cost^M^^^MD2^^R^9',
    SEEN: 'F^2^^S^^^DT^^L^9',
    TWICE: 'S^^Twice^M^^^MD2^@ANS = {COST} * 2^R^9',
    '%FIELDS%': 'x',
  });
  expect([definition, dictionaries, headings.cost, notes]).toEqual([
    { cost: [field(1, 'COST', { type: 'number', dbDecimals: 2 })], seen: field(2, 'SEEN') },
    { twice: { type: 'number', dictionary: 'TWICE' } },
    'Unit cost',
    [],
  ]);
});
