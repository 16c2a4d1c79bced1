// Rows are removed, inserted, moved and edited at random through a schema that hides some columns. The same
// changes to a plain table say where every cell belongs, and a write through the full schema must agree with that.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataValidationError, compileModel, memoryStore, type Schema } from '../../../../src/index.js';
import { runs } from '../../../support/arbitraries.js';
import { loose, text } from '../../../support/records.js';

type Row = Record<string, unknown> & { parts?: Row[] };

const columns = ['a', 'b', 'c', 'parts.a', 'parts.b', 'parts.c'];
const schemaOf = (rowKey: boolean): Schema => {
  const row = (first: number) => ({
    key: { ...text(first), rowKey },
    a: text(first + 1),
    b: text(first + 2),
    c: text(first + 3),
  });
  return loose({ rows: [{ ...row(1), parts: [row(5)] }] });
};

const step = fc.record({
  action: fc.constantFrom('remove', 'insert', 'move', 'edit', 'transfer'),
  isInner: fc.boolean(),
  picks: fc.array(fc.nat(99), { minLength: 4, maxLength: 4 }),
});
const scenario = fc.record({
  sizes: fc.array(fc.nat(3), { maxLength: 4 }),
  empties: fc.array(fc.nat(3), { minLength: 7, maxLength: 7 }),
  hidden: fc.subarray(columns),
  steps: fc.array(step, { minLength: 1, maxLength: 4 }),
});
type Scenario = typeof scenario extends fc.Arbitrary<infer TValue> ? TValue : never;

/** Every value is different, so a cell in the wrong row shows. */
function tableOf({ sizes, empties }: Scenario): Row[] {
  let count = 0;
  const cell = (): string | null => (empties[++count % empties.length] === 0 ? null : `v${count}`);
  const row = (): Row => ({ key: `k${++count}`, a: cell(), b: cell(), c: cell() });
  return sizes.map((size) => ({ ...row(), parts: Array.from({ length: size }, row) }));
}

/** Changes only what is visible. Without `byObject`, no key is edited and no inner row changes its outer row. */
function change(rows: Row[], { steps, hidden }: Scenario, byObject: boolean): void {
  steps.forEach(({ action, isInner, picks: [outer = 0, first = 0, second = 0, third = 0] }, turn) => {
    const list = isInner ? rows[outer % rows.length]?.parts : rows;
    if (list === undefined) return;
    const visible = ['a', 'b', 'c'].filter((name) => !hidden.includes(isInner ? `parts.${name}` : name));
    const insert = (into: Row[], ...added: Row[]): unknown => into.splice(second % (into.length + 1), 0, ...added);
    const take = (): Row[] => list.splice(first % list.length, 1);
    if (action === 'remove') take();
    else if (action === 'insert') {
      const cells = Object.fromEntries(['key', ...visible].map((name) => [name, `new ${name}${turn}`]));
      insert(list, { ...cells, ...(!isInner && { parts: [] }) });
    } else if (action === 'edit') {
      const names = byObject ? ['key', ...visible] : visible;
      const row = list[first % list.length];
      const name = names[second % names.length];
      if (row && name) row[name] = `edit${turn}`;
    } else {
      const target = action === 'transfer' && isInner && byObject ? rows[third % rows.length]?.parts : list;
      insert(target ?? list, ...take());
    }
  });
}

/** Gives whether the write went through. If it did, the record is the one that the full schema gives. */
async function tryWrite(given: Scenario, route: 'json' | 'model', rowKey: boolean): Promise<boolean> {
  const full = schemaOf(rowKey);
  const narrow = full.omit(given.hidden.map((name) => `rows.${name}`));
  const table = tableOf(given);
  const base = full.encode({ rows: table });
  change(table, given, route === 'model');
  const store = memoryStore({ F: { 1: base } });
  const Model = compileModel(store, narrow, 'F');
  const found = (await Model.findById('1')) ?? expect.unreachable();
  const value = route === 'model' ? found : (JSON.parse(JSON.stringify(found)) as typeof found);
  change(value.rows as Row[], given, route === 'model');
  try {
    await (route === 'model' ? found.save() : Model.updateById('1', value));
  } catch (error) {
    if (!(error instanceof DataValidationError)) throw error;
    expect(new Set(error.issues.map(({ code }) => code))).toEqual(new Set(['ambiguous_row']));
    return false;
  }
  const [stored] = await store.read('F', ['1']);
  expect(full.decode(stored?.record ?? '')).toEqual(full.decode(full.encode({ rows: table }, { base })));
  expect(full.decode(stored?.record ?? '')).toEqual(full.decode(full.encode({ rows: table })));
  return true;
}

test('through JSON, each hidden cell stays with its row or the write is refused', async () => {
  const outcomes = new Set<boolean>();
  await fc.assert(
    fc.asyncProperty(scenario, async (given) => void outcomes.add(await tryWrite(given, 'json', false))),
    runs(1000),
  );
  expect(outcomes.size).toBe(2);
});

test.each(['json', 'model'] as const)('with rowKey, a write by %s is never refused', async (route) => {
  await fc.assert(
    fc.asyncProperty(scenario, (given) => tryWrite(given, route, true)),
    runs(1000),
  );
});

test('in a model, a write is never refused while a row shows more than one cell', async () => {
  // With a single cell, a new row and an edited copy of a removed one look the same.
  const showsTwoCells = ({ hidden }: Scenario): boolean =>
    [columns.slice(0, 3), columns.slice(3)].every((level) => level.some((name) => !hidden.includes(name)));
  await fc.assert(
    fc.asyncProperty(scenario.filter(showsTwoCells), (given) => tryWrite(given, 'model', false)),
    runs(1000),
  );
});
