import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Schema } from '../../../src/index.js';
import { picker, records, runs, schemas, storedText } from '../../support/arbitraries.js';
import { brief, issuesOf, loose, mv, refusal, show } from '../../support/records.js';

type Data = Record<string, unknown>;
const marks = ['\xfe', '\xfd', '\xfc'];

/** BASIC's `REC<a,v,s> = text`. */
function replace(record: string, [position, ...rest]: number[], text: string, level = 0): string {
  if (position === undefined) return text;
  const mark = marks[level] ?? '';
  const parts = record.split(mark);
  while (parts.length < position) parts.push('');
  parts[position - 1] = replace(parts[position - 1] ?? '', rest, text, level + 1);
  return parts.join(mark);
}

interface Leaf {
  parent: Data;
  key: string;
  name: string;
  rows: number[];
}

function leavesOf(parent: object, name = '', rows: number[] = []): Leaf[] {
  return Object.entries(parent).flatMap(([key, value]: [string, unknown]) => {
    const place = Array.isArray(parent)
      ? { name, rows: [...rows, Number(key) + 1] }
      : { name: name === '' ? key : `${name}.${key}`, rows };
    return typeof value === 'object' && value !== null
      ? leavesOf(value, place.name, place.rows)
      : [{ parent: parent as Data, key, ...place }];
  });
}

test('valid data survives encode then decode, as a string and as bytes', () => {
  const cases = schemas().chain((generated) => fc.tuple(fc.constant(generated), generated.value));
  fc.assert(
    fc.property(cases, ([{ schema }, value]) => {
      expect(schema.decode(schema.encode(value as Data))).toEqual(value);
      expect(schema.decode(schema.encodeBytes(value as Data))).toEqual(value);
    }),
    runs(400),
  );
});

test('any record survives decode then encode over itself, or is refused with the issues that validate gives', () => {
  let written = 0;
  fc.assert(
    fc.property(
      fc.oneof(schemas(), schemas({ overlap: true })),
      records,
      fc.constantFrom('utf-8', 'latin1', 'windows-1252'),
      ({ schema }, base, encoding) => {
        const value = JSON.parse(JSON.stringify(schema.safeDecode(base).value)) as Data;
        const broken = brief(schema.validate(value).issues).filter((issue) => !issue.startsWith('conflict'));
        expect(refusal(() => schema.encode(value, { base }))).toEqual(broken);
        if (broken.length > 0) return;
        written++;
        expect(schema.encode(value, { base })).toBe(base);

        const bytes = new Uint8Array(Buffer.from(base, 'latin1'));
        const fromBytes = schema.safeDecode(bytes, { encoding }).value;
        const write = (): Uint8Array => schema.encodeBytes(fromBytes, { base: bytes, encoding });
        if (issuesOf(write).length === 0) expect(write()).toEqual(bytes);
        else expect(schema.validate(fromBytes).success).toBe(false);
      },
    ),
    runs(1000),
  );
  expect(written).toBeGreaterThan(300);
});

test('one changed cell equals REC<a,v,s> = x', () => {
  let compared = 0;
  fc.assert(
    fc.property(
      fc.oneof(schemas({ required: false }), schemas({ required: false, overlap: true })),
      records,
      picker,
      ({ schema, cells }, base, pick) => {
        const { value } = schema.safeDecode(base);
        const leaves = leavesOf(value);
        if (leaves.length === 0 || issuesOf(() => schema.encode(value, { base })).length > 0) return;
        const { parent, key, name, rows } = leaves[pick(fc.nat(leaves.length - 1))] as Leaf;
        const field = schema.fields.find((candidate) => candidate.name === name);
        const x = pick(fc.option(cells.get(name) ?? fc.constant(null)));
        if (
          field === undefined ||
          field.encrypted ||
          (x ?? (field.type === 'boolean' ? false : null)) === parent[key] ||
          x === parent[key]
        )
          return;
        parent[key] = x;
        const stored = loose({ x: { ...field.definition, path: 1 } }).encode({ x });
        expect(show(schema.encode(value, { base }))).toBe(show(replace(base, [...field.position, ...rows], stored)));
        compared++;
      },
    ),
    runs(1500),
  );
  expect(compared).toBeGreaterThan(400);
});

test('rows that move keep their stored text', () => {
  const cell = fc.array(storedText, { minLength: 1, maxLength: 2 }).map((parts) => parts.join('|'));
  const table = fc.array(fc.tuple(cell, cell, cell, cell), { minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(schemas({ required: false }), table, picker, ({ schema: source }, cells, pick) => {
      const column = (index: number): object => ({
        ...source.fields[index % source.fields.length]?.definition,
        path: index + 2,
        encrypted: false,
      });
      const schema = loose({
        rows: [{ id: { type: 'string', path: 1 }, a: column(0), b: [column(1)], c: [{ d: column(2), e: column(3) }] }],
      });
      const stored = cells.map((row, index) => [`id${index}`, ...row]);
      const join = (rows: string[][]): string =>
        mv([0, 1, 2, 3, 4].map((index) => rows.map((row) => row[index]).join(']')).join('^') + '^unmapped');
      const base = join(stored);
      const { rows } = schema.safeDecode(base).value as { rows: unknown[] };
      if (!schema.validate({ rows }).success) return;
      const order = pick(fc.shuffledSubarray([...rows.keys()]));
      const trim = (record: string): string => show(record).replace(/\]+(?=\^)/g, '');
      expect(trim(schema.encode({ rows: order.map((index) => rows[index]) }, { base }))).toBe(
        trim(join(order.map((index) => stored[index] ?? []))),
      );
    }),
    runs(500),
  );
});

test('a whole new value written over any record reads back, unless a row is ambiguous', () => {
  const cases = schemas().chain((generated) =>
    fc.tuple(
      fc.constant(generated),
      generated.value,
      fc.oneof(
        records,
        generated.value.map((old) => generated.schema.encode(old as Data)),
      ),
    ),
  );
  fc.assert(
    fc.property(cases, ([{ schema }, value, base]) => {
      const clear = schema.fields.map((field) => field.name);
      const once = schema.decode(schema.encode(value as Data, { base, clear }));
      // A lone row of false takes no text if its cells were already empty.
      expect(withoutBlankRows(once)).toEqual(withoutBlankRows(value));
      for (const issue of issuesOf(() => schema.encode(value as Data, { base })))
        expect(issue.code).toBe('ambiguous_row');
    }),
    runs(600),
  );
});

function withoutBlankRows(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, withoutBlankRows(child)]));
  const rows = value.map(withoutBlankRows);
  const isBlank = (item: unknown): boolean =>
    Array.isArray(item)
      ? item.length === 0
      : item === null || item === false || (typeof item === 'object' && Object.values(item).every(isBlank));
  return rows.length === 1 && isBlank(rows[0]) ? [] : rows;
}

test('validate never throws, and accepts exactly what encode accepts', () => {
  const junk = fc.oneof(
    fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withNullPrototype: true,
      withSparseArray: true,
      withBoxedValues: true,
      maxDepth: 2,
    }),
    fc.constantFrom(Symbol('s'), 'a\xfeb', '', 1e300),
  );
  const agree = (schema: Schema, value: unknown): void => {
    expect(refusal(() => schema.encode(value as Data))).toEqual(brief(schema.validate(value).issues));
  };
  fc.assert(
    fc.property(fc.oneof(schemas(), schemas({ overlap: true })), junk, picker, ({ schema, value }, wrong, pick) => {
      const data = structuredClone(pick(value)) as Data;
      agree(schema, wrong);
      agree(schema, data);
      const leaves = leavesOf(data);
      if (leaves.length === 0) return;
      const { parent, key } = leaves[pick(fc.nat(leaves.length - 1))] as Leaf;
      parent[key] = wrong;
      agree(schema, data);
    }),
    runs(600),
  );
});
