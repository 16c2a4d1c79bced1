import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importEquates, printSchema } from '../../../src/dictionary.js';
import { InvalidParameterError, Schema } from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';

const layoutOf = (source: string, layout?: string): string =>
  new Schema(importEquates(source, { layout }).definition).fields
    .map(({ name, position }) => `${name}:${position.join()}`)
    .join(' ');

const table = `component BX.Boxes
# Boxes
public table Box {
  t24: BOX
  fields:{
    BoxName(BOX.NAME)=1
    /* BoxOld(BOX.OLD) = 2
       is gone */
    BoxSize( BOX.SIZE ) = 3 # In litres
  }
}
public method open() { jBC: BOX.OPEN }
`;

test.each([
  ['EQU B.NAME TO R(1), B.SIZE TO R<3>'],
  ['EQU B.NAME LIT "R<1>", B.SIZE LITERALLY \'R(3)\''],
  ['$define B$NAME 1\n$DEFINE B$SIZE  3 ;* x\n$define B$TITLE "a; b"'],
  ['compile insert B_EQUATES\n/* EQU OLD$ TO 2\nEQU OLDER$ TO 2 */\nequ NAME$ to 1 // x\nequ SIZE$ to 3'],
  ['EQU TRUE TO 1, FALSE TO 0, VM TO 253\nEQU B.NAME TO 1, B.SIZE TO 3'],
  ['EQU MAX.TRIES TO 3\nEQU B.NAME TO 1, B.SIZE TO 3'],
  ['DIM B(9)\nEQU B.NAME TO B(1), B.SIZE TO B(3), LINES TO 60'],
  ['EQU B.NAME TO 1, Box_Name TO 1,\n B.SIZE TO 3, Box_Volume TO 3'],
  ['EQU B.NAME TO 1, B.SIZE TO 3\nEQU OLD.NAME TO 1, OLD.SIZE TO 3'],
  ['EQU B.NAME TO R(1), B.SIZE TO R(3)\nEQU AT.NAME TO 1, AT.SIZE TO 3'],
  ['EQU B.NAME TO 1, B.SIZE TO 3\n$define K.READ 1\n$define K.WRITE 2'],
  ['EQU NAME TO 1, TITLE TO 1, SIZE TO 3, VOLUME TO 3'],
  ['* BoxþEQU B.NAME TO 1,þB.SIZE TO 3\n'],
  ['EQU B.NAME TO 1, ;* þessi\n B.SIZE TO 3'],
  [table],
  ['public table Box { t24: BOX fields: { name = 1 size = 3 } }'],
])('%j is one layout', (source) => {
  expect(layoutOf(source)).toBe('name:1 size:3');
});

test('prefixes that use different numbers are one layout', () => {
  expect(layoutOf('EQU NAME TO 1, ADDR.1 TO 2, ADDR.2 TO 3, SHIP.ON TO 4, SHIP.BY TO 5')).toBe(
    'name:1 addr1:2 addr2:3 shipOn:4 shipBy:5',
  );
});

test.each([
  ['EQU TRUE TO 1\nEQU BOX.NAME TO BOX(1), BOX.SIZE TO BOX(3)\nEQU LID.TINT TO LID(2)', 'BOX, LID', 'box'],
  ['EQU TRUE TO 1\nEQU LID.TINT TO 1, LID.COST TO 2\nEQU BOX.NAME TO 1, BOX.SIZE TO 3', 'LID, BOX', 'BOX.'],
  ['EQU EB.BOX.NAME TO 1, EB.BOX.SIZE TO 3\nEQU EB.LID.TINT TO 1, EB.LID.COST TO 2', 'EB.BOX, EB.LID', 'EB.BOX'],
  ['EQU NAME TO 1, SIZE TO 3\nEQU STATE.OPEN TO 1, STATE.SHUT TO 2', 'NAME, STATE', 'NAME'],
  ['EQU RED TO 1, GREEN TO 2\nEQU B.NAME TO R(1), B.SIZE TO R(3)', 'R, RED', 'R'],
  [`${table}public table Lid {\n fields: {\n Tint = 1\n }\n}`, 'Box, Lid', 'BOX'],
])('%j needs a choice', (source, names, layout) => {
  expect(() => importEquates(source)).toThrow(`several layouts here: ${names}. Choose`);
  expect(() => importEquates(source, { layout: 'CAP' })).toThrow(`no layout "CAP" here, only ${names}.`);
  expect(layoutOf(source, layout)).toBe('name:1 size:3');
});

test('a name without the prefix is pointed out, and a layout leaves it out', () => {
  const source = 'EQU B.NAME TO 1, B.SIZE TO 3, LINES TO 60';
  expect(layoutOf(source)).toBe('bName:1 bSize:3 lines:60');
  expect(importEquates(source).notes.join()).toMatch(/LINES: without the prefix.*--layout B\./);
  expect(layoutOf(source, 'B')).toBe('name:1 size:3');
});

test('a trailing comment is the doc comment of the last name on its line', () => {
  const source = `EQU B.ID TO 4, B.NAME TO 1 ;* The owner's name; "in full"\nEQU B.SIZE$ TO 3 /* In litres */`;
  const { headings, definition } = importEquates(source);
  expect(headings).toEqual({ id: 'B.ID', name: 'The owner\'s name; "in full"', size: 'In litres' });
  expect(definition.size).toMatchObject({ dictionary: 'SIZE' });
  expect(importEquates(table).headings).toEqual({ name: 'BOX.NAME', size: 'In litres' });
});

test('what cannot be read is noted, up to a point', () => {
  expect(importEquates(table.replace('=1', '=?')).notes[0]).toContain('"BoxName(BOX.NAME)=?" on line 6');
  expect(importEquates('X = 1\n'.repeat(30)).notes.slice(10)).toEqual(['Skipped 20 more statements.']);
});

test.each([
  [
    'include',
    [
      'EQU A.X TO 1',
      ', A.Y TO 2',
      '\nEQU B.X TO 1, B.Z TO 3',
      '\nEQU ',
      '\n$define ',
      'C$ ',
      ' TO ',
      ' LIT ',
      'R(2)',
      '"R<1>"',
      'TRUE',
      '__proto__',
    ],
  ],
  ['table', ['\npublic table A {', '\ntable B', ' fields:{', '\nX(A.X)=1', '\nY = 2', 'Z(', ')=', '}', '#', 't24: A']],
])('any %s gives a schema, and so does each layout that a refusal names', (_, words) => {
  const piece = fc.constantFrom(...words, ...words, '1', '99999', ',', ';', ';*', '/*', '*/', '(', '"', '\n', '\0');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 20, size: 'max' }), (pieces) => {
      const source = pieces.join('');
      let layouts: (string | undefined)[] = [undefined];
      try {
        importEquates(source);
      } catch (error) {
        expect(error).toBeInstanceOf(InvalidParameterError);
        layouts = /several layouts here: (.*)\. Choose/s.exec(String(error))?.[1]?.split(', ') ?? [];
        expect(layouts.length).toBeGreaterThan(1);
      }
      for (const layout of layouts) {
        const result = importEquates(source, { layout });
        const attributes = new Schema(result.definition).fields.map(({ position }) => position[0]);
        expect(new Set(attributes).size).toBe(attributes.length);
        expect(printSchema(result)).toContain('export const records');
      }
    }),
    runs(1500),
  );
});

test.each([
  ['quotes', `EQU A TO 1 ${'"a;'.repeat(300_000)}`],
  ['semicolons', `EQU A TO 1${'; '.repeat(500_000)}`],
  ['open comments', `EQU A TO 1\n${'/*\n'.repeat(300_000)}`],
  ['synonyms', `EQU A TO 1\n${Array.from({ length: 150_000 }, (_, index) => `EQU N${index} TO 1`).join('\n')}`],
])('an include of very many %s is read', (_, source) => {
  expect(() => importEquates(source)).not.toThrow();
});

test("T24's second names may hold underscores", () => {
  const source = 'EQU BX.NAME TO 1, Box_Name TO 1,\nBX.LID_A TO 2, Box_Lid_a TO 2,\nBX.LID_B_C TO 3, Box_Lid_b_c TO 3';
  expect(Object.keys(importEquates(source).definition)).toEqual(['name', 'lidA', 'lidBC']);
});
