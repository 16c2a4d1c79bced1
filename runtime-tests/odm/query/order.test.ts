import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Schema, compileModel, memoryStore } from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';
import { idsOf } from '../../support/queries.js';
import { loose, number, text } from '../../support/records.js';

const definition = {
  left: { ...text(1), dictionary: 'L' },
  right: { ...text(1), dictionary: 'R', justify: 'right' },
  amount: { ...number(1), dictionary: 'N' },
  leftAmount: { ...number(1), dictionary: 'NL', justify: 'left' },
} as const;
const schema = new Schema(definition, {
  idJustify: 'right',
  dictionaries: { leftId: { type: 'string', dictionary: '@ID', justify: 'left' } },
});
const modelOf = (values: string[]) =>
  compileModel(memoryStore({ F: Object.fromEntries(values.map((value) => [value, value])) }), schema, 'F');
const Model = modelOf(['A10', '10', '-1', 'A9', '9', '1.5', '100']);

test.each([
  ['left', '-1 1.5 10 100 9 A10 A9'],
  ['leftId', '-1 1.5 10 100 9 A10 A9'],
  ['leftAmount', '-1 1.5 10 100 9 A10 A9'],
  ['right', '-1 1.5 9 10 A9 100 A10'],
  ['_id', '-1 1.5 9 10 A9 100 A10'],
  ['amount', '-1 1.5 9 10 100 A10 A9'],
] as const)('%s sorts as %s', async (key, expected) => {
  expect(idsOf(await Model.find({}, { sort: [[key, 1]] }))).toBe(expected);
});

test('a range over right-justified text compares numbers as numbers, and one over a number always does', async () => {
  expect(idsOf(await Model.find({ right: { $gt: '9', $lt: '99' } }))).toBe('10');
  expect(idsOf(await Model.find({ left: { $gt: '9', $lt: '99' } }))).toBe('');
  expect(idsOf(await Model.find({ leftAmount: { $gt: 9, $lt: 99 } }))).toBe('10');
});

test('right-justified text has one order, whatever order it is scanned in', async () => {
  const values = [
    '-10',
    '-1',
    '.5',
    '1.5',
    '007',
    ' 7',
    ' ',
    '9',
    'A',
    '!',
    '-',
    '10',
    'A9',
    '1e1',
    '12345678901234567890',
  ];
  const sorted = async (list: string[]): Promise<string> =>
    idsOf(await modelOf(list).find({}, { sort: [['right', 1]] }));
  const expected = await sorted(values);
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(values, { minLength: values.length }), async (list) => {
      expect(await sorted(list)).toBe(expected);
    }),
    runs(200),
  );
});

test('a bad justification is refused in the options too', () => {
  expect(() => loose({}, { idJustify: 'R' })).toThrow("Option 'idJustify' has a bad value. Use 'left' or 'right'.");
  expect(() => loose({}, { dictionaries: { a: { type: 'string', dictionary: 'A', justify: 'R' } } })).toThrow(
    "Field 'a' has a bad value for 'justify'",
  );
});
