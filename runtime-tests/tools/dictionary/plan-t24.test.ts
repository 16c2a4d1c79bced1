import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importStandardSelection, importT24Fields, printSchema } from '../../../src/dictionary.js';
import { InvalidParameterError, Schema } from '../../../src/index.js';
import { records, runs } from '../../support/arbitraries.js';
import { mv, show } from '../../support/records.js';
import { field, itemsOf, times } from './items.js';

const routineOf = (names: string, type = 'A'): string =>
  names
    .split(' ')
    .map((name) => `CALL Table.addFieldDefinition("${name}", "", "${type}", "")`)
    .join('\n');
const sampleOf = (...sample: string[]) => itemsOf({ ...(sample as object) });
const amount = { type: 'number', dbFormat: 'decimal' };

describe('a .FIELDS routine', () => {
  test.each([
    ['A XX.B XX.LL.C XX.XX.D', 'a/0 b/1 c/1 d/2', 0],
    ['XX<A XX-XX.B XX-LL.C XX>D', 'aRows.a/1 aRows.b/2 aRows.c/2 aRows.d/1', 0],
    ['XX<A XX-XX<B XX>XX>C', 'aRows.a/1 aRows.bRows.b/2 aRows.bRows.c/2', 0],
    ['XX<A XX>B XX<A XX>C', 'aRows.a/1 aRows.b/1 aRows2.a/1 aRows2.c/1', 0],
    ['XX<A XX-B C', 'aRows.a/1 aRows.b/1 c/0', 1],
    ['XX<A XX.B XX>C', 'aRows.a/1 aRows.b/1 aRows.c/1', 1],
    ['XX<A XX.B XX-C', 'aRows.a/1 aRows.b/1 aRows.c/1', 1],
    ['XX<A B XX-C XX>D', 'a/1 b/0 cRows.c/1 cRows.d/1', 2],
  ])('%s gives %s', (names, expected, doubts) => {
    const { definition, notes } = importT24Fields(routineOf(names));
    expect(new Schema(definition).fields.map(({ name, arrayDepth }) => `${name}/${arrayDepth}`).join(' ')).toBe(
      expected,
    );
    expect(notes.filter((note) => note.includes('prefixes'))).toHaveLength(doubts);
  });

  test('what T24 checks on input is a rule only with guess', () => {
    const source = `CALL Table.addFieldDefinition("A", "10.2.C", "A", "") ; CALL Field.setCheckFile("PART":@FM:X)
      CALL Table.addOptionsField("B", "OPEN__SHUT", Field_Mandatory, "") ; CALL Table.addFieldDefinition("C", 19.1, "AMT", "")`;
    expect(importT24Fields(source).definition).toEqual({
      a: field(1, 'A'),
      b: field(2, 'B'),
      c: field(3, 'C', amount),
    });
    expect(importT24Fields(source, { guess: true }).definition).toEqual({
      a: field(1, 'A', {
        required: true,
        minLength: 2,
        maxLength: 10,
        foreignKey: { file: 'PART', entityName: 'PART' },
      }),
      b: field(2, 'B', { required: true, enum: ['OPEN', 'SHUT'] }),
      c: field(3, 'C', { ...amount, required: true }),
    });
  });

  test('one amount that a double cannot hold keeps the field a string, and sound values need no note', () => {
    const sample = sampleOf(...times(9, '1.50^1.50^20220520'), '1234567890123456.78^2^20220521');
    const { definition, notes } = importT24Fields(`${routineOf('A B', 'AMT')}\n${routineOf('C', 'D')}`, { sample });
    expect([definition, notes]).toMatchObject([
      { a: { type: 'string' }, b: amount, c: { dbFormat: 'YYYYMMDD' } },
      [expect.stringMatching(/^A: made a string, since 1 of its 10 values have more digits/)],
    ]);
  });

  test('a sample adds to an association within a row, and does not rename it', () => {
    const sample = sampleOf(...times(10, 'a]b^1|2]3^1|2]3^1|2]3'));
    const { fields } = new Schema(importT24Fields(routineOf('XX<A XX-XX.B XX-XX<C XX>XX>D'), { sample }).definition);
    expect(fields.map(({ name }) => name)).toEqual(['aRows.a', 'aRows.cRows.b', 'aRows.cRows.c', 'aRows.cRows.d']);
  });
});

describe('a STANDARD.SELECTION record', () => {
  const system =
    '@ID]LOCAL.REF]MADE]DAY]NOTE]AGE]ALSO^D]D]D]D]D]I]D^0]4]1]2]3]X-1]1^IN2A]IN2A]IN2D]IN2.D]IN2&A_B]IN2]IN2A^^^^^^S]M]S]S]S^]]]]Y^^^]]]DATES';
  const record = mv(`${system}^FEE]TAG^I]I^LOCAL.REF<1,2>]LOCAL.REF<1,3>^IN2AMT&&NOINPUT]IN2A^^16R]9R^^^^S]M`);

  test('gives its stored, local and computed items, in any form', () => {
    const imported = importStandardSelection(record);
    expect([imported.definition, imported.dictionaries]).toEqual([
      {
        made: field(1, 'MADE', { type: 'ISOCalendarDate', dbFormat: 'YYYYMMDD' }),
        day: field(2, 'DAY'),
        note: [field(3, 'NOTE')],
        fee: field(4, 'FEE', { ...amount, path: '4.2' }),
        tag: [field(4, 'TAG', { path: '4.3', justify: 'right' })],
      },
      { age: 'AGE' },
    ]);
    expect(imported.notes[0]).toContain('gives no associations');
    const nested = record.split('\xfe').map((attribute) => attribute.split('\xfd'));
    for (const other of [nested, record.replaceAll('\xfe', '\r\n').replaceAll('\xfd', '\uf8fd')])
      expect(importStandardSelection(other)).toEqual(imported);
    expect(importStandardSelection(record, { guess: true }).definition).toMatchObject({
      day: { foreignKey: { file: 'DATES' } },
      note: [{ enum: ['A', 'B'] }],
    });
    expect(importStandardSelection(mv(system)).definition.localRef).toEqual([field(4, 'LOCAL.REF')]);
  });

  test('a sample corrects each local field by its own value, and finds those with no name', () => {
    const stored = '20220520^^^x]1.5|12345678901234567.8]a|b]y';
    const schema = new Schema(importStandardSelection(record, { sample: sampleOf(...times(10, stored)) }).definition);
    const value = schema.decode(mv(stored));
    const rows = [
      { fee: '1.5', tag: 'a' },
      { fee: '12345678901234567.8', tag: 'b' },
    ];
    expect(value).toMatchObject({ localRef1: 'x', feeRows: rows, localRef4: 'y' });
    expect(show(schema.encode({ ...value, feeRows: rows.slice(0, 1) }, { base: mv(stored) }))).toBe(
      '20220520^^^x]1.5]a]y',
    );
  });

  test.each([['D\xfe1'], [5], [[['A', { b: 1 }]]]])('%j is refused', (given) => {
    expect(() => importStandardSelection(given as never)).toThrow(InvalidParameterError);
  });

  test('any items give a schema that writes its sample back', () => {
    const item = fc.record({
      0: fc.constantFrom('A', 'B', 'LOCAL.REF', 'SAVE', '', '*/', '__proto__'),
      1: fc.constantFrom('D', 'D', 'I', 'R', ''),
      2: fc.constantFrom('0', '1', '2', '70000', 'x', 'LOCAL.REF<1,1>', 'LOCAL.REF<1,2>', 'LOCAL.REF<1,70000>'),
      3: fc.constantFrom('IN2D', 'IN2AMT', 'IN2&A_A', 'IN2&|', ''),
      9: fc.constantFrom('S', 'M'),
      13: fc.constantFrom('', 'F|G', '"'),
    });
    fc.assert(
      fc.property(fc.array(item), records, fc.boolean(), (items, stored, guess) => {
        const all: Record<number, string>[] = [{ 0: '@ID', 1: 'D', 2: '0' }, { 0: 'Z', 1: 'D', 2: '3' }, ...items];
        const text = Array.from({ length: 14 }, (_, at) => all.map((cells) => cells[at] ?? '').join(']')).join('^');
        const sample = times(10, stored).map((given) => ({ _id: '1', record: given }));
        const imported = importStandardSelection(mv(text), { sample, guess });
        const schema = new Schema(imported.definition, { dictionaries: imported.dictionaries });
        expect(printSchema(imported)).toContain('export const');
        expect(new Set(schema.fields.map(({ position }) => position.join())).size).toBe(schema.fields.length);
        // A guessed rule may refuse the sample.
        if (!guess) expect(schema.encode(schema.safeDecode(stored).value, { base: stored })).toBe(stored);
      }),
      runs(100),
    );
  });
});

describe('options', () => {
  const ofRoutine = (options: string) =>
    importT24Fields(`CALL Table.addFieldDefinition("DAYS", "3", "":@FM:"${options}", "")`, { guess: true });
  const ofSelection = (options: string) =>
    importStandardSelection(
      [
        ['@ID', 'DAYS'],
        ['D', 'D'],
        ['0', '1'],
        ['IN2A', `IN2&${options}`],
      ],
      { guess: true },
    );
  const days = { type: 'string', path: 1, dictionary: 'DAYS' };

  test.each(['0...2', '1...999', '-9...-1', '1...31_END'])('with the range %s are no enum', (options) => {
    expect(ofRoutine(options).definition).toEqual({ days: { ...days, maxLength: 3 } });
    expect(ofSelection(options).definition).toEqual({ days });
  });

  test.each(['1_2', 'NOW_WAIT...'])('that are the list %s are an enum', (options) => {
    for (const { definition } of [ofRoutine(options), ofSelection(options)])
      expect(definition).toEqual({ days: { ...days, enum: options.split('_') } });
  });
});
