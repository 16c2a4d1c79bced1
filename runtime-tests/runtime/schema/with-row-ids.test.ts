import { expect, test } from 'vitest';
import { Schema, buildQuery, latin1Delimiters, subroutine, withRowIds } from '../../../src/index.js';
import { migrateRecord } from '../../../src/migrate.js';
import { diffSchemas } from '../../../src/testing.js';
import { mv, number, refusal, show, text } from '../../support/records.js';
import { base, fullOrder, order } from '../../support/row-ids.js';

const id = expect.any(String) as unknown;
const clean = mv(base.replace('?', '3'));

test('pick, omit, extend and refine keep the ids, and extend gives them to new rows', () => {
  const withIds = withRowIds(fullOrder);
  expect(withIds.pick(['lines.sku']).decode(clean).lines[0]).toEqual({ _row: id, sku: 'A' });
  expect(withIds.omit(['lines.cost', 'lines.lots.bin']).decode(clean)).toEqual(order.decode(clean));
  expect(withIds.refine(() => []).decode(clean)).toEqual(withIds.decode(clean));
  const extended = withIds.pick(['status']).extend({ notes: [{ text: text(7) }] });
  expect(extended.decode(mv(`${base}^hello`)).notes).toEqual([{ _row: id, text: 'hello' }]);
  expect(withRowIds(withIds).decode(clean)).toEqual(withIds.decode(clean));
});

test('a rule can read _row, and one that compares whole rows does not see it', () => {
  const seen: unknown[] = [];
  const distinct = new Schema({ rows: [{ sku: text(1) }] }).refine(({ rows }) =>
    new Set(rows.map((row) => JSON.stringify(row))).size < rows.length ? [{ message: 'has twins' }] : [],
  );
  const schema = withRowIds(distinct).refine(({ rows }) => {
    seen.push(...rows.map((row) => row._row));
    return [];
  });
  expect(refusal(() => schema.decode(mv('A]A')))).toEqual(['custom']);
  schema.encode({ rows: [{ sku: 'A' }] });
  expect(seen).toEqual([id, id, null]);
});

test('fields, queries, diff and migrate do not see the ids', () => {
  const withIds = withRowIds(fullOrder);
  expect(withIds.fields).toEqual(fullOrder.fields);
  expect(diffSchemas(fullOrder, withIds)).toEqual([]);
  expect(() => buildQuery(withIds as Schema, 'F', { 'lines._row': 'x' })).toThrow("Field 'lines._row'");
  const scaled = (dbDecimals: number) => withRowIds(new Schema({ rows: [{ price: { ...number(1), dbDecimals } }] }));
  expect(migrateRecord(scaled(1), scaled(2), mv('5]6'))).toEqual({ record: mv('50]60') });
});

test('a row with a field named _row is refused, and so is what is no schema', () => {
  const own = { rows: [{ _row: text(1) }] } as const;
  expect(() => withRowIds(new Schema(own))).toThrow("Field 'rows._row' has a reserved name");
  expect(() => order.extend(own)).toThrow("Field 'rows._row' has a reserved name");
  expect(withRowIds(new Schema({ _row: text(1) })).decode('a')).toEqual({ _row: 'a' });
  expect(() => withRowIds(own as never)).toThrow('must be made with new Schema');
});

test('an embedded schema keeps its ids, but is refused as the rows of a schema that has none', () => {
  const outer = new Schema({ order, other: [{ note: text(9) }] });
  const value = outer.decode(clean + mv('^^^n'));
  expect(value).toEqual({ order: order.decode(clean), other: [{ note: 'n' }] });
  expect(show(outer.encode({ order: { lines: value.order.lines.slice(1, 2) } }, { base: clean }))).toBe('O^A^2^20^L^r');
  const lots = withRowIds(new Schema({ lots: [{ lot: text(1) }] }));
  // @ts-expect-error -- the compiler refuses it too
  expect(() => new Schema({ lines: [lots] })).toThrow('Call withRowIds on the outer schema');
});

test("a subroutine's result has ids", async () => {
  const host = { delimiters: latin1Delimiters, call: () => Promise.resolve([clean]) };
  expect(await subroutine(host, 'READ', [{ name: 'order', out: order }])()).toEqual({ order: order.decode(clean) });
});
