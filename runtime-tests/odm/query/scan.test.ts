import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Schema, compileModel, memoryStore, type Filter, type FindOptions } from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';
import { mv, number, text } from '../../support/records.js';

const schema = new Schema(
  {
    name: { ...text(1), dictionary: 'NAME' },
    price: { ...number(2), dbDecimals: 2, dictionary: 'PRICE' },
    day: { type: 'ISOCalendarDate', path: 3, dictionary: 'DT' },
    time: { type: 'ISOTime', path: 4, dictionary: 'TM' },
    tags: [{ ...text(5), dictionary: 'TAGS' }],
    weight: { ...number(6), dictionary: 'WEIGHT' },
  },
  { dictionaries: { total: 'TOTAL' } },
);
const store = memoryStore({
  F: { 1: mv('Ann^1250^19864^43200^A]B^0.5'), 2: mv('4N x^^10010^60^A^-3'), 3: mv('1234^900^^^^007') },
});
const Model = compileModel(store, schema, 'F');

test.each<[Filter<typeof schema>, string, FindOptions<typeof schema>?]>([
  // As observed on ScarletDME.
  [{ price: 12.5 }, '1'],
  [{ price: 1250 }, ''],
  [{ price: { $lt: 10 } }, '23'],
  [{ day: '2022-05-20' }, '1'],
  [{ time: '12:00:00.000' }, '1'],
  [{ tags: { $ne: 'A' } }, '13'],
  [{ tags: null }, '3'],
  [{ $and: [{ tags: 'A' }, { tags: 'B' }] }, '1'],
  [{ name: { $startsWith: '4N' } }, '2'],
  // What follows from the same rules.
  [{ price: { $lt: -1 } }, '2'],
  [{ price: { $gte: 9, $lte: 9 } }, '3'],
  [{ price: { $gt: 9 } }, '1'],
  [{ weight: [7, 0.5] }, '13'],
  [{ name: { $contains: 'n', $endsWith: 'n' } }, '1'],
  [{ _id: [] }, ''],
  [{ $or: [] }, ''],
  [{ _id: { $nin: [] } }, '123'],
  [{ _id: { $nin: ['1', '3'] } }, '2'],
  [{}, '231', { sort: [['price', 1]] }],
  [
    {},
    '123',
    {
      sort: [
        ['tags', -1],
        ['_id', 1],
      ],
    },
  ],
  [{}, '1', { sort: [['weight', -1]], skip: 1, limit: 1 }],
  [{}, '2', { skip: 1, limit: 1 }],
  [{}, '', { limit: 0 }],
])('%j selects "%s"', async (filter, ids, options) => {
  expect((await Model.find(filter, options)).map(({ _id }) => _id).join('')).toBe(ids);
});

test('findAndCount counts past the page', async () => {
  expect(await Model.findAndCount({}, { limit: 1 })).toMatchObject({ count: 3, documents: [{ _id: '1' }] });
});

test('what a scan cannot do is an error, even over an empty file', async () => {
  const Empty = compileModel(store, schema, 'EMPTY');
  await expect(Empty.find({ total: '1' })).rejects.toThrow('only the database can compute');
  await expect(Empty.find({}, { sort: [['total', 1]] })).rejects.toThrow('only the database can compute');
  await expect(Empty.find({}, { skip: -1 })).rejects.toThrow("Option 'skip'");
  await expect(compileModel({ ...store, scan: undefined as never }, null, 'F').find()).rejects.toThrow(
    'neither select nor scan',
  );
});

test('a store with select gets the sentence, skip and limit', async () => {
  const select = vi.fn(() => Promise.resolve({ count: 40, records: [{ _id: '9', __v: '1', record: 'Zed' }] }));
  const result = await compileModel({ ...store, select }, schema, 'F').findAndCount(
    { total: '5' },
    { sort: [['name', 1]], skip: 20, limit: 10 },
  );
  expect(select.mock.calls).toEqual([
    [{ file: 'F', sentence: 'select F with TOTAL = "5" by NAME', skip: 20, limit: 10 }],
  ]);
  expect(result).toMatchObject({ count: 40, documents: [{ _id: '9', name: 'Zed' }] });
});

test('the SQL null is empty', async () => {
  const Nulls = compileModel(memoryStore({ F: { 1: mv('\udc80^\udc80^^^A]\udc80'), 2: mv('a^1^^^A') } }), schema, 'F');
  for (const filter of [{ name: null }, { price: { $lt: 0 } }, { tags: null }])
    expect(await Nulls.find(filter)).toMatchObject([{ _id: '1' }]);
});

test('a list means what its members do one by one', async () => {
  const cell = fc
    .array(fc.constantFrom('', '7', '007', '7.0', '-0', '0', 'x'), { maxLength: 3 })
    .map((values) => values.join(mv(']')));
  const members = fc.array(fc.constantFrom(null, 7, 0, 1), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(cell, members, async (stored, list) => {
      const One = compileModel(memoryStore({ F: { 1: mv('^^^^^') + stored } }), schema, 'F');
      const values = stored.split(mv(']')).map((value) => (value === '' ? null : Number(value)));
      expect([(await One.find({ weight: list })).length, (await One.find({ weight: { $nin: list } })).length]).toEqual([
        Number(list.some((member) => values.some((value) => value === member))),
        Number(list.every((member) => values.some((value) => value !== member))),
      ]);
    }),
    runs(300),
  );
});
