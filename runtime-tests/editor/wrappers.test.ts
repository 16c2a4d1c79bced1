// A wrapper with CheckedDefinition gives its callers what the constructor gives.
import { expect, test } from 'vitest';
import { completionsAt, errorsIn } from '../support/editor.js';

const wrapper = `function define<const D extends mv.SchemaDefinition | object>(definition: mv.CheckedDefinition<D>): Schema<D> {
  return new Schema(definition);
}\n`;

test.each([
  ["{ type: 'number', path: 1, dbDecimal: 2 }", "has the unknown option 'dbDecimal'."],
  ["{ type: 'strng', path: 1 }", "has the unknown type 'strng'."],
  ["{ type: 'string', path: 0 }", 'has a bad path.'],
  ["{ type: 'number', path: 1, enum: ['1'] }", "has a bad value for 'enum'. Use an array of one or more numbers"],
  ["{ type: 'string', path: 1, enum: [1] }", "has a bad value for 'enum'. Use an array of one or more strings."],
  ["{ type: 'boolean', path: 1, enum: [1] }", "has the option 'enum', which the type 'boolean' does not take."],
  ["{ type: 'number', path: 1, enum: [1, 2], default: 3 }", "has a bad value for 'default'."],
  ["{ type: 'ISOCalendarDate', path: 1, default: 'today' }", "has a bad value for 'default'."],
])('a wrapper and the constructor say the same of %s', (field, sentence) => {
  const definition = `{ rows: [{ x: ${field} }] }`;
  const errors = errorsIn(`${wrapper}define(${definition});`);
  expect(errors.map(({ text }) => text)).toEqual([expect.stringContaining(`Field 'rows.x' ${sentence}`)]);
  expect(errors).toEqual(errorsIn(`new Schema(${definition});`));
});

test.each([
  ["{ a: { type: '§' } }", 'ISOTime'],
  ["{ a: [{ b: { type: 'number', path: 1, § } }] }", 'enum'],
  ["{ a: { type: 'string', path: 1, req§ } }", 'required'],
  ["{ a: { type: 'number', path: 1, default: 0, § } }", 'dbDecimals'],
  ["{ a: { type: 'string', path: 1, enum: ['O', 'S'], default: '§' } }", 'S'],
])('a wrapper and the constructor complete %s alike', (definition, offered) => {
  const completions = completionsAt(`${wrapper}define(${definition});`);
  expect(completions).toContain(offered);
  expect(completions).toEqual(completionsAt(`new Schema(${definition});`));
});
