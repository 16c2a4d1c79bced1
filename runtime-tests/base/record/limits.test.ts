import { expect, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { brief, loose, mv, number, refusal, text } from '../../support/records.js';

const size = 64 * 1024 * 1024;
const million = 1_000_000;
const schema = new Schema({ a: text(1), list: [text(2)], grid: [[text(3)]] });
const wide = loose({
  rows: [Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`c${index}`, text(index + 1)]))],
});
const empty = { a: null, list: [], grid: [] };
const codes = (data: unknown): string[] => brief(schema.validate(data).issues);

test('a record may be 64 MiB and no more', () => {
  const a = 'x'.repeat(size);
  expect(schema.decode(a).a?.length).toBe(size);
  expect(schema.encode({ a }).length).toBe(size);
  for (const record of [`${a}x`, new Uint8Array(size + 1), [a, 'x']]) {
    const { value, issues } = schema.safeDecode(record);
    expect([value, brief(issues)]).toEqual([empty, ['too_large']]);
  }
  expect(codes({ a, list: ['x'] })).toEqual(['too_large']);
  expect(codes({ a: a.slice(1), grid: [['x']] })).toEqual(['too_large']);
  expect(refusal(() => schema.encode({ list: ['x'] }, { base: a }))).toEqual(['too_large']);
  expect(refusal(() => schema.encode({ a: null }, { base: `${a}x` }))).toEqual(['too_large']);
});

test('an attribute may have a million values and no more', () => {
  const list = mv(']').repeat(million - 1);
  expect(schema.decode(mv('^') + list).list).toHaveLength(million);
  expect(brief(schema.safeDecode(mv('^') + list + mv('|')).issues)).toEqual(['too_large']);
  expect(schema.safeDecode(mv('^^^') + list + mv('^') + list).success).toBe(true);
  expect(codes({ list: new Array(million).fill(null) })).toEqual([]);
  expect(codes({ list: new Array(million + 1) })).toEqual(['too_large list']);
});

test('a value that is small in memory and vast when stored is refused without being written out', () => {
  expect(codes({ list: new Array(2 ** 32 - 1) })).toEqual(['too_large list']);
  expect(codes({ grid: new Array(million).fill(new Array(million).fill('x')) })).toEqual(['too_large grid']);
  expect(codes({ list: new Array(million).fill('x'.repeat(million)) })).toEqual(['too_large']);
  expect(brief(schema.safeDecode(new Array<null>(2 ** 32 - 1)).issues)).toEqual(['too_large']);
});

test('so is one long column in a wide association', () => {
  const base = mv(']').repeat(million - 1);
  expect(brief(wide.safeDecode(base).issues)).toEqual(['too_large']);
  expect(refusal(() => wide.encode({}, { base }))).toEqual(['too_large']);
});

test.each([
  [1000, 'unreadable', 'invalid_type'],
  [1001, 'too_many_issues', 'too_many_issues'],
  [50_000, 'too_many_issues', 'too_many_issues'],
])('%i bad cells end with %s', (count, read, validated) => {
  const numbers = new Schema({ list: [number(1)] });
  const list = new Array<string>(count).fill('?');
  const results = [numbers.safeDecode(mv(list.join(']'))), numbers.validate({ list })];
  expect(results.map(({ issues = [] }) => [issues.length, issues.at(-1)?.code])).toEqual([
    [Math.min(count, 1001), read],
    [Math.min(count, 1001), validated],
  ]);
});

test('a position may be 65,535 and a definition 32 levels deep, and no more', () => {
  expect(loose({ a: text('65535.65535.65535') }).encode({ a: 'x' })).toHaveLength(3 * 65_534 + 1);
  expect(() => loose({ a: text('1.65536') })).toThrow('bad path');
  const nest = (depth: number): object => (depth === 0 ? text(1) : { a: nest(depth - 1) });
  expect(loose(nest(32)).fields).toHaveLength(1);
  expect(() => loose(nest(33))).toThrow('more than 32 levels');
  const cycle: Record<string, unknown> = {};
  cycle.again = cycle;
  expect(() => loose(cycle)).toThrow('more than 32 levels');
});

test('validate counts what numbers and padding will take', () => {
  const tiny = new Schema({ list: [{ ...number(1), dbFormat: 'decimal' }] });
  expect(brief(tiny.validate({ list: new Array(210_000).fill(5e-324) }).issues)).toEqual(['too_large']);
  expect(brief(wide.validate({ rows: new Array(million).fill({ c0: 5 }) }).issues)).toEqual(['too_large']);
});
