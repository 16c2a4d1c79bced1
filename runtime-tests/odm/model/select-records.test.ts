import { expect, test, vi } from 'vitest';
import { QueryLimitError, compileModel, memoryStore, type RecordStore } from '../../../src/index.js';
import { idsOf, part, type PartFilter } from '../../support/queries.js';
import { mv } from '../../support/records.js';

function spied(extra: Partial<RecordStore> = {}) {
  const store = memoryStore({ F: { 7: 'a', 9: 'b', 10: 'a', '007': 'a', '': 'c' } });
  const read = vi.fn(store.read.bind(store));
  const scan = vi.fn(store.scan.bind(store));
  return { read, scan, Part: compileModel({ ...store, read, scan, ...extra }, part, 'F') };
}
const selecting = () => vi.fn(() => Promise.resolve({ count: 1, records: [{ _id: '1', __v: '1', record: '' }] }));

test.each<PartFilter>([
  { _id: [] },
  { $or: [] },
  { zip: 'a', qty: { $in: [] } },
  { $or: [{ zip: [] }] },
  { price: 0.1 + 0.2 },
])('%j selects nothing, and never reaches a store', async (filter) => {
  const select = selecting();
  for (const { Part, read, scan } of [spied(), spied({ select }), spied({ select, dialect: 'qm' })]) {
    expect(await Part.findAndCount(filter)).toEqual({ count: 0, documents: [] });
    expect([read, scan, select].flatMap(({ mock }): unknown[] => mock.calls)).toEqual([]);
  }
});

test('ids are read, not scanned for, and the rest of the query still holds', async () => {
  const { Part, read, scan } = spied();
  const found = await Part.findAndCount({ zip: 'a', _id: ['10', '9', 'none', '7', '10'] }, { skip: 1 });
  expect([found.count, idsOf(found.documents)]).toEqual([2, '10']);
  expect([read.mock.calls, scan.mock.calls]).toEqual([[['F', ['7', '9', '10', 'none']]], []]);
});

test.each<[PartFilter, string]>([
  [{ $or: [{ _id: '7' }, { zip: 'b' }] }, '7 9'],
  [{ _id: null }, ''],
  [{ _id: [mv('9^10'), '7'] }, '7'],
])('%j needs the scan', async (filter, ids) => {
  const { Part, read } = spied();
  const found = await Part.find(filter);
  expect([found.length > 0, idsOf(found), read.mock.calls]).toEqual([true, ids, []]);
});

test("a store's dialect and limits decide its sentence", async () => {
  const select = selecting();
  const { Part } = spied({ select, dialect: 'universe', limits: { maxWith: 1 } });
  await expect(Part.find({ zip: ['a', 'b'] })).rejects.toThrow(QueryLimitError);
  await Part.find({ zip: 'a' }, { skip: null, limit: null });
  expect(select.mock.calls).toEqual([[{ file: 'F', sentence: 'SELECT F WITH ZIP = "a"', skip: 0, limit: undefined }]]);
});

test('signal and context reach the store', async () => {
  const options = { signal: new AbortController().signal, context: 'request 5' };
  const select = selecting();
  const { Part, read, scan } = spied();
  await Part.find({}, options as never);
  await Part.find({ _id: '7' }, options as never);
  await spied({ select }).Part.find({}, options as never);
  for (const method of [scan, read, select]) expect(method.mock.lastCall?.at(-1)).toEqual(options);
});

test('a scan stops at an abort, even if its store ignores the signal', async () => {
  const controller = new AbortController();
  async function* scan() {
    yield await Promise.resolve({ _id: '1', __v: '1', record: '' });
    controller.abort(new Error('enough'));
    yield { _id: '2', __v: '1', record: '' };
  }
  await expect(spied({ scan }).Part.find({}, { signal: controller.signal })).rejects.toThrow('enough');
});
