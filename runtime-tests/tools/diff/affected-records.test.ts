import * as v from 'valibot';
import { expect, test } from 'vitest';
import { testForAffectedRecords } from '../../../src/tools/diff/affected-records.js';
import { diffSnapshots } from '../../../src/tools/diff/diff-snapshots.js';
import type { Side } from '../../../src/tools/diff/read-fields.js';
import { snapshotOf } from '../../../src/tools/diff/snapshot.js';
import type { Schema } from '../../../src/index.js';
import { normalizeRecord } from '../../../src/base/record/open-record.js';
import { textFormat } from '../../../src/base/record/record-format.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { loose, mv, nonceCipher, number, text } from '../../support/records.js';

/** For each change that can be counted, its code, what is found, and the records. */
function affected(before: Schema, after: Schema, records: string[], isLive = true): string[] {
  const sideOf = (schema: Schema): Side => ({
    snapshot: snapshotOf(compiledSchemaOf(schema)),
    layout: isLive ? compiledSchemaOf(schema) : undefined,
  });
  const old = sideOf(before);
  const now = sideOf(after);
  return diffSnapshots(old.snapshot, now.snapshot)
    .filter(({ severity, code }) => severity === 'data' || code === 'field_added')
    .map((finding) => {
      const { finds, test: holds } = testForAffectedRecords(finding, old, now);
      const found = records.filter((record) => holds(record, normalizeRecord(mv(record), textFormat(undefined))));
      return [finding.code.replace('_changed', ''), finds, ...found].join(' ');
    });
}
const field = (options: object): Schema => loose({ x: { ...text(1), ...options } }, nonceCipher());
const numeric = { type: 'number' };

test.each<[object, object, string[], string[]]>([
  [{}, { path: 2 }, ['a^a', 'a^b', '^b', '^'], ['path affected a^b ^b']],
  [numeric, { ...numeric, dbDecimals: 1 }, ['0', '5', '', 'x'], ['db_decimals affected 5']],
  [{}, numeric, ['5', 'x', ''], ['type affected 5 x']],
  [{ enum: ['a', 'b'] }, { enum: ['a'] }, ['a', 'b', 'z'], ['enum affected b']],
  [{ enum: ['a'] }, { enum: ['a', ''] }, ['a', '^'], ['enum affected ^']],
  [{ enum: ['a', ''] }, { enum: ['a', ''], required: true }, ['a', '^'], ['required affected']],
  [{}, { required: true, maxLength: 1 }, ['a', 'ab', '^'], ['required affected ^', 'max_length affected ab']],
  [{ maxLength: 1 }, { maxLength: 1, match: /^a/ }, ['a', 'bb'], ['match affected bb']],
  [{ ...numeric, min: 0, max: 5 }, { ...numeric, min: 10, max: 20 }, ['3', '12', '-1'], ['min affected 3']],
  [{ enum: ['a'], default: 'a' }, { enum: ['b'], default: 'b' }, ['a', 'b'], ['enum affected a']],
  [{}, { path: 2, required: true }, ['a^', 'a^a'], ['path affected a^', 'required affected a^']],
  [{}, { rule: v.pipe(v.string(), v.length(1)) }, ['a', 'ab', '^'], ['rule affected ab']],
  [{}, { encrypted: true }, ['a', '^'], ['encrypted affected a']],
  [
    { encrypted: true },
    { encrypted: true, maxLength: 1 },
    ['1:6100', '1:61006200'],
    ['max_length affected 1:61006200'],
  ],
  [{}, { foreignKey: { file: 'F', entityName: 'f' } }, ['a', ']'], ['foreign_key holding a']],
])('from %o to %o', (before, after, records, expected) => {
  expect(affected(field(before), field(after), records)).toEqual(expected);
});

test('without its function, a count says what it is', () => {
  const blind = (before: Schema, after: Schema): string[] => affected(before, after, ['a', '^'], false);
  const secret = { encrypted: true };
  expect(blind(field({}), field({ rule: v.string() }))).toEqual(['rule holding a']);
  expect(blind(field(secret), field({ ...secret, maxLength: 1 }))).toEqual(['max_length holding a']);
  expect(blind(field(secret), field({ ...secret, required: true }))).toEqual(['required affected ^']);
  expect(blind(loose({}), field({ required: true, rule: v.string() }))).toEqual(['field_added some ^']);
  expect(
    blind(
      field({}),
      field({}).refine(() => []),
    ),
  ).toEqual(['refine all a ^']);
});

test('a change of depth or association', () => {
  const single = loose({ x: text(1) });
  const list = loose({ x: [text(1)] });
  expect(affected(list, single, ['a', 'a]b', ']b'])).toEqual(['depth affected a]b ]b']);
  expect(affected(single, list, ['a', 'a]b'])).toEqual(['depth affected a]b']);
  const rows = loose({ rows: [{ a: text(1), b: text(2) }] });
  expect(affected(rows, loose({ rows: [{ a: text(1) }] }), ['a^b', 'a'])).toEqual(['association_left holding a^b']);
});

test('a new required column gives issues in its own cells, and in required ones of the rows that it adds', () => {
  const a = { ...text(1), required: true };
  const old = loose({ rows: [{ a }] });
  const now = loose({ rows: [{ a, b: { ...number(2), required: true } }] });
  expect(affected(old, now, ['a^1', 'a^x', 'a^1]2', 'a]^1]2'])).toEqual(['field_added affected a^x a^1]2']);
});

test('a new optional field affects each record with data in its cells, even without its cipher', () => {
  const records = ['a^1', '^]x', '^]', '^'];
  expect(affected(loose({}), loose({ x: [number(2)] }), records)).toEqual(['field_added affected a^1 ^]x']);
  expect(affected(loose({}), field({ encrypted: true }), records, false)).toContain('field_added affected a^1');
});

test('rules of the whole schema', () => {
  const old = field({ rule: v.pipe(v.string(), v.length(1)) });
  const refined = old.refine(({ x }) => (x === 'b' ? [{ message: 'is b' }] : []));
  expect(affected(old, refined, ['a', 'b', 'long'])).toEqual(['refine affected b']);
  const matching = (idMatch: RegExp): Schema => loose({}, { idMatch });
  expect(affected(matching(/^\w$/), matching(/^\d$/), ['1', 'a', '--'], false)).toEqual(['id_match affected a']);
});
