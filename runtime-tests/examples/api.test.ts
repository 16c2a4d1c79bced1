import { expect, test } from 'vitest';
import { original, setUp } from './orders-api.js';

test('a PATCH changes only what it names, even in a record with an old fault', async () => {
  const { send, stored } = setUp(original.replace('^O^', '^?^'));
  expect((await send('PATCH', '1', { customer: 'C8' })).status).toBe(200);
  expect(stored()).toBe(original.replace('C7^O', 'C8^?'));
});

test('a JSON Patch moves each cost with its line, and is applied whole or not at all', async () => {
  const { send, stored, version } = setUp();
  const move = { op: 'move', from: '/lines/2', path: '/lines/0' };
  const patch = async (last: object) => (await send('PATCH', '1', [move, last], await version())).status;
  expect(await patch({ op: 'test', path: '/status', value: 'S' })).toBe(409);
  expect(await patch({ op: 'replace', path: '/lines/0/cost', value: 1 })).toBe(422);
  expect(stored()).toBe(original);
  expect(await patch({ op: 'add', path: '/lines/-', value: { sku: 'D' } })).toBe(200);
  expect(stored()).toBe('C7^O^pays late^C]A]B]D^3]01]2]1^55]141]90]^unmapped');
});

const whole = { customer: 'C1', status: 'S' };
const orderOf = (sku: string, qty: number) => ({ ...whole, lines: [{ _row: null, sku, qty }] });

test.each<[number, string, string, unknown?, string?]>([
  [404, 'GET', '2'],
  [404, 'PATCH', '2', {}],
  [404, 'PUT', '2', { ...whole, __v: 'old' }],
  [404, 'POST', '2', orderOf('UNKNOWN', 1)],
  [409, 'POST', '1', orderOf('A', 1)],
  [409, 'POST', '2', orderOf('A', 6)],
  [409, 'PATCH', '1', { lines: [{ _row: 'made up', qty: 8 }] }],
  [412, 'PUT', '1', { ...whole, __v: 'old' }],
  [412, 'PATCH', '1', {}, '"old"'],
  [412, 'PATCH', '1', [{ op: 'remove', path: '/lines/0' }], '"old"'],
  [428, 'PATCH', '1', [{ op: 'remove', path: '/lines/0' }]],
  [400, 'PATCH', '1'],
  [422, 'PATCH', '1', { creditNote: 'none' }],
  [422, 'PATCH', '1', { staus: 'S' }],
  [422, 'PATCH', '1', { lines: [{ sku: 'A', qty: 8 }] }],
  [422, 'PUT', '1', whole],
  [422, 'POST', '2', { customer: 'C1' }],
  [422, 'POST', '2', orderOf('A', -1)],
  [422, 'POST', 'x', orderOf('A', 1)],
  [422, 'PATCH', '1', { status: null }],
  [422, 'PATCH', '1', { customer: 'two\nlines' }],
])('%d for %s %s %j, and nothing is written', async (status, method, id, body, etag) => {
  const { send, files } = setUp();
  const before = files();
  expect((await send(method, id, body, etag)).status).toBe(status);
  expect(files()).toEqual(before);
});

test('a new line gets the default quantity, and the rule over the record sees what is stored', async () => {
  const { send, stored } = setUp();
  await send('POST', '2', { ...whole, placed: '2022-05-20T09:00:00.000', lines: [{ _row: null, sku: 'A' }] });
  expect((await send('PATCH', '2', { deliverOn: '2022-05-19' })).status).toBe(422);
  expect(stored('2')).toBe('C1^S^^A^1^^^19864.32400');
});

test('the form creates an order, and sets no hidden field', async () => {
  const { post, stored } = setUp();
  const response = await post(
    '_id=2&customer=C1&status=O&creditNote=x&lines.1._row=&lines.1.sku=A&lines.1.qty=2&lines.1.cost=1',
  );
  expect([response.status, response.headers.get('Location')]).toEqual([303, '/?saved=2']);
  expect(stored('2')).toBe('C1^O^^A^2');
});

/** The items of a page's summary. */
const summaryIn = async (response: Response) => (await response.text()).match(/(?<=<li>).*(?=<\/li>)/g);
const link = (name: string, text: string) => `<a href="#${name}">${text}</a>`;
const valid = '_id=2&customer=C1&status=O';

test.each([
  [
    `${valid}&lines.1._row=&lines.1.sku=A&lines.1.qty=0`,
    link('lines.1.qty', 'Line 2, quantity: This must be at least 1.'),
  ],
  [`${valid}&lines.9._row=&lines.9.sku=&lines.9.qty=1`, 'lines.9.sku: This is required.'],
  [
    `${valid}&lines.0._row=&lines.0.sku=&lines.1._row=&lines.1.sku=a%0Ab`,
    '#lines.1.sku">Line 2, product: This holds a line feed',
  ],
  ['_id=../1&customer=C1&status=O', link('_id', 'Order number: Enter up to 8 digits.')],
  ['_id=1&customer=C1&status=O', link('_id', 'Order number: Another order has this number.')],
])('a new order of %s is refused', async (query, item) => {
  const { post, send, stored } = setUp();
  const response = await post(query);
  expect(await summaryIn(response)).toEqual([expect.stringContaining(item)]);
  expect([response.status, stored(), (await send('GET', '2')).status]).toEqual([422, original, 404]);
});

test('the list links to each order, and no page shows what is hidden', async () => {
  const { get } = setUp();
  const pages = (await get('/')) + (await get('/edit/1'));
  expect(pages).toMatch(/href="\/edit\/1".*value="C7"/s);
  expect(pages).not.toMatch(/credit|late|cost|1\.41/);
});

test('the edit form adds, removes and moves lines, and keeps what it has no input for', async () => {
  const { edit, stored } = setUp();
  const response = await edit('lines.0.qty=1&lines.1._remove=true&lines.2._order=-1&lines.3.sku=D&lines.3.qty=4');
  expect([response.status, stored()]).toEqual([303, 'C7^O^pays late^C]A]D^3]01]4^55]141]^unmapped']);
});

test.each([
  ['lines.0._remove=true&lines.2.qty=0', 'lines.2.qty'],
  ['lines.0._remove=true&lines.1.qty=x', 'lines.1.qty'],
  ['lines.0._order=9&lines.0.qty=0', 'lines.0.qty'],
  ['lines.3.sku=&lines.4.sku=&lines.4.qty=1&lines.4._order=0', 'lines.4.sku'],
])('the summary of the edit %s links to %s', async (query, name) => {
  const { edit, stored } = setUp();
  const response = await edit(query);
  expect(await summaryIn(response)).toEqual([expect.stringContaining(`href="#${name}"`)]);
  expect([response.status, stored()]).toEqual([422, original]);
});

test('of two edits of one version, the second is told so and writes nothing', async () => {
  const { post, stored, version } = setUp();
  const seen = await version();
  const remove = (more = '') => post(`__v=${seen}&lines.0._remove=true${more}`, '/edit/1');
  const racing = await Promise.all([remove(), remove()]);
  expect(racing.map(({ status }) => status).sort()).toEqual([303, 409]);
  expect(await (await remove('&add=')).text()).toContain('Someone else saved first');
  expect(stored()).toBe('C7^O^pays late^B]C^2]3^90]55^unmapped');
});

test('what was typed comes back as text', async () => {
  const page = await (await setUp().post('customer="><b>')).text();
  expect(page).toContain('value="&quot;&gt;&lt;b&gt;"');
});

test.each(['/new', '/edit/1'])("another site's form for %s is refused", async (path) => {
  expect((await setUp().post(valid, path, 'http://shop.test')).status).toBe(403);
});
