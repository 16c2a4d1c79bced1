import { freeze } from 'immer';
import { expect, test } from 'vitest';
import { applyForm } from '../../../src/forms.js';
import { compileModel, edit, memoryStore, withRowIds, type Schema } from '../../../src/index.js';
import { applyPatch } from '../../../src/patch.js';
import { mv, show } from '../../support/records.js';
import { base, fullOrder } from '../../support/row-ids.js';

const plain = fullOrder.omit(['lines.cost', 'lines.lots.bin']);

test.each<[string, Schema]>([
  ['with ids', withRowIds(plain)],
  ['without ids', plain],
])('frozen rows %s can be patched, and keep their hidden cells', async (_, schema) => {
  const store = memoryStore({ F: { 1: mv(base) } });
  await edit(compileModel(store, schema, 'F'), '1', (order) => {
    freeze(order.lines, true);
    applyPatch(order, [
      { op: 'remove', path: '/lines/0' },
      { op: 'replace', path: '/lines/0/lots/0/lot', value: 'X' },
    ]);
    freeze(order.lines, true);
    applyForm(order, { 'lines.0.sku': 'C', 'lines.0.qty': '9' });
  });
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe('O^C]B^9]?^20]30^X]M^r]s');
});

test('a sealed array loses a row too', async () => {
  const store = memoryStore({ F: { 1: mv(base) } });
  await edit(compileModel(store, plain, 'F'), '1', (order) => {
    Object.seal(order.lines);
    applyPatch(order, [{ op: 'remove', path: '/lines/0' }]);
  });
  expect(show((await store.read('F', ['1']))[0]?.record ?? '')).toBe('O^A]B^2]?^20]30^L]M^r]s');
});
