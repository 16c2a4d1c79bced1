// Serves the API and the forms on loopback. Usage: npm run example:api
// PORT is 3000 unless it is set, and 0 takes a free one. Records are kept under the folder DATA, or in a temporary one.
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { buildSync } from 'esbuild';
import { compileModel } from 'mvschema';
import { directoryStore } from 'mvschema/node';
import { ordersApi } from './app.js';
import { order } from './order.js';
import { stock } from './stock.js';

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const data = process.env.DATA ?? mkdtempSync(join(tmpdir(), 'mvschema-orders-'));
const store = directoryStore(data);

// A temporary folder starts with one order, whose costs no page shows, and some stock.
if (process.env.DATA === undefined) {
  const Order = compileModel(store, order, 'ORDERS');
  const lines = [
    { sku: 'DESK', qty: 1, cost: 141 },
    { sku: 'LAMP', qty: 2, cost: 9.5 },
  ];
  await new Order({ _id: '1001', data: { customer: 'Müller', status: 'O', lines } }).save();

  const Stock = compileModel(store, stock, 'STOCK');
  await new Stock({ _id: 'DESK', data: { units: 1 } }).save();
  await new Stock({ _id: 'LAMP', data: { units: 20 } }).save();
}

// The page gets the very schema that the server uses. A real site would bundle it when it is built.
const { outputFiles } = buildSync({
  entryPoints: [pathOf('form/client.ts')],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});
const script = outputFiles.map(({ text }) => text).join('');
const style = readFileSync(pathOf('form/style.css'), 'utf8');

const app = ordersApi(store)
  .get('/client.js', (context) => context.body(script, 200, { 'Content-Type': 'text/javascript; charset=utf-8' }))
  .get('/style.css', (context) => context.body(style, 200, { 'Content-Type': 'text/css; charset=utf-8' }));

serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }, ({ port }) => {
  console.log(`The orders are at http://127.0.0.1:${port}/ and their records are in ${join(data, 'ORDERS')}`);
});
