import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  InvalidParameterError,
  Schema,
  buildQuery,
  compileModel,
  memoryStore,
  unicodeDelimiters,
  type Filter,
} from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';
import { mv, nonceCipher, number, text } from '../../support/records.js';

const schema = new Schema(
  {
    name: { ...text(1), dictionary: 'NAME' },
    lines: [
      {
        price: { ...number(2), dbDecimals: 2, dictionary: 'PRICE' },
        raw: { ...number(2), dbDecimals: 2, dictionary: 'RAW', dictionaryConversion: false },
      },
    ],
    due: { type: 'ISOCalendarDate', path: 3, dictionary: 'DUE' },
    at: { type: 'ISOTime', path: 4, dictionary: 'AT' },
    paid: { type: 'boolean', path: 5, dictionary: 'PAID', dbValues: { true: 'Y', false: 'N' } },
    pin: { ...text(6), dictionary: 'PIN', encrypted: true },
    plain: text(7),
  },
  {
    ...nonceCipher(),
    dictionaries: {
      city: 'CITY',
      t24: { type: 'ISOCalendarDate', dictionary: 'T24', dbFormat: 'YYYYMMDD' },
      ms: { type: 'ISOTime', dictionary: 'MS', dbFormat: 'ms' },
      stamp: { type: 'ISOCalendarDateTime', dictionary: 'TS' },
      bad: 'A OR B',
    },
  },
);
const where = (filter: unknown): string => buildQuery(schema, 'F', filter as never).replace('select F with ', '');

test('a sentence has the filter, then the sort', () => {
  expect(
    buildQuery(
      schema,
      'ORDERS',
      { name: '7', 'lines.price': { $gt: 12.5 } },
      {
        sort: [
          ['due', -1],
          ['_id', 1],
        ],
      },
    ),
  ).toBe('select ORDERS with (NAME = "7" and PRICE > "12.5") by.dsnd DUE by @ID');
  expect([buildQuery(null, 'F.CUSTOMER$HIS', {}), buildQuery(null, 'F')]).toEqual([
    'select F.CUSTOMER$HIS',
    'select F',
  ]);
});

test.each<[Filter<typeof schema>, string]>([
  [{ 'lines.price': { $gte: 1e-7, $lte: 2 } }, '(PRICE > "0" and PRICE <= "2")'],
  [{ 'lines.raw': { $lt: 12.5 } }, 'RAW < "1250"'],
  [{ due: '2022-12-05', at: '12:00:00.000', paid: false }, '(DUE = "05 DEC 2022" and AT = "12:00:00" and PAID = "N")'],
  [
    { t24: '2022-05-20', ms: '00:00:01.500', stamp: '2022-05-20T00:00:01.000' },
    '(T24 = "20220520" and MS = "1500" and TS = "19864.00001000")',
  ],
  [{ name: ['a', null] }, '(NAME = "a" or NAME = "")'],
  [{ city: { $nin: ['a', 'b'] } }, '(CITY # "a" and CITY # "b")'],
  [
    { $or: [{ _id: '1' }, { $and: [{ name: { $ne: null } }, { city: 'say "hi"' }] }] },
    `(@ID = "1" or (NAME # "" and CITY = 'say "hi"'))`,
  ],
  [
    { name: { $contains: '4N', $startsWith: '...', $endsWith: 'z' } },
    `(NAME like "...'4N'..." and NAME like "'...'..." and NAME like "...'z'")`,
  ],
  [{ name: { $in: [] } }, '(@ID # "" and @ID = "")'],
  [{ $or: [] }, '(@ID # "" and @ID = "")'],
])('%j is %s', (filter, expected) => {
  expect(where(filter)).toBe(expected);
});

const cycle: { $or: unknown[] } = { $or: [] };
cycle.$or.push(cycle);

test.each<[unknown, string]>([
  ...[`a"b'c`, 'a\nb', 'a\rb', 'a\0', mv('a^DELETE.FILE'), 'a\uf8feb', 'a<<b', '[a', 'a]', 'a^b'].map(
    (name): [unknown, string] => [{ name }, "Field 'name' has a value that can't be quoted"],
  ),
  [{ name: { $contains: "O'Neil" } }, "can't be quoted"],
  [{ pin: '1' }, "Field 'pin' is encrypted"],
  [{ plain: 'a' }, "Field 'plain' can't be queried"],
  [{ bad: 'a' }, 'The dictionary name "A OR B"'],
  [{ name: undefined }, 'must be a string (found undefined)'],
  [{ name: { $ne: undefined } }, 'must be a string (found undefined)'],
  [{ name: { $gt: null } }, 'must be a string (found null)'],
  [{ name: { $regex: 'a' } }, '$regex is unknown'],
  [{ name: {} }, 'no operator'],
  [{ name: { $in: 'a' } }, 'must be a list'],
  [{ due: '2023-02-31' }, 'must be a real date'],
  [{ 'lines.price': { $contains: '1' } }, 'for strings only'],
  [{ $and: [] }, 'whole file'],
  [{ $or: [{}] }, 'whole file'],
  [{ $or: undefined }, 'must be a list'],
  [null, 'must be an object'],
  [cycle, 'more than 32 levels'],
])('%o is refused', (filter, message) => {
  expect(() => where(filter)).toThrow(message);
});

test.each(['', 'A B', 'F"', 'F\nDELETE', mv('F^X'), 'F<<', '(F', 'dict', '*', 'Ā'.repeat(256)])(
  'the file name %j is refused',
  (file) => {
    expect(() => buildQuery(null, file, {})).toThrow('The file name');
  },
);

test('ü is text once the marks are elsewhere, and a sort needs a direction', () => {
  expect(buildQuery(schema, 'F', { name: 'Müller' }, { delimiters: unicodeDelimiters })).toBe(
    'select F with NAME = "Müller"',
  );
  expect(() => buildQuery(schema, 'F', {}, { sort: [['name', 'desc' as never]] })).toThrow("Option 'sort'");
});

test('any filter is refused with our error, or gives a sentence whose words outside quotes are all ours', async () => {
  const Model = compileModel(memoryStore({ F: { 1: mv('a^1]?^x') } }), schema, 'F');
  const key = fc.constantFrom(
    'name',
    'name',
    'due',
    'lines.price',
    '_id',
    '$or',
    '$and',
    '$in',
    '$nin',
    '$eq',
    '$gt',
    '$contains',
    '__proto__',
  );
  const hostile = fc.string({
    unit: fc.constantFrom('"', "'", ' or ', 'a', '\n', '\xfe', '<', ')', '\\', '...'),
    maxLength: 4,
  });
  let sentences = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.object({
        key,
        values: [hostile, hostile, fc.double(), fc.constantFrom(null, undefined, '2022-05-20')],
        maxDepth: 2,
        maxKeys: 2,
      }),
      async (filter) => {
        const outcomes = await Promise.allSettled([Promise.resolve(filter).then(where), Model.find(filter)]);
        for (const outcome of outcomes)
          if (outcome.status === 'rejected') expect(outcome.reason).toBeInstanceOf(InvalidParameterError);
        if (outcomes[0].status === 'rejected') return;
        sentences++;
        expect(outcomes[0].value.replace(/"[^"\n\xfe]*"|'[^'\n\xfe]*'/g, '_')).toMatch(
          /^(select F|(\(*(NAME|DUE|PRICE|@ID) (=|#|>|like) _\)*( and | or |$))+)$/,
        );
      },
    ),
    runs(2000),
  );
  expect(sentences).toBeGreaterThan(100);
});
