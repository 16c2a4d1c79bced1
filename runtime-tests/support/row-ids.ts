import { expect } from 'vitest';
import { Schema, compileModel, memoryStore, withRowIds } from '../../src/index.js';
import { mv, number, show, text } from './records.js';

export const fullOrder = new Schema({
  status: text(1),
  lines: [
    {
      sku: { ...text(2), required: true },
      qty: { ...number(3), default: 1 },
      cost: number(4),
      lots: [{ lot: text(5), bin: text(6) }],
    },
  ],
});
/** The cost of a line and the bin of a lot are hidden. */
export const order = withRowIds(fullOrder.omit(['lines.cost', 'lines.lots.bin']));
export const base = 'O^A]A]B^2]2]?^10]20]30^L|L]L]M^p|q]r]s';

/** The three lines of {@link base}, as a client gets them. */
export function readLines() {
  const [first, second, third] = order
    .safeDecode(mv(base))
    .value.lines.map((line) => ({ ...line, sku: line.sku ?? '' }));
  return first && second && third ? ([first, second, third] as const) : expect.unreachable();
}

export function openOrders(options: Parameters<typeof compileModel<typeof order>>[3] = {}) {
  const store = memoryStore({ F: { 1: mv(base) } });
  const Order = compileModel(store, order, 'F', options);
  return {
    store,
    Order,
    read: async () => (await Order.findById('1')) ?? expect.unreachable(),
    stored: async (id = '1') => show((await store.read('F', [id]))[0]?.record ?? ''),
  };
}
