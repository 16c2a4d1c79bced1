// Random edits go through every route that writes, on nested rows that mostly read the same and have hidden and
// unreadable cells. The same edits on a plain table of stored text say where each cell belongs.
import fc from 'fast-check';
import jsonPatchLibrary from 'fast-json-patch';
import { Immer, enablePatches } from 'immer';
import { expect, test } from 'vitest';
import { Schema, compileModel, edit, editAll, memoryStore, saveAll, withRowIds } from '../../../src/index.js';
import { applyPatch, jsonPatch } from '../../../src/patch.js';
import { runs } from '../../support/arbitraries.js';
import { mv, number, show, text } from '../../support/records.js';

const full = new Schema({
  lines: [
    {
      name: text(1),
      qty: number(2),
      secret: text(3),
      lots: [{ name: text(4), qty: number(5), secret: text(6) }],
      sizes: [number(7)],
    },
  ],
});
const schema = withRowIds(full.omit(['lines.secret', 'lines.lots.secret']));

/** A row of the value, or of the table of stored text. */
interface Row {
  _row?: string | null;
  name: string | null;
  qty?: number | string | null;
  lots?: Row[];
  /** Only in the table: the hidden cell, the text of the list, and the quantity that was stored at first. */
  secret?: string;
  sizes?: string | (number | null)[];
  storedQty?: string;
}

const cells = fc.record({
  name: fc.constantFrom('A', 'A', 'A', 'B'),
  qty: fc.constantFrom('1', '1', '01', '?', 'N/A', ''),
  hasSecret: fc.constantFrom(true, true, false),
});
const tables = fc
  .array(fc.tuple(cells, fc.array(cells, { maxLength: 3 }), fc.constantFrom('', '7', '07|?', '?|7|x')), {
    maxLength: 5,
  })
  .map((rows) => {
    let count = 0;
    const toRow = ({ name, qty, hasSecret }: { name: string; qty: string; hasSecret: boolean }): Row => ({
      name,
      qty,
      storedQty: qty,
      secret: hasSecret ? `s${count++}` : '',
    });
    return rows.map(([row, lots, sizes]): Row => ({ ...toRow(row), lots: lots.map(toRow), sizes }));
  });

const steps = fc.array(
  fc.record({
    action: fc.constantFrom('remove', 'add', 'move', 'set', 'empty', 'copy', 'reverse', 'transfer', 'split'),
    isInner: fc.boolean(),
    picks: fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99)),
  }),
  { minLength: 1, maxLength: 5 },
);
type Step = typeof steps extends fc.Arbitrary<(infer TStep)[]> ? TStep : never;

function applyStep(lines: Row[], { action, isInner, picks }: Step, isTable: boolean): void {
  const pickFrom = (rows: Row[], pick: number): Row | undefined => rows[pick % rows.length];
  const rows = isInner ? pickFrom(lines, picks[0])?.lots : lines;
  if (rows === undefined) return;
  const index = picks[1] % Math.max(rows.length, 1);
  const row = rows[index];
  const newRow = (lots?: Row[]): Row => ({
    ...(isTable ? { secret: '', qty: '1' } : { _row: null, qty: 1 }),
    name: 'A',
    ...(lots && { lots, sizes: isTable ? '' : [] }),
  });

  if (action === 'add') rows.splice(picks[2] % (rows.length + 1), 0, newRow(isInner ? undefined : []));
  else if (row === undefined) return;
  else if (action === 'remove') rows.splice(index, 1);
  else if (action === 'move') rows.splice(picks[2] % rows.length, 0, ...rows.splice(index, 1));
  else if (action === 'reverse') rows.reverse();
  else if (action === 'set') row.qty = isTable ? '5' : 5;
  else if (action === 'copy') rows[index] = { ...row, name: 'C', qty: isTable ? '6' : 6 };
  // A cell that can't be read shows as null already, so null is no change to it.
  else if (action === 'empty')
    row.qty = isTable ? (Number.isNaN(Number(row.storedQty ?? '')) ? String(row.storedQty) : '') : null;
  else if (isInner && action === 'transfer') pickFrom(lines, picks[2])?.lots?.unshift(...rows.splice(index, 1));
  else if (isInner) lines.push(newRow(rows.splice(index, 1)));
}

function toRecord(table: Row[]): string {
  const columns = ['name', 'qty', 'secret'] as const;
  const outer = columns.map((column) => table.map((row) => row[column]));
  const inner = columns.map((column) => table.map((row) => row.lots?.map((lot) => lot[column]).join('|')));
  return [...outer, ...inner, table.map((row) => row.sizes)].map((values) => values.join(']')).join('^') + '^unmapped';
}

const withoutPadding = (record: string): string => record.replace(/\|+(?=[\]^])/g, '').replace(/\]+(?=\^)/g, '');
const throughJson = <TValue>(value: TValue): TValue => JSON.parse(JSON.stringify(value)) as TValue;

function open(base: string) {
  const store = memoryStore({ F: { 1: mv(base) } });
  const Model = compileModel(store, schema, 'F');
  return {
    Model,
    read: async () => (await Model.findById('1')) ?? expect.unreachable(),
    stored: async () => show((await store.read('F', ['1']))[0]?.record ?? ''),
  };
}

type Change = <TLines>(lines: TLines) => TLines;
type Route = (opened: ReturnType<typeof open>, change: Change) => Promise<unknown>;

async function sendPatch({ Model }: ReturnType<typeof open>, operations: unknown): Promise<void> {
  const checked = jsonPatch(schema).validate(throughJson(operations));
  if (!checked.success) expect.unreachable(checked.issues[0]?.message);
  await edit(Model, '1', (order) => {
    applyPatch(order, checked.value);
  });
}

enablePatches();
const immer = new Immer({ autoFreeze: false });

const routes: Record<string, Route> = {
  async encode({ read, stored }, change) {
    const base = mv(await stored());
    return show(schema.encode({ lines: change(throughJson((await read()).lines)) }, { base }));
  },
  async save({ read }, change) {
    const order = await read();
    change(order.lines);
    await order.save();
  },
  async saveAll({ read }, change) {
    const order = await read();
    order.lines = change(order.lines.map((line) => ({ ...line })));
    await saveAll([order]);
  },
  edit: ({ Model }, change) => edit(Model, '1', (order) => void (order.lines = change(structuredClone(order.lines)))),
  editAll: ({ Model }, change) => editAll(async (load) => void change((await load(Model, '1')).lines)),
  async 'updateById with a validated body'({ Model, read }, change) {
    const body = throughJson(await read());
    change(body.lines);
    const checked = schema.partial({ strict: true, version: true }).validate(body);
    await Model.updateById('1', checked.success ? checked.value : expect.unreachable());
  },
  async 'updateById with only the columns that changed'({ Model, read }, change) {
    const seen = (await read()).lines;
    const lines = change(throughJson(seen)).map((line) => {
      const old = seen.find(({ _row }) => _row === line._row);
      const changed = Object.entries(line).filter(
        ([key, value]) => JSON.stringify(value) !== JSON.stringify(Reflect.get(old ?? {}, key)),
      );
      return { ...Object.fromEntries(changed), _row: line._row };
    });
    await Model.updateById('1', { lines });
  },
  async 'a replacement'({ Model, read }, change) {
    const { __v, lines } = throughJson(await read());
    await new Model({ _id: '1', __v, data: { lines: change(lines) } }).save();
  },
  async "fast-json-patch's patch"(opened, change) {
    const seen = throughJson(await opened.read());
    const changed = throughJson(seen);
    change(changed.lines);
    await sendPatch(opened, jsonPatchLibrary.compare(seen, changed, true));
  },
  async "immer's patch"(opened, change) {
    const seen = { lines: throughJson((await opened.read()).lines) };
    const [, patches] = immer.produceWithPatches(seen, (draft) => void change(draft.lines));
    await sendPatch(
      opened,
      patches.map((patch) => ({ ...patch, path: `/${patch.path.join('/')}` })),
    );
  },
};

test.each(Object.entries(routes))('through %s, no edit is wrong and none is refused', async (_, route) => {
  await fc.assert(
    fc.asyncProperty(tables, steps, async (table, edits) => {
      const opened = open(toRecord(table));
      const result = await route(opened, (lines) => {
        for (const step of edits) applyStep(lines as Row[], step, false);
        return lines;
      });
      const expected = structuredClone(table);
      for (const step of edits) applyStep(expected, step, true);
      const written = typeof result === 'string' ? result : await opened.stored();
      expect(withoutPadding(written)).toBe(withoutPadding(toRecord(expected)));
    }),
    runs(250),
  );
});
