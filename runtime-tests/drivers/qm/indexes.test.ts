import { describe, expect, test } from 'vitest';
import { Schema, compileModel, type Filter, type RecordStore } from '../../../src/index.js';
import { fakeIndexedQm, namedIds, type FakeIndex, type IndexedQm } from '../../support/fake-qm-indexes.js';

const schema = new Schema({
  status: { type: 'string', path: 1, dictionary: 'STATUS' },
  customer: { type: 'string', path: 2, dictionary: 'CUSTOMER' },
  amount: { type: 'number', path: 3, dbDecimals: 2, dictionary: 'AMOUNT' },
  sizes: [{ type: 'number', path: 4, dictionary: 'SIZE' }],
});
type OrderFilter = Filter<typeof schema>;

const toBytes = (texts: Record<string, string>): Record<string, string> =>
  Object.fromEntries(
    Object.entries(texts).map(([id, text]) => [id, text.replaceAll('^', '\xfe').replaceAll(']', '\xfd')]),
  );

const items = {
  '@ID': 'D^0^^^10L^S',
  STATUS: 'D^1^^^4L^S',
  CUSTOMER: 'D^2^^^9L^S',
  AMOUNT: 'D^3^MD2^^9R^S',
  SIZE: 'D^4^^^3R^M',
};
const indexes: Record<string, FakeIndex> = {
  CUSTOMER: { attribute: 2, justification: 'L' },
  AMOUNT: { attribute: 3, justification: 'R' },
  SIZE: { attribute: 4, justification: 'R', isMultivalued: true },
};
const orders = { A: 'O^C1^100^1]9', B: 'O^C2^250^5', C: 'S^C1^900^2', D: 'O^C3^1200^9', E: 'O^^1200^7' };

interface Changes {
  readonly records?: Record<string, string>;
  readonly indexes?: Record<string, FakeIndex>;
  readonly items?: Record<string, string>;
}

async function open(changes: Changes = {}) {
  const qm = await fakeIndexedQm(
    toBytes({ ...orders, ...changes.records }),
    { ...indexes, ...changes.indexes },
    toBytes({ ...items, ...changes.items }),
  );
  const store = await qm.connect();
  return { qm, store, Order: compileModel(store, schema, 'F') };
}

/** The records that the selects looked at. */
const examined = (qm: IndexedQm): string =>
  qm.sentences.map((sentence) => namedIds(sentence)?.join(' ') ?? 'all').join(', ');

describe('a filter whose first condition has no index', () => {
  async function examinedFor(filter: OrderFilter, changes?: Changes): Promise<string> {
    const { qm, Order } = await open(changes);
    await Order.find({ status: 'O', ...filter });
    return examined(qm);
  }

  test.each<[OrderFilter, string]>([
    [{ customer: 'C1' }, 'A C'],
    [{ customer: ['C2', 'C3'] }, 'B D'],
    [{ customer: 'C9' }, ''],
    [{ amount: { $gt: 1, $lte: 9 } }, 'B C'],
    [{ amount: { $gte: 2.495 } }, 'B C D E'],
    [{ $or: [{ customer: 'C2' }, { amount: 9 }] }, 'B C'],
    // The narrower of two indexes is taken.
    [{ customer: 'C2', amount: { $gt: 1 } }, 'B'],
    // Record A has a size above 8 and another below 9, so each end of the range is looked up alone.
    [{ sizes: { $gt: 8, $lt: 9 } }, 'A D'],
  ])('such as %j looks only at the records that an index gives', async (filter, expected) => {
    expect(await examinedFor(filter)).toBe(expected);
  });

  test('still has the whole sentence run over those records', async () => {
    const { qm, store, Order } = await open();
    const filter = { status: 'O', customer: 'C1' };
    await Order.find(filter);
    const withoutPlan: RecordStore = {
      ...store,
      select: ({ file, sentence, skip, limit }) => store.select({ file, sentence, skip, limit }),
    };
    await compileModel(withoutPlan, schema, 'F').find(filter);
    const [narrowed, plain] = qm.sentences;
    expect(narrowed).toBe(plain?.replace('select F', 'select F "A" "C"'));
  });

  const leftJustified = { attribute: 2, justification: 'L' } as const;
  test.each<[string, OrderFilter, Changes]>([
    ['an alternative has no index', { $or: [{ customer: 'C2' }, { status: 'S' }] }, {}],
    ['the index is not built', { customer: 'C1' }, { indexes: { CUSTOMER: { ...leftJustified, needsBuild: true } } }],
    [
      'the index lacks empty values',
      { customer: null },
      { indexes: { CUSTOMER: { ...leftJustified, noNulls: true } } },
    ],
    [
      'a list may have been emptied',
      { customer: null },
      { indexes: { CUSTOMER: { ...leftJustified, isMultivalued: true } } },
    ],
    ['the text is too long to be a key', { customer: 'x'.repeat(300) }, {}],
    ['the text has a text mark', { customer: 'C\uf8fb1' }, {}],
    ['an empty value could meet a range', { amount: { $lt: 2 } }, {}],
    ['zero may be under the empty key', { amount: [0, 9] }, { records: { G: 'O^C1^' } }],
    ['a number is stored with a leading zero', { amount: 9 }, { records: { G: 'O^C1^0900' } }],
    ['a negative number stands beside text', { amount: 9 }, { records: { G: 'O^C1^-12', H: 'O^C1^N/A' } }],
    ['an id would be taken for an attribute', { customer: 'C1' }, { records: { F1: 'O^C1' } }],
    ['an id has a quote', { customer: 'C1' }, { records: { 'a"b': 'O^C1' } }],
  ])('scans if %s', async (_, filter, changes) => {
    expect(await examinedFor(filter, changes)).toBe('all');
  });

  test('scans if the index gives too many records', async () => {
    const records = Object.fromEntries(Array.from({ length: 150 }, (_, index) => [`R${index}`, 'O^C1']));
    expect(await examinedFor({ customer: 'C1' }, { records })).toBe('all');
  });

  test('has a right-justified index checked only once', async () => {
    const { qm, Order } = await open();
    await Order.find({ status: 'O', customer: 'C1' });
    expect(qm.paddingScans).toBe(0);
    for (const amount of [1, 9]) await Order.find({ status: 'O', amount });
    expect(qm.paddingScans).toBe(1);
  });

  test('uses no index once a wrapping store has changed the sentence', async () => {
    const { qm, store } = await open();
    const wrapper: RecordStore = {
      ...store,
      select: (request) => store.select({ ...request, sentence: `${request.sentence} or STATUS = "S"` }),
    };
    await compileModel(wrapper, schema, 'F').find({ status: 'O', customer: 'C2' });
    expect(examined(qm)).toBe('all');
  });
});

describe('a page', () => {
  test.each<[1 | -1, number, string]>([
    [-1, 2, 'D E'],
    [-1, 3, 'D E, C B'],
    [1, 1, 'A'],
    [1, 9, 'A, B C, D E'],
  ])('sorted %i with a limit of %i takes keys in order until it has enough', async (direction, limit, expected) => {
    const { qm, Order } = await open();
    await Order.find({}, { sort: [['amount', direction]], limit });
    expect(examined(qm)).toBe(expected);
  });

  test.each<[string, Changes]>([
    ['empty values would come first', { records: { G: 'O^C1^' } }],
    ['every value is empty', { records: { A: 'O', B: 'O', C: 'O', D: 'O', E: 'O' } }],
    ['a value is a fraction', { records: { G: 'O^C1^1.5' } }],
    ['the item now sorts from the left', { items: { AMOUNT: 'D^3^MD2^^9L^S' } }],
  ])('is sorted by a scan if %s', async (_, changes) => {
    const { qm, Order } = await open(changes);
    await Order.find({}, { sort: [['amount', 1]], limit: 2 });
    expect(examined(qm)).toBe('all');
  });

  test('has ties in the order of their ids, whether it comes from the index or a scan', async () => {
    const { qm, Order } = await open();
    await Order.find({}, { sort: [['amount', -1]], limit: 1 });
    await Order.find({}, { sort: [['amount', -1]], skip: 1 });
    expect(qm.sentences).toEqual(['select F "D" "E" by.dsnd AMOUNT by @ID', 'select F by.dsnd AMOUNT by @ID']);
  });

  test('with no sort stops early, unless the count is wanted', async () => {
    const { qm, Order } = await open();
    expect((await Order.find({}, { skip: 1, limit: 2 })).map(({ _id }) => _id)).toEqual(['B', 'C']);
    expect((await Order.findAndCount({}, { limit: 2 })).count).toBe(5);
    expect(qm.sentences).toEqual(['select F sample 3', 'select F']);
  });

  test('does not stop early if an item is named like the keyword for that', async () => {
    const { qm, Order } = await open({ items: { SAMPLE: 'D^5^^^4L^S' } });
    await Order.find({}, { limit: 2 });
    expect(qm.sentences).toEqual(['select F']);
  });
});
