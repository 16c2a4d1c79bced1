import { expect, test } from 'vitest';
import { importDictionary, type ImportOptions } from '../../../src/dictionary.js';
import { Schema } from '../../../src/index.js';
import { mv } from '../../support/records.js';
import { field, itemsOf } from './items.js';

const guessed = (items: Record<string, string>, options: ImportOptions = {}) =>
  importDictionary(itemsOf(items), { guess: true, ...options });
const key = (file: string): object => ({ foreignKey: { file, entityName: file } });
const sample = itemsOf({ 1: '12^007^1.5^7^7^', 2: '0^8^-2^x^7^' });

test.each<[string, Record<string, string>, object]>([
  ['a name from a heading', { F1: 'D^1^^Due date', 2: 'A^2^2' }, { dueDate: field(1, 'F1'), field2: field(2, '2') }],
  [
    'the name of an association too',
    { 1: 'A^1^Part^C;2', 2: 'A^2^Qty' },
    { partRows: [{ part: field(1, '1'), qty: field(2, '2') }] },
  ],
  ['a name from a synonym', { 8: 'A^8^^^^^MD0', FREIGHT: 'A^8' }, { freight: field(8, '8', { type: 'number' }) }],
  ['the plainest synonym', { 'CUST.NAME.UC': 'D^1', NAME: 'D^1' }, { name: field(1, 'NAME') }],
  ['a plain array', { TAG: 'D^1^^^^M^TAGS' }, { tag: [field(1, 'TAG')] }],
  [
    'a foreign key from a T code',
    { CUST: 'A^1', BAL: 'A^1^^^^^MD2^TCUSTOMERS;X;;4' },
    { cust: field(1, 'CUST', key('CUSTOMERS')) },
  ],
  [
    'foreign keys from TRANS, where it is given the stored value',
    {
      A: 'D^1',
      B: 'D^2',
      C: 'D^3',
      X: "I^TRANS(F,A,1,'X'):TRANS(H,C[1,2],1,'X')",
      Y: 'I^EXTRACT(@RECORD,2,0,0);TRANS("G",@1,1,"X")',
    },
    { a: field(1, 'A', key('F')), b: field(2, 'B', key('G')), c: field(3, 'C') },
  ],
  [
    'a path from a lookup into the same record',
    { NAME: 'A^1', CITY: 'A^0^^^^^^TSHOPS;X2;;3', OPENED: 'A^0^^^^^D4^TSHOPS;X3;;3' },
    {
      name: field(1, 'NAME'),
      city: field(3, 'CITY', { path: '3.2' }),
      opened: field(3, 'OPENED', { path: '3.3', type: 'ISOCalendarDate' }),
    },
  ],
])('%s is made only when asked, and is otherwise suggested', (_, items, definition) => {
  expect(guessed(items).definition).toEqual(definition);
  const plain = guessed(items, { guess: false });
  expect(plain.definition).not.toEqual(definition);
  expect(plain.notes.join()).toContain('with --guess, would be');
});

test('a number needs right justification, no lookup, and only plain numbers in the sample', () => {
  const items = { A: 'D^1^^^5R', B: 'D^2^^^5R', C: 'A^3^^^^^^^R', D: 'D^4^^^5R', E: 'D^5^^^5L', F: 'D^6^^^5R' };
  const types = (guess: boolean, more = {}): string[] =>
    new Schema(guessed({ ...items, ...more }, { sample, guess }).definition).fields.map(({ type }) => type);
  expect(types(true)).toEqual(['number', 'string', 'number', 'string', 'string', 'string']);
  expect(guessed(items, { sample }).definition.c).toMatchObject({ dbFormat: 'decimal' });
  expect(types(true, { X: 'I^TRANS(F,A,1,"X")' })[0]).toBe('string');
  expect(types(false)).not.toContain('number');
});

test('a path needs the lookup to be in this file, and leaves no value unmapped', () => {
  const items = { STREET: 'A^0^^^^^^TSHOPS;X1;;1', CITY: 'A^0^^^^^^TSHOPS;X2;;1' };
  const decode = (record: string, file: string): unknown =>
    new Schema(guessed(items, { file, sample: itemsOf({ 1: record }) }).definition).decode(mv(record));
  expect(decode('a]b', 'SHOPS')).toEqual({ street: 'a', city: 'b' });
  expect(decode('a]b]c', 'SHOPS')).toEqual({ attribute1: ['a', 'b', 'c'], street: 'a', city: 'b' });
  expect(decode('a]b', 'STAFF')).toEqual({ attribute1: ['a', 'b'] });
  expect(guessed(items, { file: 'STAFF' }).notes.join()).toContain('If that is this file');
});

test('a wrong option is refused', () => {
  expect(() => guessed({}, { guess: 'yes' as never })).toThrow("Option 'guess' must be a boolean");
  expect(() => guessed({}, { layout: 'A' } as never)).toThrow("Option 'layout' is unknown");
});

test.each([
  ['ZIP', '', ['2000', '800'], 'string'],
  ['F1', 'Home phone', ['12', '345'], 'string'],
  ['CUST.NO', '', ['1001', '100200'], 'string'],
  ['LINE.NO', '', ['1', '22'], 'number'],
  ['F1', '', ['54321', '543210001'], 'string'],
  ['F1', '', ['5551234', '2065551234'], 'string'],
  ['NO.OF.ITEMS', '', ['1', '22'], 'number'],
  ['SALARY', '', ['54321', '61000'], 'number'],
  ['HOTEL', '', ['54321', '610'], 'number'],
])('%s %j holding %j is guessed to be a %s', (id, heading, values, type) => {
  const { definition } = guessed({ [id]: `D^1^^${heading}^9R` }, { sample: itemsOf({ ...(values as object) }) });
  expect(Object.values(definition)).toMatchObject([{ type }]);
});

test('an item that reads a whole attribute of its own record names it', () => {
  expect(guessed({ 8: 'A^8', CITY: 'A^0^^^^^^TSHOPS;X;;8' }, { file: 'SHOPS' })).toMatchObject({
    definition: { city: field(8, '8') },
  });
});
