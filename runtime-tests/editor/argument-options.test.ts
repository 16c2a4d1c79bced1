// The options of a subroutine's arguments and of dictionary items.
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { Schema, latin1Delimiters, subroutine } from '../../src/index.js';
import { completionsAt, errorsIn } from '../support/editor.js';

const header = 'import { subroutine } from "mvschema"; declare const host: mv.SubroutineHost;\n';
const withArgument = (layout: string): string =>
  `subroutine(host, 'S', [{ name: 'a', in: new Schema({}) }, { name: 'x', inOut: ${layout} }]);`;

function thrownBy(code: string): string {
  const host = { delimiters: latin1Delimiters, call: () => Promise.resolve([]) };
  try {
    runInNewContext(code, { Schema, subroutine, host });
    return 'no error';
  } catch (error) {
    return (error as Error).message;
  }
}

const misspelt = "{ dictionaries: { a: 'A', x: { type: 'string', dictionary: 'X', justfy: 'left' } } }";

test.each([
  [withArgument("{ type: 'number', dbDecimal: 2 }"), 'dbDecimal', "Field 'x' has the unknown option 'dbDecimal'."],
  [withArgument("{ type: 'number', maxLength: 2 }"), 'maxLength', "Field 'x' has the option 'maxLength', which"],
  [withArgument("{ type: 'number', enum: [1], default: 2 }"), 'default', "Field 'x' has a bad value for 'default'."],
  [withArgument("{ type: 'string', encrypted: true }"), 'encrypted', "Field 'x' is encrypted."],
  [`new Schema({}, ${misspelt});`, 'justfy', "Option 'dictionaries' has a bad value for 'x'."],
  [`new Schema({}).extend({}, ${misspelt});`, 'justfy', "Option 'dictionaries' has a bad value for 'x'."],
])('the compiler and the runtime say the same of %s', (code, option, start) => {
  const message = thrownBy(code);
  expect(message.slice(0, start.length)).toBe(start);
  const errors = errorsIn(header + code);
  expect(errors.map(({ at }) => at)).toEqual([option]);
  expect(errors[0]?.text.split('\n')[0]).toContain(message);
});

test("an option beside an argument's name is a mistake", () => {
  const code = "subroutine(host, 'S', [{ name: 'x', in: { type: 'string' }, required: true }]);";
  expect(errorsIn(header + code).map(({ text }) => text)).toEqual([
    expect.stringContaining("Argument 'x' has the unknown option 'required'."),
  ]);
});

const common =
  'default description dictionary dictionaryCode dictionaryConversion encrypted justify meta required rowKey rule';
const ofNumbers = `${common} dbDecimals dbFormat enum max min round`;
const ofItems = 'dbFormat dictionaryCode dictionaryConversion justify';

test.each([
  [withArgument("{ type: 'number', § }"), ofNumbers],
  [withArgument("{ type: 'number', db§ }"), ofNumbers],
  [withArgument("{ type: 'boolean', § }"), `${common} dbValues`],
  [withArgument("{ type: '§' }"), 'ISOCalendarDate ISOCalendarDateTime ISOTime boolean number string'],
  [withArgument("{ type: 'ISOTime', dbFormat: '§' }"), 'ms s'],
  [withArgument("{ type: 'string', enum: ['O', 'S'], default: '§' }"), 'O S'],
  ["subroutine(host, 'S', [{ name: 'a', § }]);", 'in inOut out'],
  ["new Schema({}, { dictionaries: { a: { type: 'ISOTime', dictionary: 'A', § } } });", ofItems],
  ["new Schema({}).extend({}, { dictionaries: { a: { type: 'ISOTime', dictionary: 'A', jus§ } } });", ofItems],
])('%s completes', (code, expected) => {
  expect(completionsAt(header + code)).toEqual(expected.split(' ').sort());
});
