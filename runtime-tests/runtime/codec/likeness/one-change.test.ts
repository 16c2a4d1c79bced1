// Every single change to every small table, whose rows repeat. The value that is written doesn't say which change was
// made, so the write must be refused, or put the unseen cells where one of the changes that give that value would.
import { expect, test } from 'vitest';
import { DataValidationError, type Schema } from '../../../../src/index.js';
import { loose, mv, number, show, text } from '../../../support/records.js';

/** An inner row: what it shows, and its unseen text. */
type Row = readonly [shown: string, unseen: string];
/** The inner rows of two outer rows. */
type Table = readonly (readonly Row[])[];

const shown = ['a', 'b', 'c'];

function tablesOf(length: number): Table[] {
  let lists: Row[][] = [[]];
  for (let index = 0; index < length; index++)
    lists = lists.flatMap((list) => shown.map((name): Row[] => [...list, [name, `?${index}`]]));
  // Tables that differ only in their letters are the same case.
  return lists
    .filter((list) => list[0]?.[0] === 'a')
    .flatMap((list) => [0, 1].map((count) => [list.slice(count), list.slice(0, count)]));
}

function changesOf(table: Table): Table[] {
  const insertions = (into: Table, row: Row): Table[] =>
    into.flatMap((list, outer) =>
      Array.from({ length: list.length + 1 }, (_, index) => into.with(outer, list.toSpliced(index, 0, row))),
    );
  const removalsAndMoves = table.flatMap((list, outer) =>
    list.flatMap((row, index) => {
      const rest = table.with(outer, list.toSpliced(index, 1));
      return [rest, ...insertions(rest, row)];
    }),
  );
  return [...removalsAndMoves, ...shown.flatMap((name) => insertions(table, [name, '']))];
}

const columnOf = (table: Table, cell: 0 | 1): string =>
  table.map((list) => list.map((row) => row[cell]).join('|')).join(']');
const trimmed = (column: string): string => column.replace(/\|+(?=]|$)/g, '').replace(/]$/, '');

/** The unseen column that is written, or `undefined` for a refusal. */
function write(schema: Schema, before: Table, after: Table): string | undefined {
  const rows = after.map((list, outer) => ({ id: String(outer), parts: list.map(([name]) => ({ name })) }));
  const base = mv(`0]1^${columnOf(before, 0)}^${columnOf(before, 1)}`);
  try {
    return trimmed(show(schema.encode({ rows }, { base })).split('^')[2] ?? '');
  } catch (error) {
    if (error instanceof DataValidationError && error.issues[0]?.code === 'ambiguous_row') return undefined;
    throw error;
  }
}

test.each([
  ['hidden', false],
  ['hidden', true],
  ['unreadable', false],
  ['unreadable', true],
])('one row is added, removed or moved, among %s cells, with rowKey %s', (kind, rowKey) => {
  const full = loose({ rows: [{ id: text(1), parts: [{ name: { ...text(2), rowKey }, cost: number(3) }] }] });
  const schema = kind === 'hidden' ? full.omit(['rows.parts.cost']) : full;
  const counts = { written: 0, refused: 0 };
  for (const before of [1, 2, 3, 4].flatMap(tablesOf)) {
    const changes = changesOf(before);
    for (const after of changes) {
      const written = write(schema, before, after);
      counts[written === undefined ? 'refused' : 'written']++;
      const alike = [before, ...changes].filter((other) => columnOf(other, 0) === columnOf(after, 0));
      const right = alike.map((other) => trimmed(columnOf(other, 1)));
      if (written !== undefined) expect(right, JSON.stringify([before, after])).toContain(written);
    }
  }
  expect(counts.written).toBeGreaterThan(2 * counts.refused);
});
