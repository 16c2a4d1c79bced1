import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { Document, Schema, withRowIds } from '../../../src/index.js';
import { applyPatch, jsonPatch, type JsonPatch } from '../../../src/patch.js';
import { brief, mv, show, text } from '../../support/records.js';
import { base, openOrders, order, readLines } from '../../support/row-ids.js';

const [first, second, third] = readLines();

test.each<[string, JsonPatch<typeof order>, string]>([
  [
    'a copy is new, and so are its inner rows',
    [{ op: 'copy', from: '/lines/1', path: '/lines/-' }],
    'O^A]A]B]A^2]2]?]2^10]20]30]^L|L]L]M]L^p|q]r]s]',
  ],
  [
    'a value with no _row is new',
    [{ op: 'replace', path: '/lines/1', value: { sku: 'A' } }],
    'O^A]A]B^2]1]?^10]]30^L|L]]M^p|q]]s',
  ],
  [
    'a row whose id is set to null is new',
    [{ op: 'replace', path: '/lines/1/_row', value: null }],
    base.replace('20', ''),
  ],
  [
    'a value with an id keeps what it leaves out',
    [{ op: 'replace', path: '/lines', value: [{ _row: third._row, sku: 'C' }] }],
    'O^C^?^30^M^s',
  ],
  [
    'a moved row keeps its cells',
    [{ op: 'move', from: '/lines/0/lots/1', path: '/lines/2/lots/0' }],
    'O^A]A]B^2]2]?^10]20]30^L]L]L|M^p]r]q|s',
  ],
  [
    'a moved array keeps its cells',
    [{ op: 'move', from: '/lines/0/lots', path: '/lines/2/lots' }],
    'O^A]A]B^2]2]?^10]20]30^]L]L|L^]r]p|q',
  ],
  ['null empties an unreadable cell', [{ op: 'replace', path: '/lines/2/qty', value: null }], base.replace('?', '')],
  [
    'a test sees the id',
    [
      { op: 'test', path: '/lines/1', value: second },
      { op: 'test', path: '/lines/0/_row', value: first._row },
    ],
    base,
  ],
])('%s', async (_, operations, expected) => {
  const { read, stored } = openOrders();
  const checked = jsonPatch(order).validate(operations);
  const describe = jsonPatch(order)['~standard'].jsonSchema.input;
  expect(new Ajv({ strict: false }).validate(describe({ target: 'draft-07' }), operations)).toBe(true);
  const found = await read();
  applyPatch(found, checked.success ? checked.value : expect.unreachable());
  expect(found.lines.every((line) => Object.keys(line).length === 4)).toBe(true);
  await found.save();
  expect(await stored()).toBe(expected);
});

test('a repeated or unknown id is refused by the save, and one of the wrong type at once', async () => {
  const { read, stored } = openOrders();
  for (const value of [first._row, 'made up']) {
    const found = await read();
    applyPatch(found, [{ op: 'replace', path: '/lines/1/_row', value }]);
    await expect(found.save()).rejects.toMatchObject({ issues: [{ code: 'conflict', path: ['lines', 1, '_row'] }] });
  }
  const { issues } = jsonPatch(order).validate([{ op: 'add', path: '/lines/0', value: { _row: 1, sku: 'A' } }]);
  expect(brief(issues)).toEqual(['invalid_type lines.0._row']);
  expect(await stored()).toBe(base);
});

test('a row that moves to another association is new there', () => {
  const schema = withRowIds(new Schema({ open: [{ sku: text(1) }], done: [{ sku: text(2) }] }));
  const document = Document.createDocumentFromRecordString(schema, mv('A]B^C'));
  applyPatch(document, [{ op: 'move', from: '/open/0', path: '/done/-' }]);
  expect(show(schema.encode(document, { base: mv('A]B^C') }))).toBe('B^C]A');
});
