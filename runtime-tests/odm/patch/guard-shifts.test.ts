import jsonPatchLibrary from 'fast-json-patch';
import { expect, test } from 'vitest';
import { Document, Schema } from '../../../src/index.js';
import { applyPatch } from '../../../src/patch.js';
import { issuesOf, mv, number, refusal, text } from '../../support/records.js';

const schema: Schema = new Schema({
  lines: [{ no: { ...number(1), rowKey: true }, sku: text(2), qty: number(3), cost: text(4) }],
}).omit(['lines.cost']);
type Line = Record<string, unknown>;

/** The record after a patch, with its cost column last, or the issues. */
function patched(stored: string, makePatch: (lines: Line[]) => unknown[]): string {
  const document = Document.createDocumentFromRecordString(schema, mv(stored));
  const before = document.toObject();
  const issues = refusal(() => {
    applyPatch(document, makePatch(before.lines as Line[]) as never);
  });
  if (issues.length === 0) return String(document.transformDocumentToRecord()[3]);
  expect(document.toObject()).toEqual(before);
  return issues.join();
}

const compared = (change: (lines: Line[]) => Line[]) => (lines: Line[]) =>
  jsonPatchLibrary.compare({ lines }, { lines: change(lines) });
const replace = (index: number, value: unknown) => ({ op: 'replace', path: `/lines/${index}`, value });
const removeFirst = compared((lines) => lines.slice(1));

test.each<[string, string, (lines: Line[]) => unknown[], string]>([
  ['removes a row by shifting columns', '1]2]3^A]B]C^^a]b]c', removeFirst, 'ambiguous_row lines.0'],
  [
    'shifts whole rows',
    '1]2^A]B^^a]b',
    (lines) => [replace(0, lines[1]), { op: 'remove', path: '/lines/1' }],
    'ambiguous_row lines.0',
  ],
  [
    'shifts whole rows whose hidden cells are equal',
    '1]2^A]B^^a]a',
    (lines) => [replace(0, lines[1]), { op: 'remove', path: '/lines/1' }],
    'ambiguous_row lines.0',
  ],
  ['swaps two rows', '1]2^A]B^^a]b', compared((lines) => lines.toReversed()), 'ambiguous_row lines.0'],
  [
    'inserts a row by shifting',
    '1]2^A]B^^a]b',
    compared((lines) => [{ no: 9, sku: 'Z', qty: 1 }, ...lines]),
    'ambiguous_row lines.1',
  ],
  ['shifts a row with an unreadable cell', '1]2^A]B^1]?^', removeFirst, 'ambiguous_row lines.0'],
  ['shifts a row with no hidden cell onto one that has one', '1]2^A]B^^a', removeFirst, 'ambiguous_row lines.0'],
  ['shifts columns whose hidden cells are equal', '1]2^A]B^^a]a', removeFirst, 'a'],
  ['shifts rows that have no unseen cell', '1]2^A]B^^', removeFirst, 'null'],
  ['only renumbers', '1]2^A]A^^a]b', compared((lines) => lines.toReversed()), 'a,b'],
  ['copies a row that stays as it is', '1]2^A]B^^a]b', (lines) => [replace(0, lines[1])], ',b'],
  [
    "gives a row another's key, but not all its values",
    '1]2^A]B^^a]b',
    compared(() => [{ no: 2, sku: 'X', qty: null }]),
    'a',
  ],
  ['removes a row by name', '1]2^A]B^^a]b', () => [{ op: 'remove', path: '/lines/0' }], 'b'],
])('a patch that %s', (_, stored, makePatch, expected) => {
  expect(patched(stored, makePatch)).toBe(expected);
});

test('inner rows are guarded too, and the issue points to withRowIds', () => {
  const nested = new Schema({
    lines: [{ lots: [{ no: { ...number(1), rowKey: true }, lot: text(2), bin: text(3) }] }],
  }).omit(['lines.lots.bin']);
  const document = Document.createDocumentFromRecordString(nested, mv('1|2^L|M^p|q'));
  const [issue] = issuesOf(() => {
    applyPatch(document, [
      { op: 'replace', path: '/lines/0/lots/0', value: { no: 2, lot: 'M' } },
      { op: 'remove', path: '/lines/0/lots/1' },
    ]);
  });
  expect(issue?.path).toEqual(['lines', 0, 'lots', 0]);
  expect(issue?.message).toContain('Use withRowIds');
});
