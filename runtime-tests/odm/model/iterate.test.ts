import { expect, test } from 'vitest';
import {
  Schema,
  StoreError,
  compileModel,
  count,
  iterate,
  memoryStore,
  type RecordStore,
  type SelectRequest,
} from '../../../src/index.js';
import { mvomStore } from '../../../src/mvom.js';
import { fakeMvom } from '../../support/fake-mvom.js';
import { fakeQm } from '../../support/fake-qm.js';
import { selectingStore } from '../../support/queries.js';
import { mv, number, text } from '../../support/records.js';

const order = new Schema({ status: { ...text(1), dictionary: 'ST' }, qty: { ...number(2), dictionary: 'QTY' } });
const open = (size: number, prefix = ''): Record<string, string> =>
  Object.fromEntries(Array.from({ length: size }, (_, index) => [`${prefix}R${index}`, 'O']));

async function all<TItem>(items: AsyncIterable<TItem>): Promise<TItem[]> {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

test.each<[string, number, (size: number) => RecordStore | Promise<RecordStore>]>([
  ['a scan', 300, (size) => memoryStore({ F: open(size) })],
  ['one page of a select', 300, (size) => selectingStore({ F: open(size) }).store],
  ['pages of a select', 2100, (size) => selectingStore({ F: open(size) }).store],
  ['MVOM', 250, (size) => mvomStore(fakeMvom(open(size, 'F ')).connection)],
  ['QM', 250, async (size) => (await fakeQm({ F: open(size) })).connect()],
])('over %s, a loop that saves and deletes sees each record once', async (_, size, makeStore) => {
  const Order = compileModel(await makeStore(size), order, 'F');
  const seen: string[] = [];
  for await (const found of iterate(Order)) {
    if (seen.push(found._id) % 2 === 0) await Order.deleteById(found._id);
    else await Object.assign(found, { qty: 1 }).save();
  }
  expect([seen.length, new Set(seen).size, await count(Order)]).toEqual([size, size, size / 2]);
});

test('it filters, sorts and projects, and a subclass gets its own instances', async () => {
  class Order extends compileModel(memoryStore({ F: { a: mv('O^1'), b: mv('X^2'), c: mv('O^3') } }), order, 'F') {}
  expect(await all(iterate(Order, { status: 'O' }, { sort: [['qty', -1]], projection: ['qty'] }))).toEqual([
    { _id: 'c', __v: '3', qty: 3 },
    { _id: 'a', __v: '1', qty: 1 },
  ]);
  expect((await all(iterate(Order, { _id: 'b' })))[0]).toBeInstanceOf(Order);
  expect([await count(Order, { status: 'O' }), await count(Order, { status: [] })]).toEqual([2, 0]);
});

test('a scan is read only as far as the loop goes, is closed by break, and gives no record twice', async () => {
  const events: string[] = [];
  // eslint-disable-next-line @typescript-eslint/require-await -- a scan is asynchronous
  async function* scan() {
    try {
      for (const _id of ['a', 'a', 'b', 'c']) yield (events.push(_id), { _id, __v: '1', record: '' });
    } finally {
      events.push('closed');
    }
  }
  for await (const { _id } of iterate(compileModel({ ...memoryStore(), scan }, order, 'F'))) {
    events.push(`got ${_id}`);
    if (_id === 'b') break;
  }
  expect(events).toEqual(['a', 'got a', 'a', 'b', 'got b', 'closed']);
});

test('a record that no longer meets the filter when its turn comes is left out', async () => {
  const { connection, records } = fakeMvom(open(250, 'F '));
  const seen: string[] = [];
  for await (const { _id } of iterate(compileModel(await mvomStore(connection), order, 'F'), { status: 'O' })) {
    if (seen.push(_id) > 1) continue;
    records.set('F R99', 'X').set('F R98', 'O\uf8fe1').delete('F R97');
  }
  expect([seen.length, seen.slice(-2)]).toEqual([248, ['R96', 'R98']]);
});

test.each(['delete', 'swap'])('another writer who moves the pages (%s) is an error', async (change) => {
  const { store } = selectingStore({ F: open(2100) });
  async function select(request: SelectRequest) {
    const page = await store.select(request);
    await store.delete('F', 'R0');
    if (change === 'swap') await store.write('F', 'R0', 'O', null);
    return page;
  }
  await expect(all(iterate(compileModel({ ...store, select }, order, 'F')))).rejects.toThrow(StoreError);
});

test('count asks a database for no records, and passes its options on', async () => {
  const { connection, calls } = fakeMvom(open(3, 'F '));
  expect(await count(compileModel(await mvomStore(connection), order, 'F'), {}, { context: { requestId: 'r' } })).toBe(
    3,
  );
  expect(calls.at(-1)).toMatchObject({ input: { limit: 0 }, setup: { requestId: 'r' } });
});

test('an abort ends the loop, and what would be ignored is refused', async () => {
  const Order = compileModel(selectingStore({ F: open(3) }).store, order, 'F');
  const controller = new AbortController();
  const loop = iterate(Order, {}, { signal: controller.signal });
  await loop.next();
  controller.abort();
  await expect(loop.next()).rejects.toBe(controller.signal.reason);
  await expect(all(iterate(Order, {}, { limit: 1 } as never))).rejects.toThrow("Option 'limit' is unknown");
  await expect(count(Order, {}, { skip: 1 } as never)).rejects.toThrow("Option 'skip' is unknown");
  await expect(count(order as never)).rejects.toThrow('count takes a class from compileModel');
});

test('a record that changes after it was read ahead comes as it was, and its version guards a delete', async () => {
  const qm = await fakeQm({ F: open(2) });
  const Order = compileModel(await qm.connect(), order, 'F');
  const loop = iterate(Order);
  await loop.next();
  await Order.updateById('R1', { status: 'keep' });
  const [stale] = await all(loop);
  expect(stale?.status).toBe('O');
  await expect(Order.deleteById('R1', { version: stale?.__v })).rejects.toMatchObject({ name: 'RecordVersionError' });
  expect(qm.recordsOf('F').R1).toBe('keep');
});
