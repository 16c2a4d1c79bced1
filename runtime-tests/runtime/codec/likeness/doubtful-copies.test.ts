import { expect, test } from 'vitest';
import { Schema, compileModel, edit, memoryStore, type InferDocumentObject } from '../../../../src/index.js';
import { applyPatch } from '../../../../src/patch.js';
import { mv, number, show, text } from '../../../support/records.js';

const schema = new Schema({ lines: [{ no: { ...number(1), rowKey: true }, qty: number(2), cost: text(3) }] }).omit([
  'lines.cost',
]);
type Lines = InferDocumentObject<typeof schema>['lines'];

test.each<[string, (lines: Lines) => Lines, string]>([
  ['a copy with another key', (lines) => lines.map((line) => (line.no === 2 ? { ...line, no: 9 } : line)), 'refused'],
  ['copies that are renumbered', (lines) => lines.slice(1).map((line, at) => ({ ...line, no: at + 1 })), 'refused'],
  [
    'copies that are reversed and renumbered',
    (lines) => lines.toReversed().map((line, at) => ({ ...line, no: at + 1 })),
    'refused',
  ],
  [
    'copies that are renumbered after a new row',
    (lines) => [{ no: 1, qty: 1 }, ...lines.map((line, at) => ({ ...line, no: at + 2 }))],
    'refused',
  ],
  [
    'rows that are renumbered in place',
    (lines) => lines.slice(1).map((line, at) => Object.assign(line, { no: at + 1 })),
    '1]2]3^6]7]8^b]c]',
  ],
  [
    'a copy with another key, of a row with no hidden cell',
    (lines) => lines.with(3, { no: 9, qty: 8 }),
    '1]2]3]9^5]6]7]8^a]b]c]',
  ],
  [
    'copies that keep their keys',
    (lines) => lines.map((line) => ({ ...line, qty: Number(line.qty) + 10 })),
    '1]2]3]4^15]16]17]18^a]b]c]',
  ],
  ['an unrelated row in the place of another', (lines) => lines.with(1, { no: 9, qty: 9 }), '1]9]3]4^5]9]7]8^a]]c]'],
  ['a copy with another key, beside its row', (lines) => [...lines, { no: 9, qty: 5 }], '1]2]3]4]9^5]6]7]8]5^a]b]c]]'],
])('in edit, %s', async (_, change, expected) => {
  const stored = '1]2]3]4^5]6]7]8^a]b]c]';
  const store = memoryStore({ F: { 1: mv(stored) } });
  const saving = edit(compileModel(store, schema, 'F'), '1', (order) => void (order.lines = change(order.lines)));
  if (expected === 'refused') await expect(saving).rejects.toMatchObject({ issues: [{ code: 'ambiguous_row' }] });
  else await saving;
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe(expected === 'refused' ? stored : expected);
});

test.each<[string, string, Record<number, { sku: string; qty?: number }>]>([
  ['is one of twins', 'A]A^1]1^x]x^10]20', { 1: { sku: 'D' } }],
  ['shows only its key', 'A]B^^^10]20', { 1: { sku: 'D' } }],
  ['has another cell changed too', 'A]B^1]2^x]y^10]20', { 1: { sku: 'D', qty: 9 } }],
  ['trades keys with another', 'A]B^1]2^x]y^10]20', { 0: { sku: 'B' }, 1: { sku: 'A' } }],
])('in edit, a copy with another key is refused if the row %s', async (_, stored, changes) => {
  const wide = new Schema({
    lines: [{ sku: { ...text(1), rowKey: true }, qty: number(2), bin: text(3), cost: text(4) }],
  });
  const Order = compileModel(memoryStore({ F: { 1: mv(stored) } }), wide.omit(['lines.cost']), 'F');
  const saving = edit(Order, '1', (order) => {
    order.lines = order.lines.map((line, at) => (changes[at] ? { ...line, ...changes[at] } : line));
  });
  await expect(saving).rejects.toMatchObject({ issues: [{ code: 'ambiguous_row' }] });
});

test('in edit, an inner row that is copied to another outer row with another key is refused, and applyPatch gets past', async () => {
  const nested = new Schema({
    lines: [{ sku: text(1), lots: [{ id: { ...text(2), rowKey: true }, qty: number(3), bin: text(4) }] }],
  });
  const store = memoryStore({ F: { 1: mv('A]B^p]q^1]2^x]y') } });
  const Order = compileModel(store, nested.omit(['lines.lots.bin']), 'F');
  const copying = edit(Order, '1', ({ lines: [first, second] }) => {
    second?.lots.push(...(first?.lots.splice(0).map((lot) => ({ ...lot, id: 'z' })) ?? []));
  });
  await expect(copying).rejects.toMatchObject({ issues: [{ code: 'ambiguous_row', path: ['lines', 0, 'lots', 0] }] });
  await edit(Order, '1', (order) => {
    order.lines[0]?.lots.pop();
    applyPatch(order, [{ op: 'add', path: '/lines/1/lots/-', value: { id: 'z', qty: 1 } }]);
  });
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe('A]B^]q|z^]2|1^]y|');
  await edit(Order, '1', ({ lines }) => lines.splice(1, 1, { sku: 'C', lots: [{ id: 'r', qty: 3 }] }));
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe('A]C^]r^]3^]');
});

test('in edit, copies that trade keys are refused for an unreadable cell too', async () => {
  const whole = new Schema({ lines: [{ no: { ...number(1), rowKey: true }, sku: text(2), qty: number(3) }] });
  const saving = edit(compileModel(memoryStore({ F: { 1: mv('1]2^A]B^?]5') } }), whole, 'F'), '1', (order) => {
    order.lines = order.lines.toReversed().map((line, at) => ({ ...line, no: at + 1 }));
  });
  await expect(saving).rejects.toThrow('change the row itself and not a copy');
});

const rentals = new Schema({
  lines: [{ no: { ...number(1), rowKey: true }, sku: text(2), qty: number(3), bin: text(4), cost: text(5) }],
}).omit(['lines.cost']);
type Rented = InferDocumentObject<typeof rentals>['lines'];

test.each<[string, (lines: Rented) => Rented, string]>([
  [
    'are renumbered and edited after a removal',
    (lines) => lines.slice(1).map((line, at) => ({ ...line, no: at + 1, qty: 9 })),
    'refused',
  ],
  [
    'are renumbered and edited after a sort',
    (lines) => lines.toReversed().map((line, at) => ({ ...line, no: at + 1, bin: 'y' })),
    'refused',
  ],
  [
    'have only the key of a row that is gone',
    (lines) => lines.with(2, { no: 3, sku: 'N', qty: 1, bin: 'x' }),
    'refused',
  ],
  ['are edited in place', (lines) => lines.map((line) => ({ ...line, qty: Number(line.qty) + 10 })), 'a]b]c'],
  [
    'are renumbered after a removal and an addition',
    (lines) => lines.map((line, at) => ({ ...line, sku: 'ACD'.charAt(at) })),
    'refused',
  ],
  [
    'have new keys and one cell of their own',
    (lines) => lines.slice(2).map((line) => ({ ...line, no: 10, qty: 1, bin: 'y' })),
    'refused',
  ],
  ['are unchanged, and moved', (lines) => structuredClone(lines).reverse(), 'c]b]a'],
  ['are new, after a removal elsewhere', (lines) => [...lines.slice(1), { no: 4, sku: 'N', qty: 1, bin: 'y' }], 'b]c]'],
])('in edit, objects that %s', async (_, change, costs) => {
  const store = memoryStore({ F: { 1: mv('1]2]3^A]A]C^5]6]7^x]x]x^a]b]c') } });
  const saving = edit(compileModel(store, rentals, 'F'), '1', (order) => void (order.lines = change(order.lines)));
  if (costs === 'refused') await expect(saving).rejects.toMatchObject({ issues: [{ code: 'ambiguous_row' }] });
  else await saving;
  expect(show((await store.read('F', ['1']))[0]?.record ?? '').split('^')[4]).toBe(
    costs === 'refused' ? 'a]b]c' : costs,
  );
});

test.each([true, false])('in edit, an edited inner copy under a new outer row is refused (key: %s)', async (rowKey) => {
  const nested = new Schema({
    lines: [{ sku: text(1), lots: [{ id: { ...text(2), rowKey }, qty: number(3), bin: text(4) }] }],
  });
  const Order = compileModel(memoryStore({ F: { 1: mv('A^p|q^1|2^x|y') } }), nested.omit(['lines.lots.bin']), 'F');
  const splitting = edit(Order, '1', ({ lines }) => {
    lines.push({ sku: 'C', lots: lines[0]?.lots.splice(1).map((lot) => ({ ...lot, qty: 9 })) ?? [] });
  });
  await expect(splitting).rejects.toMatchObject({ issues: [{ code: 'ambiguous_row', path: ['lines', 0, 'lots', 1] }] });
  const saved = await edit(Order, '1', ({ lines }) => {
    for (const line of lines) line.lots = line.lots.map((lot) => ({ ...lot, qty: Number(lot.qty) + 10 }));
  });
  expect(saved.transformDocumentToRecord().slice(2)).toEqual([[['11', '12']], [['x', 'y']]]);
});

test('in edit, with no key, a new row that has one cell of the row in its place is refused, once', async () => {
  const plain = new Schema({ lines: [{ sku: text(1), qty: number(2), bin: text(3), cost: text(4) }] });
  const Order = compileModel(memoryStore({ F: { 1: mv('A]B^5]6^x]y^a]b') } }), plain.omit(['lines.cost']), 'F');
  for (const index of [0, 1]) {
    const saving = edit(Order, '1', ({ lines }) =>
      lines.splice(index, 0, { sku: 'N', qty: lines.pop()?.qty ?? 0, bin: 'z' }),
    );
    await expect(saving).rejects.toMatchObject({
      issues: [{ message: expect.stringContaining('applyPatch') as unknown }],
    });
  }
});

test('in edit, a new row is not taken for a row in its place that has few cells filled', async () => {
  const plain = new Schema({ lines: [{ sku: text(1), qty: number(2), bin: text(3), cost: text(4) }] });
  const Order = compileModel(memoryStore({ F: { 1: mv('A]B^5]6^^a]b') } }), plain.omit(['lines.cost']), 'F');
  const saving = edit(Order, '1', ({ lines }) => lines.splice(1, 1, { sku: 'N', qty: 6, bin: 'z' }));
  await expect(saving).rejects.toMatchObject({ issues: [{ code: 'ambiguous_row' }] });
});

test('in edit, copies may be renumbered once they give the unreadable cell a value', async () => {
  const whole = new Schema({ lines: [{ no: number(1), sku: { ...text(2), rowKey: true }, qty: number(3) }] });
  const saved = await edit(compileModel(memoryStore({ F: { 1: mv('1]2^A]B^5]?') } }), whole, 'F'), '1', (order) => {
    order.lines = order.lines.slice(1).map((line) => ({ ...line, no: 1, qty: 7 }));
  });
  expect(saved.lines).toEqual([{ no: 1, sku: 'B', qty: 7 }]);
});
