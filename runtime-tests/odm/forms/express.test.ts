// The route that docs/forms.md advises, in a real Express on loopback.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { type RequestHandler } from 'express';
import { expect, onTestFinished, test } from 'vitest';
import { applyForm } from '../../../src/forms.js';
import { Schema, compileModel, edit, memoryStore } from '../../../src/index.js';
import { mv, number, show, text } from '../../support/records.js';

const product = new Schema({ tags: [text(1)], prices: [{ currency: text(2), amount: number(3) }] });

/** Posts a form to a product that is stored as `record`, and gives the status and what is stored afterwards. */
async function post(record: string, query: string, earlierParser?: RequestHandler) {
  const store = memoryStore({ PRODUCTS: { 1: mv(record) } });
  const Product = compileModel(store, product, 'PRODUCTS');

  const app = express();
  if (earlierParser) app.use(earlierParser);
  app.post('/', express.text({ type: 'application/x-www-form-urlencoded' }), async (request, response) => {
    if (typeof request.body !== 'string') {
      response.sendStatus(415);
      return;
    }
    const form = new URLSearchParams(request.body);
    await edit(Product, '1', (found) => {
      applyForm(found, form);
    });
    response.sendStatus(204);
  });

  const server = app.listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const { status } = await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body: new URLSearchParams(query) });
  const [stored] = await store.read('PRODUCTS', ['1']);
  return { status, stored: show(stored?.record ?? '') };
}

test.each(['tags', 'tags[]'])('ticking only c of a, b and c stores c, under the name %s', async (name) => {
  expect(await post('a]b]c', `${name}=c`)).toEqual({ status: 204, stored: 'c' });
});

test.each([
  ['tags', 21],
  ['tags[]', 21],
  ['tags', 1500],
  ['tags[]', 1500],
])('%s repeated %d times replaces a longer list', async (name, count) => {
  const tags = Array.from({ length: count + 5 }, (_, index) => `t${index}`);
  const ticked = tags.slice(5);
  const query = ticked.map((tag) => `${name}=${tag}`).join('&');
  expect(await post(tags.join(']'), query)).toEqual({ status: 204, stored: ticked.join(']') });
});

test('an index names the stored item or row, though those before it have no input', async () => {
  const result = await post('a]b]c^EUR]USD^1]2', 'tags[2]=x&prices[1][amount]=5');
  expect(result).toEqual({ status: 204, stored: 'a]b]x^EUR]USD^1]5' });
});

test('a body that another parser has read first is refused, and not stored as one joined value', async () => {
  const result = await post('a]b]c', 'tags=a&tags=b', express.urlencoded());
  expect(result).toEqual({ status: 415, stored: 'a]b]c' });
});
