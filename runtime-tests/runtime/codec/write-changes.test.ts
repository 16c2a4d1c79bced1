import { describe, expect, test } from 'vitest';
import { Schema } from '../../../src/index.js';
import { loose, mv, nonceCipher, number, refusal, show, text } from '../../support/records.js';

type Row = Record<string, unknown>;
const table = new Schema({ rows: [{ sku: text(1), qty: number(2), price: number(3) }] });

function edit(schema: Schema, stored: string, change: (rows: Row[]) => unknown, clear: string[] = []): string {
  const base = mv(stored);
  const { value } = schema.safeDecode(base);
  change(value.rows as Row[]);
  const write = (): string => show(schema.encode(value, { base, clear }));
  return refusal(write).join() || write();
}

const set = (row: Row | undefined, values: Row): Row => Object.assign(row ?? {}, values);

function withoutFirst(rows: Row[]): Row[] {
  rows.shift();
  return rows;
}

describe('rows', () => {
  test.each<[string, string, (rows: Row[]) => unknown, string]>([
    ['appended pad the full columns only', 'a]b^1^1]2^x', (rows) => rows.push({ sku: 'c' }), 'a]b]c^1^1]2]^x'],
    [
      'inserted push stored text down',
      'a]b^01]?^1]2',
      (rows) => rows.unshift({ sku: 'z', qty: 5 }),
      'z]a]b^5]01]?^]1]2',
    ],
    ['removed leave a short column alone', 'a]b]c^01', (rows) => rows.pop(), 'a]b^01'],
    ['reversed add no empty attribute', 'a]b^01', (rows) => rows.reverse(), 'b]a^]01'],
    ['all removed empty the columns', 'a]b^?]2^3^x', (rows) => rows.splice(0), '^^^x'],
    [
      'edited while others go keep their spelling',
      'a]b]c^01]02]03^1]2]3',
      (rows) => set(withoutFirst(rows)[1], { price: 9 }),
      'b]c^02]03^2]9',
    ],
    [
      'swapped and edited keep their spelling',
      'a]b^01]02^1]2',
      (rows) => rows.reverse().map((row) => set(row, { price: 9 })),
      'b]a^02]01^9]9',
    ],
    ['edited to equal another stay in place', 'a]b^007]7', (rows) => set(rows[0], { sku: 'b' }), 'b]b^007]7'],
    [
      'edited in place keep their dirt',
      'a]b^1]2^?]5',
      (rows) => rows.map((row) => set(row, { qty: Number(row.qty) + 1 })),
      'a]b^2]3^?]5',
    ],
    ['with one readable cell can have it changed', 'a]b^^?]5', (rows) => set(rows[0], { sku: 'z' }), 'z]b^^?]5'],
    ['with dirt can be removed', 'a]b^1]2^?]5', (rows) => rows.shift(), 'b^2^5'],
    [
      'with dirt can be replaced by a full row',
      'a]b^1]2^?]5',
      (rows) => rows.splice(0, 2, { sku: 'z', qty: 9, price: 9 }),
      'z^9^9',
    ],
    ['that read the same keep their order', 'x]a]a^^]?]!', (rows) => rows.shift(), 'a]a^^?]!'],
    [
      'with dirt, edited while another goes',
      'a]b^1]2^5]?',
      (rows) => set(withoutFirst(rows)[0], { qty: 9 }),
      'ambiguous_row rows.1',
    ],
    [
      'with dirt, changed in every cell',
      'a]b^1]2^?]5',
      (rows) => set(rows[0], { sku: 'z', qty: 9 }),
      'ambiguous_row rows.0',
    ],
    [
      'with dirt, swapped and edited',
      'a]b^1]2^?]5',
      (rows) => rows.reverse().map((row) => set(row, { qty: 9 })),
      'ambiguous_row rows.0',
    ],
    ['that read the same, of which one goes', 'a]a^^?]!', (rows) => rows.pop(), 'ambiguous_row rows.1'],
  ])('%s', (_, stored, change, expected) => {
    expect(edit(table, stored, change)).toBe(expected);
  });

  test('clear empties the unreadable cells of a field, and so settles an ambiguous row', () => {
    expect(edit(table, 'a]b^?]02^?]!', () => undefined, ['rows.price'])).toBe('a]b^?]02^]');
    expect(edit(table, 'a]b^1]2^5]?', (rows) => set(withoutFirst(rows)[0], { qty: 9 }), ['rows'])).toBe('b^9^');
    expect(() => edit(table, 'a', () => undefined, ['rows.cost'])).toThrow("Field 'rows.cost' is not in this schema.");
  });

  test('subrows move with their row, and within it', () => {
    const nested = new Schema({ rows: [{ id: text(1), parts: [{ code: text(2), qty: number(3) }] }] });
    const parts = (row: Row | undefined): Row[] => row?.parts as Row[];
    expect(edit(nested, 'a]b^p|q]r^?|02]03', (rows) => rows.reverse())).toBe('b]a^r]p|q^03]?|02');
    expect(edit(nested, 'a]b^p|q]r^?|02]03', (rows) => parts(rows[0]).reverse())).toBe('a]b^q|p]r^02|?]03');
    expect(edit(nested, 'a]b^p|q]r^01|02]03', (rows) => parts(rows.reverse()[1]).shift())).toBe('b]a^r]q^03]02');
    expect(edit(nested, 'a]b^p|q^1|?', (rows) => parts(rows[0]).splice(0, 2, { code: 'z' }))).toBe(
      'ambiguous_row rows.0.parts.1',
    );
  });

  test('with dirt, edited in several cells, are known by what they kept', () => {
    const wide = new Schema({ rows: [{ sku: text(1), qty: number(2), price: number(3), due: number(4) }] });
    expect(edit(wide, 'a^1^2^?', (rows) => set(rows[0], { qty: 8, price: 9 }))).toBe('a^8^9^?');
  });

  test('are not paired by a cell that several have', () => {
    const change = (rows: Row[]): Row[] => rows.map((row) => set(row, { sku: `${String(row.sku)}2` }));
    expect(edit(table, 'a]b^1]01^?]!', change)).toBe('a2]b2^1]01^?]!');
  });

  test('that read the same keep their order while others move around them', () => {
    expect(edit(table, 'x]y]a]a]z]w^]]01]001]]', (rows) => rows.push(...rows.splice(0, 2)))).toBe(
      'a]a]z]w]x]y^01]001]]]]',
    );
  });

  test('ciphertext moves, and is not encrypted again', () => {
    const cards = new Schema({ rows: [{ pin: { ...text(1), encrypted: true } }] }, nonceCipher());
    const stored = show(cards.encode({ rows: [{ pin: '1' }, { pin: '2' }] }));
    expect(edit(cards, stored, (rows) => rows.reverse())).toBe(stored.split(']').reverse().join(']'));
  });
});

describe('a patch', () => {
  const schema = new Schema({
    name: { ...text(1), required: true },
    ship: { city: text('2.1'), zip: number('2.2') },
    tags: [text(3)],
    ok: { type: 'boolean', path: 4 },
  });
  const base = mv('Ann^Oslo]007^a]b^00^x^^');

  test.each<[object, string]>([
    [{}, 'Ann^Oslo]007^a]b^00^x^^'],
    [{ name: undefined, ship: { city: 'Rome' } }, 'Ann^Rome]007^a]b^00^x^^'],
    [{ ship: { zip: null } }, 'Ann^Oslo]^a]b^00^x^^'],
    [{ ship: null, tags: null, ok: null }, 'Ann^]^^00^x^^'],
    [{ tags: ['b'], ok: true }, 'Ann^Oslo]007^b^1^x^^'],
  ])('%j gives %s', (patch, expected) => {
    expect(show(schema.encode(patch, { base }))).toBe(expected);
  });

  test('is checked once merged', () => {
    expect(refusal(() => schema.encode({ ok: true }, { base: '' }))).toEqual(['required name']);
    expect(refusal(() => schema.encode({ ship: 'Oslo' } as never, { base }))).toEqual(['invalid_type ship']);
  });

  test('overwrites an unreadable cell only with a value', () => {
    const dirty = mv('Ann^a|b]?^^N');
    expect(show(schema.encode({ ship: { city: null, zip: 5 }, ok: null }, { base: dirty }))).toBe('Ann^a|b]5^^N');
    expect(show(schema.encode({ ship: { city: '' }, ok: false }, { base: dirty }))).toBe('Ann^]?^^0');
  });

  test('takes nested arrays as its base, but not with a mark in their text', () => {
    expect(show(schema.encode({ ok: true }, { base: ['Ann', ['Oslo', '007']] }))).toBe('Ann^Oslo]007^^1');
    expect(refusal(() => schema.encode({}, { base: ['Ann', null, null, null, 'Müller'] }))).toEqual([
      'contains_mark _raw.4',
    ]);
  });

  test('is refused a misspelt base, which would drop what is stored', () => {
    expect(() => schema.encode({ name: 'Bo' }, { bsae: base } as never)).toThrow("Option 'bsae' is unknown.");
  });
});

describe('fields that share a cell', () => {
  const two = [{ key: text(1), own: text(2) }];
  const other = [{ key: text(1), extra: text(3) }];

  test.each<[string, object, string | undefined, Row, string]>([
    [
      "'' over an empty cell is no change",
      { a: text(3), b: text(3), c: text(5) },
      'x',
      { a: '', b: 'y', c: '' },
      'x^^y',
    ],
    [
      'a move that leaves the shared column as it is spares an edit',
      { two, other },
      'a]a^1]2^3]4',
      {
        two: [
          { key: 'z', own: '1' },
          { key: 'a', own: '2' },
        ],
        other: [
          { key: 'a', extra: '4' },
          { key: 'a', extra: '3' },
        ],
      },
      'z]a^1]2^4]3',
    ],
    [
      'columns of one association that overlap cannot both move',
      { r: [{ a: text(1), b: text('1.1'), id: text(2) }] },
      'p|q]r^1]2',
      {
        r: [
          { a: 'r', b: 'q', id: '2' },
          { a: null, b: 'p', id: '1' },
        ],
      },
      'conflict r.0.a',
    ],
    ['the changed one wins', { a: text(1), b: text(1) }, 'x', { a: 'x', b: 'y' }, 'y'],
    ['equal changes agree', { a: text(1), b: text(1) }, 'x', { a: 'y', b: 'y' }, 'y'],
    ['different changes conflict', { a: text(1), b: text(1) }, 'x', { a: 'y', b: 'z' }, 'conflict a'],
    ['emptying is a change', { a: text(1), b: text(1) }, 'x', { a: null, b: 'z' }, 'conflict a'],
    [
      'two spellings of one value agree',
      { a: text(1), b: number(1), c: number(2), d: text(2) },
      undefined,
      { a: '007', b: 7, c: 7, d: '007' },
      '007^007',
    ],
    [
      'null gives way in a new record',
      { a: { type: 'boolean', path: 1 }, b: text(1), c: { type: 'boolean', path: 1 } },
      undefined,
      { b: 'x' },
      'x',
    ],
    [
      'a cell conflicts with its own part',
      { all: text(1), part: text('1.2') },
      undefined,
      { all: 'x', part: 'y' },
      'conflict all',
    ],
    [
      'different items of one list both apply',
      { a: [text(1)], b: [text(1)] },
      'x]y',
      { a: ['1', 'y'], b: ['x', '2'] },
      '1]2',
    ],
    [
      'a move conflicts with an edit',
      { first: text('1.1'), list: [text(1)] },
      'x]y',
      { first: 'z', list: ['y'] },
      'conflict first',
    ],
    [
      'an edit conflicts with a move',
      { list: [text(1)], first: text('1.1') },
      'x]y',
      { first: 'z', list: ['y'] },
      'conflict list.0',
    ],
    [
      'associations may make one move',
      { two, other },
      'a]b^1]2^3]4',
      { two: [{ key: 'b', own: '2' }], other: [{ key: 'b', extra: '4' }] },
      'b^2^4',
    ],
    [
      'but not two',
      { two, other },
      'a]b^1]2^3]4',
      { two: [{ key: 'b', own: '2' }], other: [{ key: 'a', extra: '3' }] },
      'conflict two.0.key',
    ],
    [
      'in a row that moves, the changed one wins',
      { r: [{ id: text(1), a: text(2), b: text(2) }] },
      'i]j^x]y',
      { r: [{ id: 'j', a: 'z', b: 'y' }] },
      'j^z',
    ],
  ])('%s', (_, definition, stored, data, expected) => {
    const write = (): string => show(loose(definition).encode(data, { base: stored && mv(stored) }));
    expect(refusal(write).join() || write()).toBe(expected);
  });
});
