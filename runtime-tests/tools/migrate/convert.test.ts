import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Schema, withRowIds } from '../../../src/index.js';
import { migrateRecord, type MigrateResult } from '../../../src/migrate.js';
import { picker, runs, schemas } from '../../support/arbitraries.js';
import { brief, loose, mv, number, show, text } from '../../support/records.js';

interface Order {
  a: unknown;
  lines: { qty: number; price: number }[];
}
type Convert = Record<string, (old: never, record: Order, rows: [number, number]) => unknown>;

const toSchema = (side: object): Schema => (side instanceof Schema ? side : loose(side));
const migrate = (before: object, after: object, convert: unknown, record: string): MigrateResult =>
  migrateRecord(toSchema(before), toSchema(after), mv(record), { convert: convert as never });

const money = (path: number | string) => ({ ...number(path), dbDecimals: 2 });
const line = { qty: number(1), price: money(2) };
const lines = { lines: [line] };
const withTotal = { lines: [{ ...line, total: money(3) }] };
const total: Convert = {
  'lines.total': (_, order, [row]) => Number(order.lines[row]?.qty) * Number(order.lines[row]?.price),
};
const same: Convert = { a: (old) => old };
const a = { a: text(1) };
const ring = (key: string, more: object = {}): Schema =>
  loose(
    { a: { ...text(1), encrypted: true }, ...more },
    { encrypt: (plain: string) => `${key}:${plain}`, decrypt: (stored: string) => stored.slice(2) },
  );
function fail(message: string): never {
  throw new Error(message);
}
function swallow(read: () => unknown): number {
  try {
    read();
  } catch {
    // The record must be refused all the same.
  }
  return 0;
}

type Case = [name: string, before: object, after: object, convert: Convert, record: string, result: string | string[]];
// prettier-ignore
const cases: Case[] = [
  ['an enum is renamed', a, { a: { ...text(1), enum: ['O'] } }, { a: (old: string) => old[0] }, 'OPEN^x', 'O^x'],
  ['another type', a, { a: money(1) }, { a: Number }, '12.50', '1250'],
  ['a new column', lines, withTotal, total, '02]3^150]100^^x', '02]3^150]100^300]300^x'],
  ['a new column of no rows', lines, withTotal, total, '', ''],
  ['a column that is shorter than its rows', lines, lines, { 'lines.price': (old: number | null) => old ?? 9 }, '1]2^100', '1]2^100]900'],
  ['a column in place of all the old ones', lines, { lines: [{ total: money(3) }] }, total, '2]3^150]100', '2]3^150]100^300]300'],
  ['a default in the rows that were computed', lines, { lines: [{ total: money(3), unit: { ...text(4), required: true, default: 'EA' } }] }, total, '2]3^1]1', '2]3^1]1^2]3^EA]EA'],
  ['inner rows', { l: [{ s: [text(1)] }] }, { l: [{ s: [text(2)] }] }, { 'l.s': (old: string, _, rows) => old + rows.join('') }, 'a|b]]c', '^a00|b01]]c20'],
  ['rows in subvalues', { a: [text(1)] }, { a: [text('2.2')] }, { a: (old: string) => old + old }, 'x]y^z', '^z]xx|yy'],
  ['a new field has no old value', a, { ...a, b: text(2) }, { b: (old, record) => `${String(old)} ${String(record.a)}` }, 'x', 'x^undefined x'],
  ['nor has a renamed one', a, { b: text(1) }, { b: (old, record) => `${String(old)} ${String(record.a)}` }, 'x', 'undefined x'],
  ['a list becomes a scalar', { a: [text(1)] }, a, { a: (old: string[]) => old.join() }, 'x]]y', 'x,,y'],
  ['an object becomes rows', { l: { a: text(1), b: [text(2)] } }, { l: [{ a: text(1), b: text(2) }] }, { 'l.a': (old) => old }, 'x^1]2', 'x]x^1]2'],
  ['each function sees the old record', { ...a, b: text(2) }, { ...a, b: text(2) }, { a: (_, record) => (record.a = 'new'), b: (_, record) => record.a }, 'x^y', 'new^x'],
  ['the new form is always written', { a: number(1) }, { a: number(1) }, same, '007', '7'],
  ['a result is rounded as in any write', { a: money(1) }, { a: money(1) }, { a: (old: number) => old / 3 }, '100', '33'],
  ['null empties a cell', a, a, { a: () => null }, 'x^y', '^y'],
  ['null adds no marks', a, { ...a, b: text(9) }, { b: () => null }, 'x', 'x'],
  ['the SQL null stays', a, a, same, '\udc80', '\udc80'],
  ['a key ring', ring('k'), ring('l'), same, 'k:4111', 'l:4111'],
  ['an unreadable cell that no function reads', { ...lines, a: text(3) }, { ...lines, a: text(3) }, { a: (_, order) => String(order.lines[0]?.qty) }, '2^TBA', '2^TBA^2'],
  ['a new field that holds its value already', lines, withTotal, total, '2^150^300', '2^150^300'],
  ['rows with ids', withRowIds(loose(lines)), withRowIds(loose(withTotal)), total, '2^150', '2^150^300'],
  ['a hidden column has rows too', loose(lines).omit(['lines.price'] as never), loose(withTotal).omit(['lines.price'] as never), { 'lines.total': () => 1 }, '2^1]1', '2^1]1^100]100'],

  ['a result that breaks a rule', a, { a: { ...text(1), enum: ['O'] } }, same, 'HELD', ['not_in_enum a']],
  ['a result that breaks an old rule', { a: { ...text(1), maxLength: 1 } }, { a: { ...text(1), maxLength: 1 } }, same, 'long', ['too_long a']],
  ['a result of another type', a, a, { a: () => 1 }, 'x', ['invalid_type a']],
  ['a result with a mark', a, a, { a: () => mv('x^y') }, 'x', ['contains_mark a']],
  ['NaN', a, { a: number(1) }, { a: Number }, 'x', ['invalid_type a']],
  ['no result', a, a, { a: () => undefined }, 'x', ['invalid_type a']],
  ['a promise', a, a, { a: () => Promise.reject(new Error('late')) }, 'x', ['invalid_type a']],
  ['a function that throws', a, a, { a: () => fail('no') }, 'x', ['custom a']],
  ['an unreadable cell of its own', { a: number(1) }, { a: number(1) }, { a: () => 1 }, 'TBA', ['unreadable a']],
  ['a renamed field that the function does not see', a, { b: text(1) }, { b: (old: unknown) => old ?? 'O' }, 'x', ['conflict b']],
  ['the same in a renamed array', { l: [{ a: text(1) }] }, { m: [{ a: text(1) }] }, { 'm.a': (old: unknown) => old ?? 'O' }, 'x]y', ['conflict m.0.a']],
  ['a field that the old schema hides', loose({ a: text(1), b: text(2) }).omit(['a'] as never), a, { a: (old: unknown, record) => old ?? Object.keys(record).join() }, 'x^y', ['conflict a']],
  ['an empty cell of a renamed field is filled', a, { b: text(1) }, { b: (old: unknown) => old ?? 'O' }, '^y', 'O^y'],
  ['an unreadable cell of a renamed field', { a: [number(1)] }, { b: number(1) }, { b: () => 1 }, '1]TBA', ['unreadable a.1']],
  ['an unreadable cell that is read', lines, withTotal, total, '2]3^150]TBA', ['unreadable lines.1.price']],
  ['even if the error is caught', lines, withTotal, { 'lines.total': (_, order) => swallow(() => order.lines[0]?.price) }, '2^TBA', ['unreadable lines.0.price']],
  ['an old value that its type rules out', { a: { ...text(1), enum: ['O'] } }, a, same, 'X', ['not_in_enum a']],
  ['an empty required cell that is read', { lines: [{ ...line, qty: { ...number(1), required: true } }] }, withTotal, total, '^150', ['required lines.0.qty']],
  ['a new field over other data', lines, withTotal, total, '2^150^7', ['conflict lines.0.total']],
  ['a move onto equal data', a, { a: text(2) }, { a: () => 'y' }, 'x^x', ['conflict a']],
  ['a cell that another field shares', { ...a, b: text(1) }, { ...a, b: text(1) }, { a: () => 'y' }, 'x', ['conflict b']],
  ['two results for one cell', { ...a, b: text(1) }, { ...a, b: text(1) }, { a: () => 'y', b: () => 'z' }, 'x', ['conflict a']],
  ['a rule from refine', a, loose(a).refine((value) => (value.a === 'y' ? [{ message: 'is bad' }] : [])), { a: () => 'y' }, 'x', ['custom']],
  ['a cipher that does not give the text back', a, loose({ a: { ...text(1), encrypted: true } }, { encrypt: () => 'x', decrypt: () => 'y' }), same, 'z', ['decrypt_failed a']],
];

test.each(cases)('%s', (_, before, after, convert, record, expected) => {
  const result = migrate(before, after, convert, record);
  expect(result.issues ? brief(result.issues) : show(result.record)).toEqual(expected);
});

test('what a function throws or gives is quoted, unless a schema has a secret', () => {
  expect(migrate(a, a, { a: () => fail('No such status.') }, 'x').issues?.[0]?.message).toBe(
    "Field 'a' could not be computed, since convert threw: No such status.",
  );
  const b = { b: { ...text(2), maxLength: 2 } };
  const copy: Convert = { b: (_, record) => record.a };
  expect(migrate(a, { ...a, ...b }, copy, '4111').issues?.[0]?.message).toContain('4111');
  const refined = ring('k', { b: text(2) }).refine((value) => [{ message: `has ${String(value.b)}` }]);
  const results = [
    migrate(ring('k'), ring('k'), { a: fail }, 'k:4111'),
    migrate(ring('k'), ring('k', b), copy, 'k:4111'),
    migrate(ring('k'), refined, copy, 'k:4111'),
  ];
  expect(results.map(({ issues }) => issues?.length)).toEqual([1, 1, 1]);
  expect(JSON.stringify(results)).not.toContain('4111');
});

test('each call uses its own functions', () => {
  const schema = loose(a);
  const records = [{ a: () => 'y' }, { a: () => 'z' }, { a: undefined }, undefined].map(
    (convert) => migrate(schema, schema, convert, 'x').record,
  );
  expect(records).toEqual(['y', 'z', 'x', 'x']);
});

test('a convert that would do nothing is refused', () => {
  expect(() => migrate(lines, lines, { lines: () => [] }, '')).toThrow("the key 'lines', which is not");
  expect(() => migrate(a, a, { a: 'x' }, '')).toThrow("a function for 'a'");
  expect(() => migrate(a, a, () => 'x', '')).toThrow('must be an object');
  expect(() => migrate(a, { ...a, tags: [text(2)] }, { tags: () => 'x' }, '')).toThrow("the array 'tags' has none");
});

test('a function that gives each old value back leaves what a record reads as', () => {
  fc.assert(
    fc.property(schemas({ overlap: false }), picker, ({ schema, value }, pick) => {
      const record = schema.encode(pick(value) as never);
      const convert = Object.fromEntries(schema.fields.map(({ name }) => [name, (old: unknown) => old]));
      const result = migrateRecord(schema, schema, record, { convert });
      expect(result.issues).toBeUndefined();
      expect(schema.decode(result.record ?? '')).toEqual(schema.decode(record));
    }),
    runs(150),
  );
});
