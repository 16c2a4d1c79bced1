import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Schema } from '../../../src/index.js';
import { migrateRecord } from '../../../src/migrate.js';
import { picker, runs, schemas, storedText } from '../../support/arbitraries.js';
import { loose, mv, nonceCipher } from '../../support/records.js';

type Pick = <T>(arbitrary: fc.Arbitrary<T>) => T;
type Definition = Record<string, unknown>;

const forms: Record<string, object[]> = {
  string: [{}, { maxLength: 3 }],
  number: [{}, { dbDecimals: 1 }, { dbDecimals: 3 }, { dbFormat: 'decimal' }],
  boolean: [{}, { dbValues: { true: 'J', false: 'N' } }, { dbValues: { true: '?', false: '' } }],
  ISOCalendarDate: [{}, { dbFormat: 'YYYYMMDD' }],
  ISOTime: [{}, { dbFormat: 'ms' }],
  ISOCalendarDateTime: [{}, { dbFormat: 's' }, { dbFormat: 'unixMs' }],
};

/** A definition in which some scalars have another place, form, cipher, type or depth, or are gone. */
function mutate(part: unknown, pick: Pick, depth = 0): unknown {
  if (Array.isArray(part)) return [mutate(part[0], pick, depth + 1) ?? part[0]];
  const field = part as Definition;
  if (typeof field.type !== 'string') {
    const kept = Object.entries(field).flatMap(([key, child]) => {
      const mutated = mutate(child, pick, depth);
      return mutated === undefined ? [] : [[key, mutated] as const];
    });
    return kept.length > 0 ? Object.fromEntries(kept) : field;
  }
  const { type, path } = field;
  const [choice = 0, first = 0, second = 0] = pick(fc.noBias(fc.array(fc.nat(999), { minLength: 3, maxLength: 3 })));
  const moved = `${1 + (first % 24)}${depth < 2 && second % 3 === 0 ? '.2' : ''}`;
  const form = forms[type]?.[first % forms[type].length];
  const options = [
    ...[field, field, field, field, field],
    ...[
      { ...field, path: moved },
      { ...field, path: moved },
      { type, path: moved, ...form },
    ],
    ...[
      { type, path, ...form },
      { type, path, ...form },
      { ...field, encrypted: field.encrypted !== true },
    ],
    String(path).split('.').length + depth < 3 ? [field] : field,
    second % 4 === 0 ? { type: 'string', path } : undefined,
  ];
  return options[choice % options.length];
}

/** What a schema reads, by field and row. A single value is in the same place as the first of a list. */
function reading(schema: Schema, record: string): Map<string, unknown> {
  const { value, issues = [] } = schema.safeDecode(record);
  const found = new Map<string, unknown>();
  const keyOf = (path: readonly (string | number)[]): string => {
    const [row = 0, subrow = 0] = path.filter((key) => typeof key === 'number');
    return `${path.filter((key) => typeof key === 'string').join('.')} ${row} ${subrow}`;
  };
  (function visit(part: unknown, path: (string | number)[]): void {
    if (Array.isArray(part)) for (const [index, item] of part.entries()) visit(item, [...path, index]);
    else if (typeof part !== 'object') found.set(keyOf(path), part);
    else for (const [key, child] of Object.entries(part ?? {})) visit(child, [...path, key]);
  })(value, []);
  for (const { category, path } of issues) if (category === 'data') found.set(keyOf(path), 'unreadable!');
  // Another column may add or take away rows, in which an empty flag reads as false.
  return new Map([...found].filter(([, cell]) => cell !== false));
}

/** Each piece of text that none of the paths maps, with its position. */
const unmapped = (record: string, paths: readonly string[]): string[] =>
  record.split('\xfe').flatMap((attribute, a) => {
    if (!paths.some((path) => path.startsWith(`${a + 1}.`))) return attribute === '' ? [] : `${a + 1}.:${attribute}`;
    return attribute
      .split('\xfd')
      .flatMap((value, v) => value.split('\xfc').map((cell, s) => `${a + 1}.${v + 1}.${s + 1}.:${cell}`))
      .filter((cell) => !cell.endsWith('.:') && !paths.some((path) => cell.startsWith(path)));
  });

/** Puts dirt in place of some cells of a record, and after it. */
function soil(record: string, pick: Pick): string {
  const dirt = pick(
    fc.array(fc.tuple(fc.nat(40), fc.oneof(storedText, fc.constantFrom('a]b', '7|8'))), { maxLength: 6 }),
  );
  const parts = `${record}\xfe\xfe\xfe`.split(/([\xfc-\xfe])/);
  for (const [index, cell] of dirt) parts[(index * 2) % (parts.length + 1)] = mv(cell);
  return parts.join('');
}

test.each([false, true])(
  'either there is an issue, or the same is read and the rest stays (overlap: %s)',
  (overlap) => {
    const outcomes = { refused: 0, changed: 0, dirty: 0 };
    const { numRuns } = runs(250);
    fc.assert(
      fc.property(schemas({ overlap }), picker, ({ definition, schema, value }, pick) => {
        const other = mutate(definition, pick);
        const pair = [schema, loose(other, nonceCipher())] as const;
        // With overlap, a value may not fit in its own schema.
        const given = pick(value);
        const record = soil(schema.validate(given).success ? schema.encode(given as never) : '7', pick);

        for (const [before, after] of [pair, pair.toReversed()] as (typeof pair)[]) {
          const result = migrateRecord(before, after, record);
          if (result.issues) {
            outcomes.refused++;
            expect(result.issues).not.toEqual([]);
            continue;
          }
          const names = before.fields
            .map(({ name }) => name)
            .filter((name) => after.fields.some((field) => field.name === name));
          const ofBoth = (read: Map<string, unknown>): object =>
            Object.fromEntries([...read].filter(([key]) => names.includes(key.split(' ')[0] ?? '')));
          const old = reading(before, record);
          expect(ofBoth(reading(after, result.record)), JSON.stringify([other, record])).toEqual(ofBoth(old));
          // The cells of a field that only one schema has count as unmapped.
          const paths = [...before.fields, ...after.fields].flatMap(({ name, position }) =>
            names.includes(name) ? `${position.join('.')}.` : [],
          );
          expect(unmapped(result.record, paths)).toEqual(unmapped(record, paths));
          if (result.record === record) continue;
          outcomes.changed++;
          if ([...old.values()].includes('unreadable!')) outcomes.dirty++;
        }
      }),
      runs(250),
    );
    // Refusing everything, or changing nothing, must not pass.
    for (const count of Object.values(outcomes)) expect(count).toBeGreaterThan(numRuns / 20);
  },
);
