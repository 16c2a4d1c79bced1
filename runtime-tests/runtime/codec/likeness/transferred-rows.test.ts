import { expect, test } from 'vitest';
import { Document, Schema } from '../../../../src/index.js';
import { applyPatch } from '../../../../src/patch.js';
import { mv, number, refusal, show, text } from '../../../support/records.js';

const schemaOf = (rowKey: boolean) =>
  new Schema({
    rows: [
      { id: { ...text(1), rowKey: true }, parts: [{ code: { ...text(2), rowKey }, qty: number(3), cost: text(4) }] },
    ],
  });
const base = mv('A]B^p|q]r^1|2]3^10|20]30');

/** `rows` is written as `A=p1,q2 B=r3`. */
function write(rowKey: boolean, rows: string): string {
  const parsed = rows.split(' ').map((row) => ({
    id: row.charAt(0),
    parts: (row.match(/[a-z]\d/g) ?? []).map((part) => ({ code: part.charAt(0), qty: Number(part.charAt(1)) })),
  }));
  const encode = (): string => show(schemaOf(rowKey).omit(['rows.parts.cost']).encode({ rows: parsed }, { base }));
  return refusal(encode).join() || encode();
}

test.each([
  ['is copied to another outer row', 'A=p1 B=r3,q2', 'ambiguous_row rows.0.parts.1'],
  ['is copied and edited', 'A=p1 B=r3,q9', 'ambiguous_row rows.0.parts.1'],
  ['is copied to a new outer row', 'A=p1 B=r3 Z=q2', 'ambiguous_row rows.0.parts.1'],
  ['is copied from an outer row that goes', 'A=p1,q2,r3', 'ambiguous_row rows.1.parts.0'],
  ['is copied, and stays too', 'A=p1,q2 B=r3,q2', 'A]B^p|q]r|q^1|2]3|2^10|20]30|'],
  ['goes while an unrelated one comes', 'A=p1 B=r3,z9', 'A]B^p]r|z^1]3|9^10]30|'],
  ['is copied from an outer row that goes to one that comes', 'A=p1,q2 Z=r3', 'ambiguous_row rows.1.parts.0'],
  ['goes with an outer row that is replaced', 'A=p1,q2 Z=r4', 'A]Z^p|q]r^1|2]4^10|20]'],
])('with or without a key, an inner row that %s', (_, rows, expected) => {
  expect([write(true, rows), write(false, rows)]).toEqual([expected, expected]);
});

test('another key rules out a copy', () => {
  expect(write(true, 'A=p1 B=r3,z2')).toBe('A]B^p]r|z^1]3|2^10]30|');
  expect(write(false, 'A=p1 B=r3,z2')).toBe('ambiguous_row rows.0.parts.1');
});

test('an unreadable cell is at stake only if the new row is empty there, and `clear` lets it go', () => {
  const schema = schemaOf(true);
  const moved = (qty: number | null, clear: 'rows.parts.qty'[] = []): string => {
    const rows = [
      { id: 'A', parts: [] },
      { id: 'B', parts: [{ code: 'p', qty, cost: 'c' }] },
    ];
    return show(schema.encode({ rows }, { base: mv('A]B^p]^?]^c]'), clear }));
  };
  expect(refusal(() => moved(null))).toEqual(['ambiguous_row rows.0.parts.0']);
  expect(moved(5)).toBe('A]B^]p^]5^]c');
  expect(moved(null, ['rows.parts.qty'])).toBe('A]B^]p^]^]c');
});

test('in a document, the object moves its hidden cell, a copy is refused, and a patch means what it says', () => {
  const schema = schemaOf(false).omit(['rows.parts.cost']);
  const read = () => Document.createDocumentFromRecordString(schema, base);
  const moved = read();
  const copied = read();
  const patched = read();
  moved.rows[1]?.parts.push(...(moved.rows[0]?.parts.splice(1) ?? []), { code: 'q', qty: 2 });
  expect(moved.transformDocumentToRecord()[3]).toEqual(['10', ['30', '20', null]]);

  copied.rows[1]?.parts.push(...structuredClone(copied.rows[0]?.parts.splice(1) ?? []));
  expect(refusal(() => copied.transformDocumentToRecord())).toEqual(['ambiguous_row rows.0.parts.1']);

  applyPatch(patched, [
    { op: 'remove', path: '/rows/0/parts/1' },
    { op: 'add', path: '/rows/1/parts/-', value: { code: 'q', qty: 2 } },
  ]);
  expect(patched.transformDocumentToRecord()[3]).toEqual(['10', ['30', null]]);
});

test('in a document, a list that is given to another row takes its unreadable items, and a copy of it is refused', () => {
  const schema = new Schema({ rows: [{ id: text(1), lots: [number(2)] }] });
  const give = (copy: <TList>(list: TList) => TList): unknown => {
    const document = Document.createDocumentFromRecordString(schema, mv('A]B^1|?]3'));
    const [first = expect.unreachable(), second = expect.unreachable()] = document.rows;
    [first.lots, second.lots] = [[], copy(first.lots)];
    return document.transformDocumentToRecord()[1];
  };
  expect(give((list) => list)).toEqual([null, ['1', '?']]);
  expect(refusal(() => give(structuredClone))).toEqual(['ambiguous_row rows.0.lots.1']);
});

test.each([
  ['takes the place of one in another outer row', 'A]B^p]q^1]?', [[['q', null]], []], 'rows.1.parts.0'],
  [
    'has its place taken by another',
    'A]B^p]q^1]?',
    [
      [
        ['p', 1],
        ['q', null],
      ],
      [['q', 5]],
    ],
    'rows.1.parts.0',
  ],
] as const)('an inner row with an unreadable cell that %s is refused', (_, stored, lists, path) => {
  const rows = lists.map((list, at) => ({ id: 'AB'.charAt(at), parts: list.map(([code, qty]) => ({ code, qty })) }));
  expect(refusal(() => schemaOf(false).encode({ rows }, { base: mv(stored) }))).toEqual([`ambiguous_row ${path}`]);
});

test('a copy that gives an unreadable cell a value goes through, if the hidden cell is empty', () => {
  const rows = [
    { id: 'A', parts: [] },
    { id: 'B', parts: [{ code: 'p', qty: 5 }] },
  ];
  const schema = schemaOf(true).omit(['rows.parts.cost']);
  expect(show(schema.encode({ rows }, { base: mv('A]B^p]^?]') }))).toBe('A]B^]p^]5');
});

test.each([true, false])('in a document, a row that has moved leaves nothing to a new one like it (key: %s)', (key) => {
  for (const isFreshArray of [false, true]) {
    const document = Document.createDocumentFromRecordString(schemaOf(key).omit(['rows.parts.cost']), base);
    const [first = expect.unreachable(), second = expect.unreachable()] = document.rows;
    first.parts.push(...second.parts.splice(0));
    if (isFreshArray) second.parts = [];
    second.parts.push({ code: 'r', qty: 4 });
    expect(document.transformDocumentToRecord()[3]).toEqual([['10', '20', '30'], null]);
  }
});

test('in a document, lists that trade rows keep their stored text', () => {
  const schema = new Schema({ rows: [{ lots: [number(1)] }] });
  const document = Document.createDocumentFromRecordString(schema, mv('12.5|007]3'));
  const [first = expect.unreachable(), second = expect.unreachable()] = document.rows;
  [first.lots, second.lots] = [second.lots, first.lots];
  expect(document.transformDocumentToRecord()).toEqual([['3', ['12.5', '007']]]);
});

test("in a document, a list that is given to another row and then edited does not take that row's items", () => {
  const schema = new Schema({ rows: [{ id: text(1), lots: [number(2)] }] });
  const document = Document.createDocumentFromRecordString(schema, mv('A]B^1|x]1|y'));
  const [first = expect.unreachable(), second = expect.unreachable()] = document.rows;
  [first.lots, second.lots] = [second.lots, first.lots];
  first.lots.push(3);
  expect(refusal(() => document.transformDocumentToRecord())).toEqual(['ambiguous_row rows.1.lots.1']);
  first.lots.pop();
  second.lots = second.lots.slice(0, 1);
  expect(document.transformDocumentToRecord()[1]).toEqual([['1', 'y'], '1']);
});
