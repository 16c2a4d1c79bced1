// Sets up examples/api over directory files, with order 1 and the stock of two products.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import type { RecordStore } from 'mvschema';
import { directoryStore } from 'mvschema/node';
import { ordersApi } from '../../examples/api/app.js';
import { mv, show } from '../support/records.js';
import { scratchFolder } from '../support/scratch.js';

/** The credit note in attribute 3 and the costs in attribute 6 are hidden from clients. */
export const original = 'C7^O^pays late^A]B]C^01]2]3^141]90]55^unmapped';

export function setUp(record = original, wrapStore = (store: RecordStore) => store) {
  const root = scratchFolder();
  const write = (path: string, content: string) => {
    writeFileSync(`${root}/${path}`, `${mv(content.replaceAll('^', '\n'))}\n`, 'latin1');
  };
  const read = (path: string) => show(readFileSync(`${root}/${path}`, 'latin1').slice(0, -1).replaceAll('\n', '^'));
  mkdirSync(`${root}/ORDERS`);
  mkdirSync(`${root}/STOCK`);
  write('ORDERS/1', record);
  write('STOCK/A', '5^shelf 4');
  write('STOCK/B', '1^shelf 9');

  const app = ordersApi(wrapStore(directoryStore(root)));
  const get = async (path: string) => (await app.request(path)).text();
  const post = async (query: string, path = '/new', Origin = 'http://localhost') =>
    app.request(path, { method: 'POST', headers: { Origin }, body: new URLSearchParams(query) });
  const version = async () => /name="__v" value="(\w+)"/.exec(await get('/edit/1'))?.[1] ?? '';
  return {
    get,
    post,
    version,
    edit: async (query: string) => post(`__v=${await version()}&${query}`, '/edit/1'),
    stored: (id = '1') => read(`ORDERS/${id}`),
    /** Every stored record, by its path. */
    files: () => {
      const paths = ['ORDERS', 'STOCK'].flatMap((file) => readdirSync(`${root}/${file}`).map((id) => `${file}/${id}`));
      return Object.fromEntries(paths.map((path) => [path, read(path)]));
    },
    send: async (method: string, id: string, body?: unknown, etag?: string | null) =>
      app.request(`/orders/${id}`, {
        method,
        headers: {
          'Content-Type': Array.isArray(body) ? 'application/json-patch+json' : 'application/json',
          ...(etag && { 'If-Match': etag }),
        },
        ...(body !== undefined && { body: JSON.stringify(body) }),
      }),
  };
}
