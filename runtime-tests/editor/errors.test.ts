import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { Schema } from '../../src/index.js';
import { errorsIn } from '../support/editor.js';

function constructorError(definition: string): string {
  try {
    runInNewContext(`new Schema(${definition})`, { Schema });
    return 'no error';
  } catch (error) {
    return (error as Error).message;
  }
}

const mistakes: [field: string, start: string][] = [
  ["{ type: 'strng', path: 1 }", "has the unknown type 'strng'. Use string, number,"],
  ["{ type: 'string', path: 1, requierd: true }", "has the unknown option 'requierd'."],
  ["{ type: 'string', path: '1.1', bad: true }", "has the unknown option 'bad'."],
  ["{ type: 'string', path: 1, dbDecimals: 2 }", "has the option 'dbDecimals', which the type 'string' does not take."],
  ["{ type: 'string', path: 1, required: 'yes' }", "has a bad value for 'required'. Use true or false."],
  ["{ type: 'string', path: 1, justify: 'R' }", "has a bad value for 'justify'. Use 'left' or 'right'."],
  ["{ type: 'number', path: 1, dictionaryConversion: 'B' }", "has a bad value for 'dictionaryConversion'."],
  ["{ type: 'number', path: 1, dictionaryCode: 2 }", "has a bad value for 'dictionaryCode'. Use a conversion code."],
  ["{ type: 'boolean', path: 1, dictionaryConversion: 'MD0' }", "has a bad value for 'dictionaryConversion'."],
  ["{ type: 'ISOTime', path: 1, dbFormat: 'days' }", "has a bad value for 'dbFormat'. Use 's' or 'ms'."],
  ["{ type: 'string', path: 1, foreignKey: { file: 'F' } }", "has a bad value for 'foreignKey'."],
  ...['0', '-1', '1.5', '1e21', "'0'", "'1.0'", "'1.'", "''", "'a'", "'1,2'", "' 1'", "'-1'", "'type'", 'true'].map(
    (path): [string, string] => [`{ type: 'string', path: ${path} }`, 'has a bad path.'],
  ),
  ["{ type: 'string', path: 1, maxLength: '9' }", "has a bad value for 'maxLength'."],
  ["{ type: 'string', path: 1, min: 1 }", "has the option 'min', which the type 'string' does not take."],
  ["{ type: 'ISOCalendarDate', path: 1, min: 5 }", "has a bad value for 'min'. Use a value of its type."],
  ["{ type: 'number', path: 1, round: 'no' }", "has a bad value for 'round'."],
  ["{ type: 'number', path: 1, default: '1' }", "has a bad value for 'default'."],
  ["{ type: 'string', path: 1, enum: ['O'], default: 'X' }", "has a bad value for 'default'."],
  ["{ type: 'string', path: 1, rule: /a/ }", "has a bad value for 'rule'."],
  ["{ type: 'string', path: 1, description: 1 }", "has a bad value for 'description'. Use text."],
  ["{ type: 'string' }", 'has a bad path.'],
  ["{ type: 'string', path: '1.1.1.1' }", 'is more than three positions deep'],
  ["[{ type: 'string', path: '1.1.1' }]", 'is more than three positions deep'],
  ["[[[{ type: 'string', path: 1 }]]]", 'is more than three positions deep'],
  ['[]', 'is an array that does not have exactly one element.'],
  ["[{ type: 'string', path: 1 }, { type: 'string', path: 2 }]", 'is an array that does not have exactly one element.'],
  ["{ type: 'string', path: 1, encrypted: true }", 'is encrypted. Pass both encrypt and decrypt'],
  ["'string'", 'is not a definition.'],
];

const cases = mistakes.flatMap(([field, start]): [string, string][] => [
  [`{ ok: { type: 'number', path: 9 }, x: ${field} }`, `Field 'x' ${start}`],
  [`{ a: [{ b: { x: ${field} } }] }`, `Field 'a.b.x' ${start}`],
]);

test.each<[string, string]>([
  ...cases,
  ["{ _id: { type: 'string', path: 1 } }", "Field '_id' has a reserved name."],
  ["{ a: { ['__proto__']: { type: 'string', path: 1 } } }", "Field 'a.__proto__' has a reserved name."],
  ["{ a: [{ 'b.c': { type: 'string', path: 1 } }] }", "Field 'a.b.c' has a dot in its name."],
  ["{ a: [new Schema({ b: { type: 'string', path: '1.1.1' } })] }", "Field 'a.b' is more than three positions deep"],
])('the compiler and the constructor say the same of %s', (definition, start) => {
  const message = constructorError(definition);
  expect(message.slice(0, start.length)).toBe(start);
  expect(errorsIn(`new Schema(${definition});`).map(({ text }) => text)).toEqual([expect.stringContaining(message)]);
});

test('each mistake is underlined at its own option', () => {
  const errors = errorsIn(
    "new Schema({ a: { type: 'strng', path: 1 }, rows: [{ ok: { type: 'string', path: 2 }, b: { type: 'string', path: 0 } }] });",
  );
  expect(errors.map(({ at }) => at)).toEqual(['type', 'path']);
});

test('a hoisted definition is checked, and one that has widened is told how not to', () => {
  const textOf = (suffix: string, path = 1): string =>
    errorsIn(`const d = { a: [{ b: { type: 'string', path: ${path} } }] } ${suffix}; new Schema(d);`)
      .map(({ text }) => text)
      .join();
  expect(textOf('')).toContain(
    "Field 'a.b' has a type that has widened to string. Write the definition with 'as const' or 'satisfies SchemaDefinition'.",
  );
  expect(textOf('as const', 0)).toContain("Field 'a.b' has a bad path.");
  expect(textOf('satisfies mv.SchemaDefinition', 0)).toContain("Field 'a.b' has a bad path.");
  expect(textOf('satisfies mv.SchemaDefinition')).toBe('');
});
