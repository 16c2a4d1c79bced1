import { expect, test } from 'vitest';
import { Schema, buildQuery, compileModel, count, memoryStore, type Filter } from '../../../src/index.js';
import { clauseIn, idsOf, selectingStore } from '../../support/queries.js';
import { mv, number, text } from '../../support/records.js';

const order = new Schema(
  {
    status: { ...text(1), dictionary: 'ST' },
    lines: [
      {
        sku: { ...text(2), dictionary: 'SKU' },
        qty: { ...number(3), dictionary: 'QTY' },
        lots: [{ id: { ...text(4), dictionary: 'LOT' }, size: { ...number(5), dictionary: 'SIZE' } }],
        note: text(6),
      },
    ],
  },
  { dictionaries: { total: 'TOTAL' } },
);
type OrderFilter = Filter<typeof order>;
const inRow = ($elemMatch: NonNullable<OrderFilter['lines']>['$elemMatch']): OrderFilter => ({ lines: { $elemMatch } });

const stored = {
  same: '^A]B^9]1^a|b^1|2',
  twice: '^A]A^9]8',
  cross: 'X^A]B^1]9^a|b^2|1',
  short: '^B]A^9',
  hole: '^A]B^]9',
  note: '^^^^^]n',
  none: 'X',
};
const files = { F: Object.fromEntries(Object.entries(stored).map(([id, record]) => [id, mv(record)])) };
const both = inRow({ sku: 'A', qty: { $gt: 5 } });

test.each<[OrderFilter, string]>([
  [both, 'same twice'],
  [inRow({ sku: 'A', qty: null }), 'short hole'],
  [inRow({ sku: null }), 'note'],
  [inRow({ qty: { $gt: 1, $lt: 9 } }), 'twice'],
  [inRow({ sku: { $nin: [] } }), 'same twice cross short hole note'],
  [inRow({ sku: [] }), ''],
  [inRow({ sku: 'B', $or: [{ qty: 1 }, { qty: 8 }] }), 'same'],
  [inRow({ qty: 1, 'lots.id': 'b' }), 'cross'],
  [inRow({ lots: { $elemMatch: { id: 'a', size: 1 } } }), 'same'],
  [inRow({ sku: { $eq: 'a', $ignoreCase: true }, qty: { $none: [1, 8] } }), 'same twice short hole'],
  [inRow({ qty: 9, 'lots.id': { $none: ['a'] } }), 'twice cross short hole'],
  [inRow({ 'lots.id': { $nin: ['a', 'b', null] } }), ''],
  [{ $or: [both, { status: 'X' }] }, 'same twice cross none'],
])('%j selects "%s", from a scan and from a database that selects too many', async (filter, ids) => {
  for (const store of [memoryStore(files), selectingStore(files).store]) {
    const Order = compileModel(store, order, 'F');
    const all = ids.split(' ').filter(Boolean);
    expect([idsOf(await Order.find(filter)), await count(Order, filter)]).toEqual([ids, all.length]);
    const page = await Order.findAndCount(filter, { skip: 1, limit: 1 });
    expect([idsOf(page.documents), page.count]).toEqual([all[1] ?? '', all.length]);
  }
});

test('a hidden column makes rows too', async () => {
  expect(
    idsOf(
      await compileModel(memoryStore(files), order.omit(['lines.note']), 'F').find({
        lines: { $elemMatch: { sku: null } },
      }),
    ),
  ).toBe('note');
});

test('a wide sentence leaves out what an unseen cell would meet, and what a database may order otherwise', async () => {
  const { store, requests } = selectingStore(files);
  const Order = compileModel(store, order, 'F');
  await Order.find({ total: '1', ...both });
  await Order.find(inRow({ sku: { $gt: '10', $ne: null }, qty: { $lt: 5 } }));
  expect(requests.map(({ sentence }) => clauseIn(sentence))).toEqual([
    '(TOTAL = "1" and (SKU = "A" and QTY > "5"))',
    'SKU # ""',
  ]);
});

test('only QM has a sentence for it', () => {
  const flat = order.omit(['lines.lots']);
  const sentence = buildQuery(flat, 'F', { lines: { $elemMatch: { sku: 'a"b', qty: { $gt: 5 } } } }, { dialect: 'qm' });
  expect(sentence).toContain("REUSE('xa':CHAR(34):'b')):@SM),SUM(GTS(@RECORD<3>:STR(@VM,@1),REUSE('5')):@SM)");
  expect(() => buildQuery(order, 'F', both)).toThrow("can't keep this $elemMatch to one row");
  expect(() => buildQuery(order, 'F', both, { dialect: 'qm', limits: { maxLiteralLength: 100 } })).toThrow(
    'to one row',
  );
  expect(() => buildQuery(order, 'F', inRow({ sku: '<<X>>' }), { dialect: 'qm' })).toThrow('starts a prompt');
});

test.each([
  [{ lines: { $elemMatch: {} } }, "Field 'lines' has an empty filter"],
  [{ lines: { $elemMatch: 'A' } }, 'A filter must be an object'],
  [{ lines: { $elemMatch: { note: 'n' } } }, "Field 'lines.note' can't be queried"],
  [{ lines: { $elemMatch: { _id: '1' } } }, "Field 'lines._id' can't be queried"],
  [{ lines: { $elemMatch: { sku: 'A' }, $ne: null } }, '$elemMatch stands alone'],
  [{ status: { $elemMatch: { sku: 'A' } } }, 'on an array of rows'],
  [{ 'lines.lots': { $elemMatch: { id: 'a' } } }, 'nest two'],
])('%j is refused', async (filter, message) => {
  await expect(compileModel(memoryStore(), order, 'F').find(filter as never)).rejects.toThrow(message);
});
