// Random filters, sorts and pages on two files with the same records, of which one has indexes. Without indexes the
// database runs each sentence as it is, so both must give the same records.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Schema, compileModel, iterate } from 'mvschema';
import { emptyFile, execute, mv, put, withStore } from './account.js';

const whole = ['-12', '-5', '1', '2', '7', '9', '10', '99', '100', '1250'];
/** What the columns may hold. Each round takes one of these for each column, so that clean and dirty indexes both occur. */
const numberCells = [
  whole,
  whole,
  whole.slice(2),
  [''],
  [...whole.slice(2), ''],
  [...whole, ''],
  [...whole, '', '0'],
  [...whole, '1.5', '1.50', '1250.5', '-0.25'],
  [...whole, '007', '09', '+9', '', '0'],
  [...whole, 'N/A', ' 7', '7]9', '3000000000'],
];
const textCells = [
  ['A', 'B', 'AB', 'é', ''],
  ['7', '9', '10', 'A'],
  ['7', '007', 'A', ' A', 'A]B', '', '0', 'x'.repeat(300)],
];
const listCells = [
  ['', '1]9', '7', '2]2]10', '9]'],
  ['7]007', '1|9', '0]'],
];

const schema = new Schema({
  day: { type: 'ISOCalendarDate', path: 1, dictionary: 'DAY' },
  amount: { type: 'number', path: 2, dbDecimals: 2, dictionary: 'AMOUNT' },
  code: { type: 'string', path: 3, dictionary: 'CODE' },
  sizes: [{ type: 'number', path: 4, dictionary: 'SIZE' }],
  side: { type: 'string', path: 5, dictionary: 'SIDE' },
});

const item = (attribute, conversion, justifications, values) =>
  fc.constantFrom(...justifications).map((justify) => mv(`D^${attribute}^${conversion}^^10${justify}^${values}`));
const dictionaries = fc.record({
  DAY: item(1, 'D4/', 'RRRL', 'S'),
  AMOUNT: item(2, 'MD2', 'RRRL', 'S'),
  CODE: item(3, '', 'LR', 'S'),
  SIZE: item(4, '', 'LR', 'M'),
  SIDE: item(5, '', 'L', 'S'),
  '@ID': fc.constantFrom('^^10L', 'MCU^^10L', 'MD2^^10L').map((rest) => mv(`D^0^${rest}^S`)),
});

function conditionsOn(values, hasRanges) {
  const value = fc.constantFrom(...values);
  const ranges = hasRanges ? ['$gt', '$gte', '$lt', '$lte'].map((operator) => fc.record({ [operator]: value })) : [];
  const between = hasRanges ? [fc.record({ $gt: value, $lte: value })] : [];
  return fc.oneof(
    fc.option(value),
    fc.array(fc.option(value, { freq: 12 }), { minLength: 2, maxLength: 3 }),
    ...ranges,
    ...between,
  );
}

const conditions = {
  day: conditionsOn(['1967-12-26', '1967-12-31', '1968-01-07', '1968-01-09', '1968-04-08'], true),
  amount: conditionsOn([-0.05, 0, 0.015, 0.07, 0.09, 0.095, 12.5], true),
  code: conditionsOn(['A', 'B', 'é', '7', '007', ' A', '0'], false),
  sizes: conditionsOn([0, 1, 2, 7, 9], true),
};
const oneCondition = fc.oneof(...Object.entries(conditions).map(([key, values]) => fc.record({ [key]: values })));
// SIDE has no index. With it first, the sentence itself uses none.
const filters = fc
  .tuple(fc.array(oneCondition, { maxLength: 2 }), fc.boolean())
  .map(([parts, isEither]) => ({
    side: { $gte: 'A' },
    ...(parts.length > 0 && { [isEither ? '$or' : '$and']: parts }),
  }))
  .chain((filter) =>
    fc.constantFrom(filter, { ...filter, side: 'L' }, ...('$and' in filter || '$or' in filter ? [] : [{}])),
  );
const sorts = fc.uniqueArray(
  fc.tuple(fc.constantFrom('day', 'amount', 'day', 'amount', 'code'), fc.constantFrom(1, -1)),
  {
    maxLength: 2,
    selector: ([key]) => key,
  },
);

// These could be taken for more than ids, and the last two can't be named in a sentence at all.
const awkwardIds = ['DAY', 'with', '7', '007', 'a b', 'é', "o'b", 'a\\b', 'F1', 'a"b'];
const rounds = 16;
const queriesEach = 50;

async function streamedIds(Model, filter, sort) {
  const ids = [];
  for await (const { _id } of iterate(Model, filter, { sort })) ids.push(_id);
  return ids;
}

/** `unordered` has the keys for which the database has no one order, since they mix numbers and text, such as `+9`. */
async function compare(Indexed, Plain, unordered, seed) {
  const idsOf = (models) => models.map(({ _id }) => _id);
  await fc.assert(
    fc.asyncProperty(filters, sorts, fc.integer({ min: 1, max: 25 }), async (filter, sort, limit) => {
      const all = await Plain.find(filter, { sort });
      const pages = [
        ...(await Indexed.find(filter, { sort, limit })),
        ...(await Indexed.find(filter, { sort, skip: limit, limit })),
        ...(await Indexed.find(filter, { sort, skip: 2 * limit })),
      ];
      // The pages hold each record once, and only ties may come in another order.
      assert.deepEqual(idsOf(pages).sort(), idsOf(all).sort());
      assert.equal((await Indexed.findAndCount(filter, { sort, limit })).count, all.length);
      if (sort.length === 0 || sort.some(([key]) => unordered.includes(key))) return;
      const withId = [...sort, ['_id', 1]];
      const expected = idsOf(await Plain.find(filter, { sort: withId }));
      assert.deepEqual(
        idsOf(await Indexed.find(filter, { sort: withId, skip: 1, limit })),
        expected.slice(1, 1 + limit),
      );
      assert.deepEqual(await streamedIds(Indexed, filter, withId), await streamedIds(Plain, filter, withId));
    }),
    { seed, numRuns: queriesEach },
  );
}

export async function compareIndexed() {
  const seed = Number(process.env.FUZZ_SEED ?? Date.now() % 1e9);
  const columns = fc.tuple(
    ...[numberCells, numberCells, textCells, listCells].map((kinds) => fc.constantFrom(...kinds)),
  );
  const setups = fc.sample(fc.tuple(columns, dictionaries, fc.boolean()), { seed, numRuns: rounds, unbiased: true });
  for (const [round, [kinds, items, isBuiltFirst]] of setups.entries()) {
    const cells = fc.tuple(...[...kinds, ['L', 'R']].map((kind) => fc.constantFrom(...kind)));
    const ids = round % 4 === 0 ? awkwardIds : awkwardIds.slice(0, -2);
    const rows = fc.sample(cells, { seed: seed + round, numRuns: round % 2 === 0 ? 40 : 130, unbiased: true });
    const records = Object.fromEntries(rows.map((row, index) => [ids[index] ?? `R${index}`, mv(row.join('^'))]));
    const files = ['MVSCHEMA.KEYED', 'MVSCHEMA.UNKEYED'];
    execute(`DELETE.INDEX ${files[0]} ALL`);
    for (const file of files) emptyFile(file);
    const makeIndexes = () =>
      execute(`MAKE.INDEX ${files[0]} DAY AMOUNT CODE SIZE${round % 3 === 0 ? ' NO.NULLS' : ''}`);
    const putInBoth = (prefix, some) =>
      withStore({}, async (store) => {
        for (const file of files) await put(store, prefix + file, some);
      });
    const isMixed = (name, column) =>
      items[name].includes('10R') && kinds[column].some((cell) => !/^[-\d.]*$/.test(cell));
    const unordered = ['day', 'amount', 'code'].filter((key, column) => isMixed(key.toUpperCase(), column));
    await putInBoth('DICT ', items);
    // Building an index loses other records than writing to one does.
    if (isBuiltFirst) assert.match(makeIndexes(), /Populating index/);
    // Each record first has other values, so that a write removes keys too.
    await putInBoth('', Object.fromEntries(Object.keys(records).map((id) => [id, mv('7^7^A^1]9^L')])));
    await putInBoth('', records);
    if (!isBuiltFirst) assert.match(makeIndexes(), /Populating index/);
    await withStore({}, (store) =>
      compare(...files.map((file) => compileModel(store, schema, file)), unordered, seed + round),
    ).catch((cause) => {
      throw new Error(`With FUZZ_SEED=${seed}, in round ${round}: ${JSON.stringify({ kinds, items, isBuiltFirst })}`, {
        cause,
      });
    });
  }
  return `${rounds * queriesEach} queries over ${rounds} pairs of files, seed ${seed}`;
}
