// Drives examples/api as a single-page app does: it knows only the JSON, and libraries make its patches.
import jsonPatchLibrary from 'fast-json-patch';
import { enablePatches, produce, produceWithPatches } from 'immer';
import type { RecordStore } from 'mvschema';
import { describe, expect, test } from 'vitest';
import { original, setUp } from './orders-api.js';

enablePatches();

interface Line {
  _row: string | null;
  sku: string;
  qty: number;
}

interface Order {
  __v: string;
  customer: string;
  status: string;
  lines: Line[];
}

type Api = ReturnType<typeof setUp>;
type Change = (order: Order) => void;
type Save = (api: Api, seen: Order, change: Change) => Promise<Response>;

const orderIn = async (response: Response) => (await response.json()) as Order;
const getOrder = async (api: Api) => orderIn(await api.send('GET', '1'));
const newLine = (sku: string, qty: number): Line => ({ _row: null, sku, qty });

const put: Save = (api, seen, change) => api.send('PUT', '1', produce(seen, change));

const patchByComparing: Save = (api, seen, change) =>
  api.send('PATCH', '1', jsonPatchLibrary.compare(seen, produce(seen, change)), `"${seen.__v}"`);

const patchByImmer: Save = (api, seen, change) => {
  const [, patches] = produceWithPatches(seen, change);
  // Immer gives a path as an array, where JSON Patch has a pointer.
  const operations = patches.map((patch) => ({ ...patch, path: `/${patch.path.join('/')}` }));
  return api.send('PATCH', '1', operations, `"${seen.__v}"`);
};

const removeFirst: Change = ({ lines }) => void lines.shift();
const reverse: Change = ({ lines }) => void lines.reverse();

/** The stored order, given its products, quantities and costs. */
const orderWith = (lines: string) => `C7^O^pays late^${lines}^unmapped`;

const changes: [name: string, change: Change, storedLines: string][] = [
  ['changing nothing', () => undefined, 'A]B]C^01]2]3^141]90]55'],
  ['removing the first line', removeFirst, 'B]C^2]3^90]55'],
  ['removing the middle line', ({ lines }) => void lines.splice(1, 1), 'A]C^01]3^141]55'],
  ['removing every line', ({ lines }) => void lines.splice(0), '^^'],
  ['reversing the lines', reverse, 'C]B]A^3]2]01^55]90]141'],
  ['adding a line at the end', ({ lines }) => void lines.push(newLine('D', 4)), 'A]B]C]D^01]2]3]4^141]90]55]'],
  ['adding a line at the start', ({ lines }) => void lines.unshift(newLine('D', 4)), 'D]A]B]C^4]01]2]3^]141]90]55'],
  [
    'editing a copy of a line',
    (order) => {
      order.lines = order.lines.map((line) => (line.sku === 'B' ? { ...line, qty: 7 } : line));
    },
    'A]B]C^01]7]3^141]90]55',
  ],
  [
    'replacing a line with a new one that reads the same',
    ({ lines }) => void lines.splice(1, 1, newLine('B', 2)),
    'A]B]C^01]2]3^141]]55',
  ],
  [
    'removing, reordering, editing and adding at once',
    ({ lines }) => {
      lines.splice(1, 1);
      lines.reverse();
      for (const line of lines) if (line.sku === 'C') line.qty = 9;
      lines.splice(1, 0, newLine('D', 4));
    },
    'C]D]A^9]4]01^55]]141',
  ],
];

test('a GET gives each line its own id, and nothing that is hidden', async () => {
  const order = await getOrder(setUp());
  expect(order.lines.map((line) => Object.keys(line).sort())).toEqual(Array(3).fill(['_row', 'qty', 'sku']));
  expect(new Set(order.lines.map((line) => line._row)).size).toBe(3);
  expect(JSON.stringify(order)).not.toMatch(/creditNote|pays late|unmapped/);
});

describe.each([
  ['a PUT of the whole order', put],
  ['a patch from fast-json-patch', patchByComparing],
  ['a patch from immer', patchByImmer],
])('%s', (_, save) => {
  test.each(changes)('keeps each cost with its line when %s', async (_name, change, storedLines) => {
    const api = setUp();
    const response = await save(api, await getOrder(api), change);
    expect([response.status, api.stored()]).toEqual([200, orderWith(storedLines)]);
  });

  test('tells apart lines that differ only in their cost', async () => {
    const api = setUp(orderWith('A]A]A^1]1]1^141]90]55'));
    await save(api, await getOrder(api), removeFirst);
    expect(api.stored()).toBe(orderWith('A]A^1]1^90]55'));
  });

  test('answers with an order that the next save can start from', async () => {
    const api = setUp();
    const saved = await orderIn(await save(api, await getOrder(api), removeFirst));
    await save(api, saved, reverse);
    expect(api.stored()).toBe(orderWith('C]B^3]2^55]90'));
  });

  test('is refused when it is stale, and does not undo a shipment', async () => {
    const api = setUp();
    const seen = await getOrder(api);
    await api.send('PATCH', '1', { status: 'S' });
    const response = await save(api, seen, removeFirst);
    expect([response.status, api.stored()]).toEqual([412, original.replace('^O^', '^S^')]);
  });
});

test.each<[string, number, (line: Line) => object[]]>([
  ['has lost its id', 422, ({ sku, qty }) => [{ sku, qty }]],
  ['has a cost', 422, (line) => [{ ...line, cost: 1 }]],
  ['is there twice with one id', 409, (line) => [line, line]],
])('a PUT in which a line %s is a %d', async (_, status, linesFrom) => {
  const api = setUp();
  const seen = await getOrder(api);
  const response = await api.send('PUT', '1', { ...seen, lines: seen.lines.flatMap(linesFrom) });
  expect([response.status, api.stored()]).toEqual([status, original]);
});

describe('a new order', () => {
  const orderOf = (...lines: Line[]) => ({ customer: 'C1', status: 'O', lines });

  /** Holds the first write back until a second one comes, so that both requests have read the same stock. */
  function racing(store: RecordStore): RecordStore {
    const waiting: (() => void)[] = [];
    return {
      ...store,
      async writeAll(...parameters) {
        await new Promise<void>((resolve) => {
          waiting.push(resolve);
          if (waiting.length > 1) for (const release of waiting) release();
        });
        return store.writeAll?.(...parameters) ?? expect.unreachable();
      },
    };
  }

  test('takes each of its lines out of stock', async () => {
    const { send, files } = setUp();
    const response = await send('POST', '2', orderOf(newLine('A', 2), newLine('B', 1), newLine('A', 1)));
    expect(response.status).toBe(201);
    expect(await response.json()).toEqual(await (await send('GET', '2')).json());
    expect(files()).toEqual({
      'ORDERS/1': original,
      'ORDERS/2': 'C1^O^^A]B]A^2]1]1^]]',
      'STOCK/A': '2^shelf 4',
      'STOCK/B': '0^shelf 9',
    });
  });

  test('takes nothing if one line is short', async () => {
    const { send, files } = setUp();
    const before = files();
    const response = await send('POST', '2', orderOf(newLine('A', 1), newLine('B', 1), newLine('B', 1)));
    expect([response.status, await response.text()]).toEqual([409, 'There is not enough B in stock.']);
    expect(files()).toEqual(before);
  });

  test('that loses the race for the last copy is refused, and takes nothing', async () => {
    const { send, files } = setUp(original, racing);
    const order = orderOf(newLine('A', 1), newLine('B', 1));
    const [second, third] = await Promise.all([send('POST', '2', order), send('POST', '3', order)]);
    expect([second.status, third.status].sort()).toEqual([201, 409]);
    expect(files()).toEqual({
      'ORDERS/1': original,
      [second.ok ? 'ORDERS/2' : 'ORDERS/3']: 'C1^O^^A]B^1]1^]',
      'STOCK/A': '4^shelf 4',
      'STOCK/B': '0^shelf 9',
    });
  });

  test('that loses a race is still taken if enough is left', async () => {
    const { send, files } = setUp(original, racing);
    await Promise.all([send('POST', '2', orderOf(newLine('A', 2))), send('POST', '3', orderOf(newLine('A', 3)))]);
    expect(files()).toMatchObject({ 'ORDERS/2': 'C1^O^^A^2', 'ORDERS/3': 'C1^O^^A^3', 'STOCK/A': '0^shelf 4' });
  });
});
