import { Schema, compileModel, edit, memoryStore, type ModelCompositeValue } from '../../src/index.js';
import { mv, number, refusal, show, text } from './records.js';

export const order = new Schema({
  status: { ...text(1), enum: ['O', 'S'], required: true },
  ship: { city: text('2.1'), zip: number('2.2') },
  lines: [{ sku: text(3), qty: { ...number(4), default: 1 }, cost: number(5), done: { type: 'boolean', path: 6 } }],
  sizes: [number(7)],
  note: text(8),
}).omit(['lines.cost']);

/** Its first two lines read the same, and it has four cells that can't be read. */
export const base = 'O^Town]N/A^A]A]B^1]01]TBA^100]200]300^1]1]?^7]x]007^^unmapped';

export function openOrder(record = base) {
  const store = memoryStore({ F: { 1: mv(record) } });
  const stored = async (): Promise<string> => show((await store.read('F', ['1']))[0]?.record ?? '');
  return { store, stored, Order: compileModel(store, order, 'F') };
}

/** The attributes that an edit changed, by number; or its issues, if it left both the model and the record alone. */
export async function changesOf(
  change: (found: ModelCompositeValue<typeof order>) => void,
  record = base,
): Promise<Record<number, string> | string[]> {
  const { Order, stored } = openOrder(record);
  let issues: string[] = [];
  await edit(Order, '1', (found) => {
    issues = refusal(() => {
      change(found);
    });
  });
  const before = record.split('^');
  const after = (await stored()).split('^');
  const changed = [...after.entries()].filter(([index, attribute]) => attribute !== before[index]);
  if (issues.length > 0 && changed.length === 0) return issues;
  return Object.fromEntries(changed.map(([index, attribute]) => [index + 1, attribute]));
}
