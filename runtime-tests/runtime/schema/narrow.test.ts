import { expect, test } from 'vitest';
import { Schema, buildQuery, unicodeDelimiters } from '../../../src/index.js';
import { brief, loose, mv, nonceCipher, number, refusal, show, text } from '../../support/records.js';

const order = new Schema(
  {
    status: { ...text(1), required: true, dictionary: 'STATUS' },
    ssn: { ...text(2), encrypted: true, required: true },
    lines: [{ sku: text(3), cost: { ...number(4), required: true }, lots: [{ id: text(5), bin: text(6) }] }],
  },
  { ...nonceCipher(), idMatch: /^\d+$/, dictionaries: { name: 'NAME' } },
);
const base = mv('O^junk^A]B^?]90^a|b]c^1|2]3');

test('what is left out is in no value, issue, list or JSON Schema', () => {
  const visible = order.omit(['ssn', 'lines.cost', 'lines.lots']);
  expect(visible.decode(base)).toEqual({ status: 'O', lines: [{ sku: 'A' }, { sku: 'B' }] });
  expect(visible.fields.map(({ name }) => name)).toEqual(['status', 'lines.sku']);
  expect(JSON.stringify(visible['~standard'].jsonSchema.output({ target: 'draft-07' }))).not.toMatch(/ssn|cost|lots/);
  expect(order.pick(['lines.sku', 'status']).fields).toEqual(visible.fields);
  expect(() => buildQuery(order.omit(['status']), 'F', { status: 'O' } as never)).toThrow("can't be queried");
});

test('a write never changes it, even when the value has it', () => {
  const patch = { status: 'S', ssn: null, lines: [{ sku: 'B', cost: 1 }] };
  expect(show(order.pick(['status', 'lines.sku']).encode(patch, { base }))).toBe('S^junk^B^90^c^3');
});

test('a hidden column counts toward the rows, at both levels', () => {
  expect(order.pick(['lines.lots.id']).decode(mv('^^^1]2^a^1|2')).lines).toEqual([
    { lots: [{ id: 'a' }, { id: null }] },
    { lots: [] },
  ]);
});

test('a parent goes with its last field', () => {
  expect(order.omit(['ssn', 'lines.sku', 'lines.cost', 'lines.lots.id', 'lines.lots.bin']).decode(base)).toEqual({
    status: 'O',
  });
  expect(order.pick([]).encode({}, { base })).toBe(base);
});

test('the options stay', () => {
  const narrow = order.pick(['ssn']);
  expect(brief(narrow.validate({ ssn: '1' }, { id: 'x' }).issues)).toEqual(['id_no_match _id']);
  expect(narrow.decode(narrow.encode({ ssn: '1' }))).toEqual({ ssn: '1' });
  expect(buildQuery(narrow, 'F', { name: 'x' })).toContain('NAME');
});

test('hidden columns survive more narrowing, embedding and extending', () => {
  const line = new Schema({ sku: text(1), pin: { ...text(2), encrypted: true }, cost: number(3) }, nonceCipher());
  const stored = mv('A]B^1:6100]1:6200^10]20');
  const embedding = new Schema({ rows: [{ id: text(4), line: line.omit(['cost']) }] });
  const schemas: Schema[] = [
    embedding,
    embedding.omit(['rows.line.sku']),
    embedding.omit(['rows.line']).extend({ note: text(9) }),
    new Schema({ rows: [line] }).omit(['rows.cost']).omit(['rows.pin']),
  ];
  for (const schema of schemas) {
    const value = schema.decode(`${stored}${mv('^x]y')}`);
    (value.rows as unknown[]).shift();
    expect(show(schema.encode(value, { base: `${stored}${mv('^x]y')}` }))).toMatch(/^B\^1:6200\^20\^/);
  }
});

test('a hidden twin of a visible column is no obstacle, and one that another field maps is a conflict at the array', () => {
  const twins = loose({ rows: [{ a: text(1), b: text(1) }] }).omit(['rows.b']);
  expect(twins.encode({ rows: [{ a: 'z' }] }, { base: 'x' })).toBe('z');
  const shared = loose({ rows: [{ a: text(1), b: text(2) }], first: text('2.1') }).omit(['rows.b']);
  expect(refusal(() => shared.encode({ rows: [{ a: 'y' }], first: 'z' }, { base: mv('x]y^1]2') }))).toEqual([
    'conflict rows',
  ]);
});

test('a path that is not in the schema is refused', () => {
  expect(() => order.omit(['lines.cots' as never])).toThrow("Field 'lines.cots' is not in this schema.");
  expect(() => order.pick('status' as never)).toThrow('must be an array');
});

test('extend adds and replaces fields, and lays its options over the old', () => {
  const wider = order
    .pick(['status', 'ssn'])
    .extend(
      { status: number(1), pin: { type: 'string', path: 3, encrypted: true } },
      { delimiters: unicodeDelimiters, idMatch: undefined, dictionaries: { city: 'CITY' } },
    );
  const value = { status: 1, ssn: 'ü', pin: '2' };
  expect(Object.entries(wider.decode(wider.encode(value)))).toEqual(Object.entries(value));
  expect(wider.encode(value)).toContain(unicodeDelimiters.am);
  expect(wider.validate(value, { id: 'x' }).success).toBe(false);
  expect(buildQuery(wider, 'F', { name: 'x', city: 'y' })).toMatch(/NAME.*CITY/);
});

test('extend checks its arguments as the constructor does', () => {
  const bare = loose({});
  expect(() => bare.extend({ a: { ...text(1), requierd: true } } as never)).toThrow("unknown option 'requierd'");
  expect(() => bare.extend({ a: { ...text(1), encrypted: true } })).toThrow('Pass both encrypt and decrypt');
  expect(() => bare.extend({}, { idMatches: /1/ } as never)).toThrow("Option 'idMatches' is unknown");
  expect(() => bare.extend(order as never)).toThrow('must be an object of fields');
});

test('an association that extend declares again keeps its other columns, and one on other attributes does not', () => {
  const table = new Schema({ rows: [{ sku: text(1), cost: number(2) }] });
  const stored = mv('A]B^10]20^A]B');
  const remove = (path: 1 | 3): string =>
    show(table.extend({ rows: [{ code: text(path) }] }).encode({ rows: [{ code: 'B' }] }, { base: stored }));
  expect([remove(1), remove(3)]).toEqual(['B^20^A]B', 'A]B^10]20^B']);
});

test('so does one that was hidden, and is declared again under another name', () => {
  const table = new Schema({ rows: [{ sku: text(1), cost: number(2) }] }).omit(['rows']);
  expect(
    show(table.extend({ items: [{ code: text(1) }] }).encode({ items: [{ code: 'B' }] }, { base: mv('A]B^10]20') })),
  ).toBe('B^20');
});
