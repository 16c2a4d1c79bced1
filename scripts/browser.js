// Drives the example's order forms in Chromium, under its Content-Security-Policy. Usage: npm run test:browser
// CHROMIUM names the browser if it is not on PATH. SCREENSHOT names a PNG file for the page with its issues.
import assert from 'node:assert/strict';
import { mkdtempSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { launchBrowser, startExample } from './browser/launch.js';

const browser = await launchBrowser();
const data = mkdtempSync(join(tmpdir(), 'mvschema-browser-'));
mkdirSync(join(data, 'ORDERS'));
const example = await startExample(data);
after(async () => {
  example.stop();
  await browser.close();
  rmSync(data, { recursive: true, force: true });
});

/** Opens a form from the list, and notes its posts, its uncaught errors and its breaches of the policy. */
async function openForm(link, options) {
  const page = await browser.newPage({ viewport: { width: 800, height: 900 }, ...options });
  const posts = [];
  const faults = [];
  page.on('request', (request) => request.method() === 'POST' && posts.push(request.url()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  // An eval whose error is caught prints nothing, but still raises this event.
  await page.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.log(`Content-Security-Policy: ${event.blockedURI}`)),
  );
  await page.goto(example.url);
  await press(page, link, { role: 'link' });
  return { page, posts, faults };
}

/** A label such as 'Quantity 2' is that of the group 'Line 2'. */
function inputOf(page, label) {
  const [, text, line] = /^(.*?)(?: (\d+))?$/.exec(label);
  const scope = line ? page.getByRole('group', { name: `Line ${line}`, exact: true }) : page;
  return scope.getByLabel(new RegExp(`^${text}( \\(required\\))?$`));
}

async function fill(page, entries) {
  for (const [label, value] of Object.entries(entries)) {
    if (label === 'Status') await inputOf(page, label).selectOption(value);
    else if (typeof value === 'boolean') await inputOf(page, label).setChecked(value);
    else await inputOf(page, label).fill(value);
  }
}

async function press(page, name, { loads = true, role = 'button' } = {}) {
  await Promise.all([loads && page.waitForEvent('load'), page.getByRole(role, { name }).click()]);
}

/** For each invalid input, the visible issue that is next to it and describes it. The summary must lead to each. */
async function issuesOn(page) {
  const issues = {};
  for (const input of await page.locator('[aria-invalid=true]').all()) {
    const issue = input.locator('..').locator('.issue:visible');
    assert.ok((await input.getAttribute('aria-describedby')).split(' ').includes(await issue.getAttribute('id')));
    issues[await input.getAttribute('name')] = await issue.textContent();
  }
  const linked = [];
  for (const link of await page.getByRole('alert').getByRole('link').all()) {
    await link.click();
    linked.push(await focused(page));
  }
  assert.deepEqual(linked.sort(), Object.keys(issues).sort());
  return issues;
}

const focused = (page) => page.locator(':focus').getAttribute('id');
const stored = (id) => readFileSync(join(data, 'ORDERS', id), 'latin1');

const good = {
  Customer: 'Müller',
  Status: 'Open',
  Placed: '2022-05-20T09:15',
  Date: '2022-05-23',
  Time: '12:30',
  'Needs a signature': true,
  'Product 1': 'DESK',
  'Quantity 1': '1',
  'Product 3': 'LAMP',
  'Quantity 3': '1e2',
};
const goodBytes = 'M\xc3\xbcller\nO\n\nDESK\xfdLAMP\n1\xfd100\n\xfd\n\n19864.33300\n19867\n45000\nY\n';

test('the page shows each issue beside its field, and once they are corrected the right bytes are stored', async () => {
  const { page, posts, faults } = await openForm('New order');
  await press(page, 'Add a line');
  await press(page, 'Add a line');
  await fill(page, { 'Order number': '1', ...good, Status: '', Time: '19:00', 'Quantity 3': '0' });
  await press(page, 'Save order', { loads: false });
  assert.equal(await focused(page), 'summary');
  assert.deepEqual(await issuesOn(page), {
    status: 'This is required.',
    deliverAt: 'This must be at most 18:00.',
    'lines.2.qty': 'This must be at least 1.',
  });
  assert.deepEqual([posts.length, readdirSync(join(data, 'ORDERS'))], [2, []]);

  await fill(page, good);
  await press(page, 'Save order');
  assert.equal(await page.getByRole('status').textContent(), 'Order 1 is saved.');
  assert.deepEqual([stored('1'), faults], [goodBytes, []]);
});

test('blank inputs are stored as empty cells, but half a date is not taken for a blank', async () => {
  const { page, posts, faults } = await openForm('New order');
  await fill(page, { 'Order number': '2', Customer: 'C7', Status: 'Shipped' });
  await inputOf(page, 'Date').press('5');
  await press(page, 'Save order', { loads: false });
  assert.deepEqual([Object.keys(await issuesOn(page)), posts], [['deliverOn'], []]);

  await inputOf(page, 'Date').press('Backspace');
  await press(page, 'Save order');
  assert.deepEqual([stored('2'), faults], ['C7\nS\n', []]);
});

test('without JavaScript, the server shows the issues, adds a line and keeps what was entered', async () => {
  const { page, posts, faults } = await openForm('New order', { javaScriptEnabled: false });
  await press(page, 'Add a line');
  await fill(page, { 'Order number': '3', Customer: 'Müller', 'Needs a signature': true });
  await press(page, 'Add a line');
  assert.equal(await focused(page), 'lines.2.sku');
  assert.ok(await inputOf(page, 'Needs a signature').isChecked());
  await fill(page, { ...good, Date: '2022-05-19' });
  await press(page, 'Save order');
  assert.equal(await focused(page), 'summary');
  assert.deepEqual(await issuesOn(page), { deliverOn: 'This is before the order was placed.' });

  await fill(page, { Date: good.Date });
  await press(page, 'Save order');
  assert.deepEqual([stored('3'), posts.length, faults], [goodBytes, 4, []]);
});

/** An order with a credit note, costs, an unmapped attribute, odd spellings, seconds and a quantity that can't be read. */
const orderWith = (lines, signature = 'Y') =>
  `M\xc3\xbcller\nO\npays late\n${lines.join('\n').replaceAll(']', '\xfd')}\nunmapped\n19864.33333\n19867\n45007\n${signature}\nlast\n`;
const oldBytes = orderWith(['DESK]LAMP]LAMP]RUG', '01]2]2]TBA', '14100]950]900]300']);
const put = (id) => writeFileSync(join(data, 'ORDERS', id), oldBytes, 'latin1');

test('an edit form that nobody touched changes no byte', async () => {
  put('4');
  const { page, posts } = await openForm('Order 4');
  await press(page, 'Save order');
  assert.deepEqual([await page.title(), posts.length, stored('4')], ['Orders', 1, oldBytes]);
});

test('on a phone without JavaScript, lines are added, removed and moved, each with its hidden cost', async () => {
  put('5');
  const { page, faults } = await openForm('Order 5', {
    javaScriptEnabled: false,
    viewport: { width: 360, height: 740 },
  });
  assert.ok(await inputOf(page, 'Product 1').isDisabled());
  await fill(page, { 'Needs a signature': false, 'Remove 2': true, 'Position 3': '5', 'Quantity 3': '0' });
  await press(page, 'Add a line');
  await fill(page, { 'Product 6': 'SHELF', 'Position 6': '15' });
  await press(page, 'Save order');
  assert.deepEqual(await issuesOn(page), {
    'lines.2.qty': 'This must be at least 1.',
    'lines.5.qty': 'This is required.',
  });
  assert.deepEqual([stored('5'), await page.locator('html').evaluate((root) => root.scrollWidth)], [oldBytes, 360]);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });

  await fill(page, { 'Quantity 3': '7', 'Quantity 6': '3' });
  await press(page, 'Save order');
  assert.deepEqual([stored('5'), faults], [orderWith(['LAMP]DESK]SHELF]RUG', '7]01]3]TBA', '900]14100]]300'], ''), []]);
});

test('whoever saves second is told so, and is led to the order as it is now', async () => {
  put('6');
  const { page: first } = await openForm('Order 6');
  const { page: second } = await openForm('Order 6');
  for (const page of [first, second]) {
    await fill(page, { 'Remove 1': true });
    await press(page, 'Save order');
  }
  assert.equal(await second.getByRole('heading').textContent(), 'Someone else saved first');
  assert.equal(stored('6'), orderWith(['LAMP]LAMP]RUG', '2]2]TBA', '950]900]300']));
  await press(second, 'Open the order as it is now', { role: 'link' });
  assert.equal(await inputOf(second, 'Product 1').inputValue(), 'LAMP');
});

test('the policy blocks inline script, inline style and eval, and a breach would be seen', async () => {
  const { page, faults } = await openForm('New order');
  // The policy does not hold for the driver's own code, so the breaches come from the page's script.
  const body = `try { eval('1') } catch {}
    document.body.setAttribute('style', 'color: red');
    document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));`;
  await page.route('**/client.js', (route) => route.fulfill({ contentType: 'text/javascript', body }));
  const events = () => faults.filter((fault) => fault.startsWith('Content-Security-Policy: '));
  await Promise.all([page.waitForEvent('console', () => events().length === 3), page.reload()]);
  assert.deepEqual(
    [await page.title(), ...events().map((event) => event.split(' ')[1])],
    ['New order', 'eval', 'inline', 'inline'],
  );
});
