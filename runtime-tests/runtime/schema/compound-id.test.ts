import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Schema, compoundId, type IdPartsDefinition } from '../../../src/index.js';
import { picker, runs, schemas } from '../../support/arbitraries.js';
import { brief, refusal } from '../../support/records.js';

const id = compoundId('*', {
  site: { type: 'string', foreignKey: { file: 'SITES', entityName: 'site' } },
  day: { type: 'ISOCalendarDate' },
  price: { type: 'number', dbDecimals: 2, min: 0 },
});
const parts = { site: 'Zürich', day: '2022-05-20', price: 12.5 } as const;

test('each part is stored as a field is', () => {
  expect([id.format(parts), id.parse('Zürich*19864*1250')]).toEqual(['Zürich*19864*1250', parts]);
});

test.each<[object, string[]]>([
  [{ site: 'A*B' }, ['contains_mark site']],
  [{ site: 'A\uf8fdB' }, ['contains_mark site']],
  [{ site: '', day: null }, ['required site', 'required day']],
  [{ price: 1.234 }, ['too_precise price']],
  [{ price: -1 }, ['too_small price']],
  [{ day: '2023-02-29' }, ['invalid_type day']],
])('format refuses %j', (change, expected) => {
  expect(refusal(() => id.format({ ...parts, ...change }))).toEqual(expected);
});

test.each([
  ['A*19864*03', 'id_no_match price'],
  ['A* 19864*3', 'id_no_match day'],
  ['A*19864', 'id_no_match _id'],
  ['A*19864*3*', 'id_no_match _id'],
  ['*19864*3', 'required site'],
  ['A*x*3', 'unreadable day'],
])('parse refuses %s, and so does a schema', (text, expected) => {
  expect(refusal(() => id.parse(text))).toEqual([expected]);
  expect(brief(new Schema({}, id.options).validate({}, { id: text }).issues)).toEqual(['id_no_match _id']);
});

test('its options have the foreign keys of its parts, if there are any', () => {
  expect(new Schema({}, id.options).foreignKeys({}, { id: 'OSL*1*2' })).toEqual([
    { filename: ['SITES'], entityName: 'site', entityIds: ['OSL'] },
  ]);
  expect(Object.keys(compoundId('*', { a: { type: 'string' } }).options)).toEqual(['idMatch']);
});

test.each<[string, object, string]>([
  ['**', { a: { type: 'string' } }, 'The separator must be one character'],
  ['1', { a: { type: 'string' } }, 'The separator must be one character'],
  ['*', {}, 'at least one part'],
  ['*', { a: [{ type: 'string' }] }, "Field 'a' is not a part"],
  ['*', { a: { type: 'string' }, 2: { type: 'string' } }, "Field '2' has a reserved name"],
  ['*', { a: { type: 'string', path: 1 } }, "Field 'a' has the unknown option 'path'"],
  ['*', { a: { type: 'string', required: false } }, "Field 'a' has a bad value for 'required'"],
  ['*', { a: { type: 'string', foreignKey: { splitCharacter: '-' } } }, "Field 'a' has a bad value for 'foreignKey'"],
])('the separator %s with %j is refused', (separator, definition, message) => {
  expect(() => compoundId(separator, definition as IdPartsDefinition)).toThrow(message);
});

test('whatever format gives, parse gives back and idMatch takes', () => {
  let made = 0;
  fc.assert(
    fc.property(
      schemas(),
      picker,
      fc.constantFrom('*', '-', '.', ']', '^', '\\'),
      ({ schema, cells }, pick, separator) => {
        const fields = schema.fields
          .slice(0, 3)
          .map(({ name, definition }, index) => ({ key: `p${index}`, name, definition }));
        const unset = { path: undefined, encrypted: undefined, required: undefined };
        const own = compoundId(
          separator,
          Object.fromEntries(
            fields.map(({ key, definition }) => [key, { ...definition, ...unset }]),
          ) as IdPartsDefinition,
        );
        const values = Object.fromEntries(
          fields.map(({ key, name }) => [key, pick(cells.get(name) ?? fc.constant(null))]),
        );
        let text = '';
        const issues = refusal(() => (text = own.format(values as never)));
        if (issues.length > 0) expect(issues.filter((issue) => !issue.startsWith('contains_mark'))).toEqual([]);
        else expect([own.parse(text), own.options.idMatch.test(text), ++made > 0]).toEqual([values, true, true]);
      },
    ),
    runs(300),
  );
  expect(made).toBeGreaterThan(150);
});
