import { expect, test } from 'vitest';
import { clauseOf, type PartFilter } from '../../support/queries.js';

const long = 'z'.repeat(64);

test.each<[string, PartFilter, string]>([
  ['ids go first, each once', { zip: 'a', _id: ['7', '9', '7'] }, '((@ID = "7" or @ID = "9") and <1> = "a")'],
  ['nested ids are one list', { $or: [{ _id: ['x', '1'] }, { _id: '1' }] }, '(@ID = "x" or @ID = "1")'],
  ['an alternative to an id is kept', { $or: [{ _id: 'x' }, { zip: 'a' }] }, '(@ID # "" and (@ID = "x" or <1> = "a"))'],
  ['an empty id is no list', { _id: null }, '(@ID # "" and @ID = "")'],
  ['a long id is no list', { _id: long }, `(@ID # "" and @ID = "${long}")`],
  ['an unmapped item may be the id', { sku: ['a', 'a'] }, '(@ID # "" and (SKU = "a" or SKU = "a"))'],
  ['an unmapped item keeps its index', { sku: 'a' }, 'SKU = "a"'],
  ['a second test is kept', { sku: { $eq: 'a', $gt: 'b' } }, '(SKU = "a" and @ID # "" and SKU > "b")'],
  ['a range with equal ends stays empty', { sku: { $gte: 'a', $lt: 'a' } }, '(SKU >= "a" and @ID # "" and SKU < "a")'],
  ['a range of numbers uses no index', { cost: { $gt: 0 } }, '(@ID # "" and COST > "0")'],
  ['nor do dates with no lower end', { next: { $lt: '2022-05-20' } }, '(@ID # "" and NEXT < "20 MAY 2022")'],
  ['nor do dates before 1968', { next: { $gt: '1960-05-20' } }, '(@ID # "" and NEXT > "20 MAY 1960")'],
  [
    'other dates do',
    { next: { $gte: '2022-05-20', $lt: '2022-06-01' } },
    '(NEXT >= "20 MAY 2022" and NEXT < "01 JUN 2022")',
  ],
])('on QM, %s', (_, filter, expected) => {
  expect(clauseOf(filter, 'qm')).toBe(expected);
});
