import { expect, test } from 'vitest';
import { Document, compileModel, memoryStore } from '../../../src/index.js';
import { applyPatch } from '../../../src/patch.js';
import { changesOf, openOrder, order } from '../../support/edits.js';
import { issuesOf, loose, mv, nonceCipher, number, refusal, show, text } from '../../support/records.js';

const patched = (...operations: unknown[]) =>
  changesOf((found) => {
    applyPatch(found, operations as never);
  });
const replace = (path: string, value: unknown) => ({ op: 'replace', path, value });

test.each<[object, object]>([
  [replace('/lines/1/qty', 5), { 4: '1]5]TBA' }],
  [replace('/lines/1/qty', 1), {}],
  [{ op: 'add', path: '/ship/city', value: 'Port', ignored: true }, { 2: 'Port]N/A' }],
  [replace('/ship', { city: 'Port', zip: 5 }), { 2: 'Port]5' }],
  [{ op: 'remove', path: '/ship' }, { 2: ']' }],
  [{ op: 'remove', path: '/lines/2/qty' }, { 4: '1]01]' }],
  [replace('/sizes/1', null), { 7: '7]]007' }],
  [
    { op: 'remove', path: '/lines/0' },
    { 3: 'A]B', 4: '01]TBA', 5: '200]300', 6: '1]?' },
  ],
  [
    { op: 'remove', path: '/lines' },
    { 3: '', 4: '', 5: '', 6: '' },
  ],
  [
    { op: 'move', from: '/lines/0', path: '/lines/1' },
    { 4: '01]1]TBA', 5: '200]100]300' },
  ],
  [{ op: 'move', from: '/lines/0', path: '/lines/0' }, {}],
  [{ op: 'copy', from: '/lines', path: '/lines' }, {}],
  [replace('/lines/1', { sku: 'A', done: true }), { 4: '1]1]TBA', 5: '100]]300' }],
  [
    { op: 'add', path: '/lines/-', value: {} },
    { 3: 'A]A]B]', 4: '1]01]TBA]1', 5: '100]200]300]', 6: '1]1]?]0' },
  ],
  [
    { op: 'copy', from: '/lines/2', path: '/lines/0' },
    { 3: 'B]A]A]B', 4: ']1]01]TBA', 5: ']100]200]300', 6: '0]1]1]?' },
  ],
  [{ op: 'remove', path: '/sizes/0' }, { 7: 'x]007' }],
  [{ op: 'move', from: '/sizes/2', path: '/sizes/0' }, { 7: '007]7]x' }],
  [{ op: 'add', path: '/sizes/3', value: 7 }, { 7: '7]x]007]7' }],
  [
    { op: 'move', from: '/ship/city', path: '/note' },
    { 2: ']N/A', 8: 'Town' },
  ],
  [{ op: 'test', path: '/lines/0', value: { done: true, qty: 1, sku: 'A' } }, {}],
])('%j changes %j', async (operation, expected) => {
  expect(await patched(operation)).toEqual(expected);
});

test.each<[unknown, string]>([
  [{ op: 'test', path: '/status', value: 'O' }, 'conflict status'],
  [{ op: 'test', path: '/lines/0', value: { sku: 'A', qty: 1, done: true, cost: 100 } }, 'conflict lines.0'],
  [{ op: 'test', path: '/sizes', value: [7, null, 7] }, 'conflict sizes'],
  [replace('/lines/0/cost', 1), 'invalid_type lines.0'],
  [replace('/lines/01/qty', 1), 'invalid_type lines'],
  [replace('/lines/-', {}), 'invalid_type lines'],
  [replace('/lines/123456789012345/qty', 1), 'invalid_type lines'],
  [replace(`/ship${'/city'.repeat(1e6)}`, 1), 'invalid_type ship.city'],
  ...['', 'status', '/_id', '/__v', '/__proto__/x', '/constructor'].map((path): [unknown, string] => [
    replace(path, 1),
    'invalid_type',
  ]),
  [replace('/lines/3/qty', 1), 'out_of_range lines.3'],
  [{ op: 'add', path: '/lines/4', value: {} }, 'out_of_range lines.4'],
  [replace('/lines/0/qty', '1'), 'invalid_type lines.0.qty'],
  [replace('/note', 'aýb'), 'contains_mark note'],
  [replace('/lines', null), 'invalid_type lines'],
  [replace('/ship', { city: 'Port' }), 'required ship.zip'],
  [{ op: 'add', path: '/lines/-', value: { cost: 1 } }, 'invalid_type lines.3.cost'],
  [{ op: 'add', path: '/note' }, 'required'],
  [{ op: 'increment', path: '/note' }, 'invalid_type'],
  [null, 'invalid_type'],
  [{ op: 'move', from: '/ship', path: '/ship/city' }, 'conflict ship'],
  [{ op: 'move', from: '/lines/2/qty', path: '/ship/zip' }, 'conflict lines.2.qty'],
  [{ op: 'copy', from: '/lines/2/qty', path: '/lines/0/qty' }, 'conflict lines.2.qty'],
  [{ op: 'copy', from: '/sizes', path: '/lines' }, 'conflict sizes'],
  [{ op: 'move', from: '/lines/0', path: '/sizes/0' }, 'conflict lines.0'],
  [{ op: 'copy', from: '/ship/city', path: '/ship/zip' }, 'invalid_type ship.zip'],
])('after good operations, case %# is refused, and none is applied', async (operation, expected) => {
  expect(await patched(replace('/status', 'S'), { op: 'remove', path: '/sizes/2' }, operation)).toEqual([expected]);
});

test('an issue names the operation and its path', () => {
  const document = Document.createDocumentFromRecordString(order, 'O');
  expect(
    issuesOf(() => {
      applyPatch(document, [replace('/note', 'a'), replace('/stok', 1)] as never);
    })[0]?.message,
  ).toBe(`Operation 1 has a 'path' that names no field of the schema (found "/stok").`);
});

test('a patch has limits', async () => {
  const many = (count: number, operation: object): unknown[] => new Array<unknown>(count).fill(operation);
  const apply = (operations: unknown) =>
    changesOf((found) => {
      applyPatch(found, operations as never);
    });
  expect(await apply(many(10_000, replace('/note', 'a')))).toEqual({ 8: 'a' });
  expect(await apply(many(10_001, replace('/note', 'a')))).toEqual(['too_large']);
  const copies = many(9_000, replace('/lines', many(5_000, {})));
  expect(await apply([replace('/lines', many(5_000, {})), ...copies])).toEqual(['too_large lines']);
  const moves = many(9_000, { op: 'move', from: '/sizes/0', path: '/sizes/-' });
  expect(await apply([replace('/sizes', new Array(20_000).fill(1)), ...moves])).toEqual(['too_large']);
  expect(await apply({ note: 'a' })).toEqual(['invalid_type']);
});

test('the rules are for the save', async () => {
  await expect(patched(replace('/status', 'X'))).rejects.toMatchObject({ issues: [{ code: 'not_in_enum' }] });
});

test("it keeps the document's objects, shares none with the patch, and mixes with edits by hand", async () => {
  const { Order, stored } = openOrder();
  const found = (await Order.findById('1')) ?? expect.unreachable();
  const { lines } = found;
  const [first, second] = lines;
  const row = { sku: 'A', qty: 1, done: true };
  lines.pop();
  applyPatch(found, [
    { op: 'add', path: '/lines/0', value: row },
    { op: 'remove', path: '/sizes/0' },
  ]);
  applyPatch(found, [
    { op: 'remove', path: '/lines/1' },
    { op: 'move', from: '/sizes/0', path: '/sizes/1' },
  ]);
  expect([found.lines === lines, lines[1] === second, lines.includes(row), lines.includes(first ?? row)]).toEqual([
    true,
    true,
    false,
    false,
  ]);
  lines.reverse();
  await found.save();
  expect(await stored()).toBe('O^Town]N/A^A]A^01]1^200]^1]1^007]x^^unmapped');
});

test('a new row with the key of a removed one is new, and an inner row may move to another outer row', async () => {
  const schema = loose({
    rows: [{ key: { ...text(1), rowKey: true }, a: text(2), parts: [{ b: text(3), c: text(4) }] }],
  });
  const store = memoryStore({ F: { 1: mv('K]L^x]y^1|2]3^p|q]r') } });
  const found =
    (await compileModel(store, schema.omit(['rows.a', 'rows.parts.c']), 'F').findById('1')) ?? expect.unreachable();
  applyPatch(found, [
    { op: 'move', from: '/rows/0/parts/1', path: '/rows/1/parts/0' },
    { op: 'replace', path: '/rows/0', value: { key: 'K' } },
  ]);
  await found.save();
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe('K]L^]y^]2|3^]q|r');
});

test('a secret stays out of plain fields, and out of messages', () => {
  const secret = { ...text(1), encrypted: true };
  const schema = loose({ pin: secret, old: { ...secret, path: 2 }, n: number(3), 'a/~': text(4) }, nonceCipher());
  const document = Document.createSubdocumentFromData(schema, { pin: 'hunter2' });
  const issues = [
    { op: 'copy', from: '/pin', path: '/n' },
    { op: 'test', path: '/pin', value: 'x' },
  ].flatMap((operation) =>
    issuesOf(() => {
      applyPatch(document, [operation] as never);
    }),
  );
  expect([issues.length, JSON.stringify(issues).includes('hunter2')]).toEqual([2, false]);
  expect(
    refusal(() => {
      applyPatch(document, [
        { op: 'move', from: '/pin', path: '/old' },
        { op: 'add', path: '/a~1~0', value: 'b' },
      ]);
    }),
  ).toEqual([]);
  expect(document.toObject()).toEqual({ pin: null, old: 'hunter2', n: null, 'a/~': 'b' });
});

test('it needs a document with a schema and all its fields', () => {
  const document = Document.createDocumentFromRecordString(order, 'O');
  const apply = (target: unknown) => () => {
    applyPatch(target as never, []);
  };
  expect(apply(document.toObject())).toThrow('This is not a document');
  expect(apply(Document.createSubdocumentFromRecord(null, []))).toThrow('needs a document with a schema');
  expect(apply(Object.assign(document, { lines: undefined }))).toThrow("Field 'lines' is undefined");
});

test('a move does not round what it carries, but an item that moves within its list keeps its text', () => {
  const schema = loose({
    from: number(1),
    to: number(2),
    list: [number(3)],
    fine: { type: 'ISOTime', dbFormat: 'ms', path: 4 },
    coarse: { type: 'ISOTime', path: 5 },
  });
  const moved = (stored: string, from: string, path: string): unknown => {
    const document = Document.createDocumentFromRecordString(schema, mv(stored));
    applyPatch(document, [{ op: 'move', from, path }] as never);
    return document.transformDocumentToRecord();
  };
  expect(refusal(() => moved('1.5', '/from', '/to'))).toEqual(['too_precise to']);
  expect(refusal(() => moved('^^^1500', '/fine', '/coarse'))).toEqual(['too_precise coarse']);
  expect(moved('15', '/from', '/to')).toEqual([null, '15']);
  expect(moved('^^1.5]2', '/list/0', '/list/1')).toEqual([null, null, ['2', '1.5']]);
});
