// Generated schemas are changed at random, and what diffSchemas lets through is tried on records and on the compiler.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { topLevel, positionOf } from '../../../src/definition/place.js';
import { visitScalars } from '../../../src/definition/visit-scalars.js';
import { InvalidParameterError, type Schema } from '../../../src/index.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { diffSchemas } from '../../../src/testing.js';
import { picker, records, runs, schemas } from '../../support/arbitraries.js';
import { errorsIn } from '../../support/editor.js';
import { loose, nonceCipher } from '../../support/records.js';

type Node = Record<string, unknown>;

const settings: Node[] = [
  { required: true },
  { required: false },
  { encrypted: true },
  { encrypted: false },
  { rowKey: true },
  { maxLength: 2 },
  { min: 0 },
  { round: false },
  { description: 'd' },
  { default: 'a' },
  { dictionary: 'D' },
  { type: 'string' },
  { type: 'number' },
  { path: 1 },
  { path: '2.2' },
  { path: 40 },
  { dbDecimals: 0 },
  { dbDecimals: 2 },
  { dbFormat: undefined },
  { dbFormat: 's' },
  { dbFormat: 'ms' },
  { dbValues: undefined },
  { enum: undefined },
  { enum: ['7', 'b', 'a'] },
  { enum: ['a', 'b', '7', 'c'] },
  { enum: ['a', 'b', '7', ''] },
  { enum: ['a'] },
];

const unwrap = (node: unknown): Node => (Array.isArray(node) ? unwrap(node[0]) : (node as Node));

/** Each field of a definition, as its parent and its key. */
function slotsOf(parent: Node): [Node, string][] {
  return Object.keys(parent).flatMap((key) => {
    const inner = unwrap(parent[key]);
    return [[parent, key] as [Node, string], ...(typeof inner.type === 'string' ? [] : slotsOf(inner))];
  });
}

function mutate(definition: Node, [kind = 0, which = 0, other = 0]: number[]): void {
  const slots = slotsOf(definition);
  const [parent, key] = slots[which % slots.length] ?? [{}, ''];
  const [elsewhere = definition] = slots[other % slots.length] ?? [];
  const field = parent[key];
  const moveTo = (target: Node, name: string): unknown =>
    Reflect.deleteProperty(parent, key) && (target[name] = structuredClone(field));
  [
    () => Reflect.deleteProperty(parent, key),
    () => moveTo(parent, `${key}2`),
    () => moveTo(elsewhere, 'moved'),
    () => (parent[key] = Array.isArray(field) ? (field[0] as unknown) : [field]),
    () => (elsewhere.twin = structuredClone(field)),
    () =>
      (parent.added = { type: other % 2 ? 'string' : 'number', path: other % 3 ? 50 + (other % 5) : 1 + (other % 4) }),
  ][kind % 12]?.();
  if (kind % 12 >= 6 && field && 'path' in unwrap(field))
    Object.assign(unwrap(field), settings[other % settings.length]);
}

const changes = fc.array(fc.array(fc.nat(999), { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 2 });

function changed(definition: Node, steps: number[][]): { definition: Node; schema: Schema } | undefined {
  const copy = structuredClone(definition);
  for (const step of steps) mutate(copy, step);
  try {
    return { definition: copy, schema: loose(copy, nonceCipher()) };
  } catch (error) {
    if (error instanceof InvalidParameterError) return undefined;
    throw error;
  }
}

/** The values of each cell, by its position. */
function cellsOf(schema: Schema, value: unknown): Map<string, unknown> {
  const cells = new Map<string, unknown>();
  visitScalars(compiledSchemaOf(schema).root, value, topLevel, (field, cell, place) =>
    cells.set(positionOf(field, place).join(), cell),
  );
  return cells;
}

test('with no data change, every clean record stays clean, and reads the same', () => {
  let tried = 0;
  fc.assert(
    fc.property(schemas(), changes, picker, records, ({ definition, schema, value }, steps, pick, found) => {
      const next = changed(definition, steps)?.schema;
      const differences = next ? diffSchemas(schema, next) : [];
      if (!next || differences.some(({ severity }) => severity === 'data')) return;
      // A new field may find anything in a cell that the old schema never looked at.
      const isWider = differences.some(({ code }) => code === 'field_added');
      for (const record of [schema.encode(pick(value) as Node), ...(isWider ? [] : [found])]) {
        const before = schema.safeDecode(record);
        if (!before.success) continue;
        tried++;
        const was = cellsOf(schema, before.value);
        const is = cellsOf(next, next.decode(record));
        for (const [position, cell] of was) if (is.has(position)) expect(is.get(position)).toBe(cell);
      }
    }),
    runs(3000),
  );
  expect(tried).toBeGreaterThan(300);
});

test('with no code change either, what compiled against the old types still does', () => {
  const pairs = fc
    .sample(fc.tuple(schemas(), changes), { ...runs(1), numRuns: 1000 })
    .flatMap(([{ definition, schema }, steps]) => {
      const next = changed(definition, steps);
      const differences = next ? diffSchemas(schema, next.schema) : [];
      return next && differences.length > 0 && differences.every(({ severity }) => severity === 'safe')
        ? [[definition, next.definition]]
        : [];
    });
  const source = pairs.slice(0, 60).map((pair) => {
    const [old, now] = pair.map(
      (definition) => `new Schema(${JSON.stringify(definition)}, { encrypt: String, decrypt: String })`,
    );
    return `{ const old = ${String(old)}, now = ${String(now)};
      const read: mv.InferDocumentObject<typeof old> = now.decode('');
      const write = (data: mv.DocumentData<typeof old>): string => now.encode(data); }`;
  });
  expect([source.length, errorsIn(source.join('\n'))]).toEqual([60, []]);
});
