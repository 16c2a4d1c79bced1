import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importT24Fields, printSchema } from '../../../src/dictionary.js';
import { InvalidParameterError, Schema } from '../../../src/index.js';
import { runs } from '../../support/arbitraries.js';

const add = (name: string): string => `CALL Table.addReservedField("${name}")`;
const a = add('A');
const b = add('B');
const layoutOf = (source: string): string =>
  new Schema(importT24Fields(source).definition).fields
    .map(({ name, position, type }) => `${position.join('.')} ${name}${type === 'string' ? '' : ` ${type}`}`)
    .join();

test.each([
  ['both spellings', `call table.addYesNoField('A', '', '') ; EB.Template.TableAddfieldwitheblookup("B", "X;Y", "")`],
  ['comments', `* ${b}\n! ${b}\n// ${b}\nREM ${b}\n/*\n${b}\n*/ ${a} ;* ${b}\n/* first */ ${b} // ${a}`],
  ['a continued line', `CALL Table.addFieldDefinition("A",\n"35", \\\n"A", "")\n${b}`],
  [
    'variables',
    `EQU FIRST TO 'A'\nCALL Table.addReservedField(FIRST)\nname = ''\nname := 'B'\nCALL Table.addReservedField(name)`,
  ],
  [
    'GOSUB',
    `GOSUB ONE\nn = 'B' ; GOSUB TWO\nRETURN\nTWO: CALL Table.addReservedField(n)\nRETURN\nONE:* It's first\n${a}\nRETURN`,
  ],
  [
    'blocks with no field',
    `${a}\nIF X THEN\nLOOP\nWHILE Y REPEAT\nEND ELSE\nBEGIN CASE\nCASE 1\nEND CASE\nEND\nIF X THEN Y = 1\n${b}`,
  ],
  ['the older style', `Z = 0\nZ += 1 ; F(Z) = 'A' ; N(Z) = 35\nZ = Z + 1 ; F(Z) = "B "\nV = Z`],
  ['positions as numbers', `F(2) = 'B' ; F(1) = 'A' ; IF X THEN T(1)<3> = 'NOINPUT'`],
  [
    'a whole template',
    `GOSUB D\nIF X THEN GOTO OUT\nLOOP\nREPEAT\nOUT:\nRETURN\nD:\nF(1) = 'A' ; F(2) = 'B'\nRETURN\nEND`,
  ],
  ['standard inserts', `$INSERT I_COMMON\n$INCLUDE T24.BP I_EQUATE\n$INSERT I_F.X.FIELDS\n${a}\n${b}`],
  ['a directive with no field', `${a}\n#ifdef X\nY = 1\n#else\nY = 2\n#endif\n${b}`],
  ['an array, and a harmless function', `${a}\nX = R.NEW.LAST(1) : EB.SystemTables.getToday()\n${b}`],
  ['a sum that is subtracted', `Z = 1 ; F(Z) = 'A' ; Z -= 1 - 2 ; F(Z) = 'B'`],
  ['marks between lines', `${a}\xfe${b}`],
])('%s', (_, source) => {
  expect([layoutOf(source), importT24Fields(source).notes.filter((note) => !note.includes('--guess'))]).toEqual([
    '1 a,2 b',
    [],
  ]);
});

test('types come from constants, variables and arrays', () => {
  expect(
    layoutOf(`EB.Template.TableAddfield("A", EB.Template.T24Date, "", "")
      CALL Table.addField("B", "":@FM:"11":@FM:"D", "", "") ; CALL Table.addAmountField("C", "CCY", "", "")
      kind = 'R' ; kind<2,2> = LCCY ; CALL Table.addFieldDefinition("D", 9, kind, "")
      CALL Table.addField("E", T24_Numeric, "", "")`),
  ).toBe('1 a ISOCalendarDate,2 b ISOCalendarDate,3 c number,4 d number,5 e');
  expect(
    layoutOf(`Z = 1 ; EB.SystemTables.setF(Z, "A") ; tmp = EB.SystemTables.getT(Z) ; tmp<1> = "AMT"
      EB.SystemTables.setT(Z, tmp) ; Z++ ; F(Z) = 'B' ; T(Z) = T(Z - 1) ; EB.SystemTables.setV(Z + 9)`),
  ).toMatch(/^1 a number,2 b number,3 recordStatus,.*,11 auditDateTime$/);
});

test.each([
  [`${a}\nFOR I = 1 TO 2\n${b}\nNEXT I`, 3, 'in a loop'],
  [`LOOP\n${a}\nREPEAT`, 2, 'in a loop'],
  [`IF X THEN\nEND ELSE\n${a}\nEND`, 3, 'under a condition'],
  [`IF X THEN Y = 1 ; ${a}`, 1, 'under a condition'],
  [`BEGIN CASE\nCASE X\n${a}\nEND CASE`, 3, 'under a condition'],
  [`IF X THEN RETURN\n${a}`, 2, 'under a condition'],
  [`IF X THEN GOSUB L\nRETURN\nL:\n${a}`, 4, 'under a condition'],
  [`ON X GOSUB L, M\nRETURN\nL:\n${a}\nM:`, 4, 'under a condition'],
  [`10 ${a}\nIF X THEN GOTO 10`, 1, 'after a jump'],
  [`L:\n${a}\nGOSUB L`, 2, 'in a loop'],
  [`${a}\nRETURN\n${b}`, 3, 'nothing leads to it'],
  [`GOSUB GONE\n${a}`, 1, 'no label GONE'],
  [`n = 'A'\nIF X THEN n = 'B'\nCALL Table.addReservedField(n)`, 3, 'not plain text'],
  [`n = 'A'\nCALL NAME.IT(n)\nCALL Table.addReservedField(n)`, 3, 'not plain text'],
  [`Z = 1\nIF X THEN Z += 1\nF(Z) = 'A'`, 3, 'position is not known'],
  [`${a}\nF(2) = 'B'`, 2, 'both by calls and in F()'],
  [`${a}\nCALL Table.addOddField("B")`, 2, 'not known'],
  [`${a}\nCALL Table.addField("B", T24_String, "", "A")`, 2, 'neighbour'],
  [`CALL COMMON.FIELDS\n${a}`, 1, 'fields of its own'],
  [`${a}\n$INSERT I_MORE\n${b}`, 2, 'fields of its own'],
  [`$IFDEF R20\n${a}\n$ELSE\n${b}\n$ENDIF`, 2, 'under a condition'],
  [`$IFNDEF R20\n$ELSE\n${b}\n$ENDIF`, 3, 'under a condition'],
  [`${a}\n#if 0\n#ifdef X\n#endif\n${b}\n#endif`, 5, 'under a condition'],
  [`Z = 1\n#ifdef X\nZ += 1\n#endif\nF(Z) = 'A'`, 5, 'position is not known'],
  [`$INSERT I_MY.FIELDS\n${a}`, 1, 'fields of its own'],
  [`${a}\n#include "more.h"\n${b}`, 2, 'fields of its own'],
  [`Z = 1 ; F(Z) = 'A'\n$INSERT I_MORE\nV = Z + 9`, 2, 'fields of its own'],
  [`${a}\nX = MY.Mod.addCommonFields()\n${b}`, 2, 'fields of its own'],
  [`EQU SKIP LIT "Z+=5"\nZ = 1\nSKIP\nF(Z) = 'A'`, 3, 'move those after it'],
  [`#define SKIP Z+=5\nZ = 1\nSKIP\nF(Z) = 'A'`, 3, 'move those after it'],
  [`Z = 1\nEQU AT TO Z\nAT += 5\nF(Z) = 'A'`, 3, 'move those after it'],
])('%j is refused at line %i', (source, line, reason) => {
  expect(() => importT24Fields(source)).toThrow(`Line ${line}, `);
  expect(() => importT24Fields(source)).toThrow(reason);
});

test.each(['$INSERT BP I_MINE', 'X = MY.Mod.more(1)', 'IF MORE() THEN X = 1', 'DEFFUN MORE(X)'])(
  '%s before a field gets a note',
  (line) => {
    expect(importT24Fields(`${line}\n${a}`).notes).toEqual([expect.stringContaining('on line 1: not followed')]);
  },
);

test('a call that is not followed, and a type that is not known, get notes', () => {
  expect(
    importT24Fields('CALL SET.UP(kind)\nCALL Table.addFieldDefinition("A", "", kind, "")\nCALL TIDY').notes,
  ).toEqual([
    expect.stringMatching(/^"CALL SET.UP\(kind\)" on line 1: not followed/),
    expect.stringMatching(/^A: a string, since its type/),
  ]);
});

test.each([
  [
    'GOSUBs that double',
    Array.from(
      { length: 40 },
      (_, at) => `L${at}: n = '${'x'.repeat(500)}' ; GOSUB L${at + 1} ; GOSUB L${at + 1} ; RETURN`,
    ).join('\n') + '\nL40: RETURN',
    'too long',
  ],
  ['a value that doubles', `n = 'A'\n${'n := n\n'.repeat(60)}CALL Table.addReservedField(n)`, 'not plain text'],
  ['a long run of spaces', `GO${' '.repeat(99_000)}!`, 'defines no field'],
  ['a huge position', "F(999999999) = 'A'", 'out of range'],
  ['a huge source', ';'.repeat(2_000_001), 'over 2,000,000'],
  ['no field', 'RETURN', 'defines no field'],
])('%s is refused', (_, source, reason) => {
  expect(() => importT24Fields(source)).toThrow(reason);
});

test('any routine is refused, or gives a schema with one field to an attribute', () => {
  const prefix = fc.constantFrom('', 'XX.', 'XX<', 'XX-', 'XX>', 'LL.');
  const name = fc
    .tuple(prefix, prefix, fc.constantFrom('A', 'B', 'SAVE', '1', '*/', '__proto__', ''))
    .map((parts) => parts.join(''));
  const type = fc.constantFrom('"D"', '"AMT"', '"":@FM:"A_A_"', '@FM:"_"', 'n', "'");
  const defining = fc
    .tuple(name, fc.constantFrom('35.1', '"2.9"', 'n'), type)
    .map(([text, ...rest]) => `CALL Table.addFieldDefinition("${text}", ${rest.join()}, "")`);
  const word = fc.constantFrom(
    ..."IF THEN ELSE END FOR NEXT L: GOSUB GOTO L RETURN n n<2,1> F(n) = += : + 1 'A' ( ) , ; /* */ \" \\".split(' '),
  );
  const line = fc.oneof(
    { arbitrary: defining, weight: 5 },
    fc.array(word, { maxLength: 6 }).map((words) => words.join(' ')),
    fc.string({ unit: 'binary' }),
  );
  let imports = 0;
  fc.assert(
    fc.property(fc.array(line, { maxLength: 12 }), fc.boolean(), (lines, guess) => {
      let imported;
      try {
        imported = importT24Fields(lines.join('\n'), { guess });
      } catch (error) {
        expect(error).toBeInstanceOf(InvalidParameterError);
        return;
      }
      imports++;
      const { fields } = new Schema(imported.definition);
      expect(new Set(fields.map(({ position }) => position[0])).size).toBe(fields.length);
      expect(printSchema(imported)).toContain('export const');
    }),
    runs(300),
  );
  expect(imports).toBeGreaterThan(50);
});

test('statement numbers and delivery references each take a multivalued attribute', () => {
  const source = `CALL Table.addDeliveryReferenceField("")\nEB.Template.TableAddstatementnumbersfield(neighbour)\n${a}`;
  const { definition, notes } = importT24Fields(source);
  expect([new Schema(definition).decode('D1ýD2þ1ý2þx'), notes]).toEqual([
    { deliveryRef: ['D1', 'D2'], stmtNos: ['1', '2'], a: 'x' },
    [],
  ]);
});

test.each(['addStatementNumbersField', 'addDeliveryReferenceField'])('%s with a neighbour is refused', (method) => {
  expect(() => importT24Fields(`${a}\nCALL Table.${method}("A")`)).toThrow(/^Line 2, .*names a neighbour/);
});

test.each([
  'addYesNoField("B", "", NEIGHBOUR)',
  'addFieldWithEbLookup("B", "COLOUR", NEIGHBOUR)',
  'addVirtualTableField("B", "COLOUR", "", NEIGHBOUR)',
  'addLocalReferenceField(NEIGHBOUR)',
])('%s gets a note only if it names a neighbour', (call) => {
  const beside = (neighbour: string) => importT24Fields(`${a}\nCALL Table.${call.replace('NEIGHBOUR', neighbour)}`);
  expect(beside('""').notes).toEqual([]);
  expect(beside('"A"').notes).toEqual([expect.stringContaining('on line 2: names a neighbour')]);
  expect(beside('"A"').definition).toEqual(beside('""').definition);
});
