import { expect, test } from 'vitest';
import { Schema, buildQuery, type Dialect } from '../../../src/index.js';
import { clauseOf, part } from '../../support/queries.js';

const lower = `select f with (ZIP like "'and'..." and (QTY = "1" or QTY = "2")) by.dsnd ZIP by @ID`;
const upper = `SELECT f WITH (ZIP LIKE "'and'..." AND (QTY = "1" OR QTY = "2")) BY.DSND ZIP BY @ID`;

test.each<[Dialect | undefined, string]>([
  [undefined, lower],
  ['unidata', lower],
  ['universe', upper],
  ['jbase', upper.replace('WITH (', 'WITH ').replace('))', ')')],
])('%s has its own case for keywords, and its own parentheses', (dialect, expected) => {
  const filter = { zip: { $startsWith: 'and' }, qty: [1, 2] };
  expect(
    buildQuery(part, 'f', filter, {
      dialect,
      sort: [
        ['zip', -1],
        ['_id', 1],
      ],
    }),
  ).toBe(expected);
});

test("QM's quirks stay out of the default", () => {
  expect(clauseOf({ $or: [{ _id: '7' }, { zip: '7' }, { ok: null }, { amounts: 1.5 }] })).toBe(
    '(@ID = "7" or ZIP = "7" or OK = "" or AMT = "1.5")',
  );
});

test.each(['d3', 'toString', null])('the dialect %s is refused', (dialect) => {
  expect(() => clauseOf({}, dialect as never)).toThrow("Option 'dialect' must be");
});

test('a dictionary can be the file', () => {
  expect(buildQuery(null, 'DICT ORDERS')).toBe('select DICT ORDERS');
  expect(() => buildQuery(null, 'DICT A B')).toThrow('The file name');
});

test('QM is given stored values, and subjects that have no conversion', () => {
  expect(buildQuery(part, 'F', { zip: '%1', due: { $gt: '2022-05-20' } }, { dialect: 'qm', sort: [['due', 1]] })).toBe(
    'select F eval "CONVERT(@TM,CHAR(127),@RECORD<1>)" multi.value as ^1 eval "@RECORD<7>" multi.value as ^2 with (@ID # "" and ^1 = "%1" and ^2 > "19864") by DUE',
  );
});

test.each<[string, Dialect, string]>([
  ['D-YMD', 'universe', '2022-05-06'],
  ['d4/ymd[4,2,2]', 'unidata', '2022-05-06'],
  ['DYDM', 'jbase', '2022-06-05'],
  ['D4/MDY', 'universe', '06 MAY 2022'],
  ['DY4', 'universe', '06 MAY 2022'],
])('under the code %s, a date in %s is %s', (dictionaryCode, dialect, literal) => {
  const schema = new Schema({ due: { type: 'ISOCalendarDate', path: 1, dictionary: 'DUE', dictionaryCode } });
  expect(buildQuery(schema, 'F', { due: '2022-05-06' }, { dialect })).toContain(`DUE = "${literal}"`);
});

test('only jBASE is given a stored number for an ML item', () => {
  const schema = new Schema(
    {
      left: { type: 'number', path: 1, dbDecimals: 2, dictionary: 'L', dictionaryCode: 'ML2,' },
      right: { type: 'number', path: 2, dbDecimals: 2, dictionary: 'R', dictionaryCode: 'MR2' },
    },
    { dictionaries: { cost: { type: 'number', dictionary: 'C', dictionaryCode: 'ML23' } } },
  );
  const sentenceIn = (dialect: Dialect): string =>
    buildQuery(schema, 'F', { left: { $gt: 12.505 }, right: 12.5, cost: 12.5 }, { dialect });
  expect(sentenceIn('jbase')).toBe('SELECT F WITH L > "1250.5" AND R = "12.5" AND C = "12500"');
  expect(sentenceIn('universe')).toBe('SELECT F WITH (L > "12.5" AND R = "12.5" AND C = "12.5")');
});
