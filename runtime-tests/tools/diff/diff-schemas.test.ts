import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { commonExpects } from '../../../src/definition/mistakes.js';
import { schemaOptionNames } from '../../../src/definition/schema-options.js';
import { fieldRules, schemaRules } from '../../../src/tools/diff/option-rules.js';
import { latin1Delimiters, unicodeDelimiters, type Schema } from '../../../src/index.js';
import { scalarTypes } from '../../../src/definition/scalars/scalar-types.js';
import { diffSchemas } from '../../../src/testing.js';
import { loose, nonceCipher, number, text } from '../../support/records.js';

const brief = (before: Schema, after: Schema): string[] =>
  diffSchemas(before, after).map(({ severity, code, field }) => `${severity} ${code} ${field}`.trim());

test('every option has a rule, but for meta, which is in no snapshot', () => {
  const options = Object.values(scalarTypes).flatMap(({ expects }) => Object.keys(expects));
  expect(new Set([...Object.keys(fieldRules), 'meta'])).toEqual(
    new Set(['type', 'path', ...Object.keys(commonExpects), ...options]),
  );
  expect(Object.keys(schemaRules)).toEqual(expect.arrayContaining([...schemaOptionNames]));
});

const key = { file: 'A', entityName: 'a' };

describe('an option of a field', () => {
  const field = (options: object): Schema => loose({ x: { ...text(1), ...options } }, nonceCipher());

  test.each<[object, object, forward: string, backward: string]>([
    [{}, { path: '1.1' }, 'data', 'data'],
    [{}, { type: 'number' }, 'data', 'data'],
    [{}, { required: true }, 'data', 'code'],
    [{}, { encrypted: true }, 'data', 'data'],
    [{}, { enum: ['a'] }, 'data', 'code'],
    [{ enum: ['a'] }, { enum: ['b', 'a'] }, 'code', 'data'],
    [{ enum: ['a'] }, { enum: ['a', ''] }, 'data', 'data'],
    [{}, { match: /a/ }, 'data', 'safe'],
    [{ match: /a/ }, { match: /a/i }, 'data', 'data'],
    [{}, { foreignKey: key }, 'data', 'safe'],
    [{ foreignKey: key }, { foreignKey: { ...key, file: ['A', 'B'] } }, 'safe', 'data'],
    [{ foreignKey: key }, { foreignKey: { ...key, keysToIgnore: ['0'] } }, 'safe', 'data'],
    [
      { foreignKey: { splitCharacter: '*', 0: key } },
      { foreignKey: { splitCharacter: '*', 0: key, 1: key } },
      'data',
      'safe',
    ],
    [{}, { dictionary: 'X' }, 'safe', 'code'],
    [{}, { dictionaryConversion: false }, 'safe', 'safe'],
    [{}, { dictionaryCode: 'ML2' }, 'safe', 'safe'],
    [{}, { rowKey: true }, 'safe', 'safe'],
    [{}, { justify: 'right' }, 'safe', 'safe'],
    [{}, { description: 'd' }, 'safe', 'safe'],
    [{}, { minLength: 1 }, 'safe', 'safe'],
    [{}, { minLength: 2 }, 'data', 'safe'],
    [{ type: 'boolean' }, { type: 'boolean', required: true }, 'code', 'code'],
    [{ maxLength: 9 }, { maxLength: 10 }, 'safe', 'data'],
    [{ type: 'number', min: 9 }, { type: 'number', min: 10 }, 'data', 'safe'],
    [{ type: 'ISOCalendarDate' }, { type: 'ISOCalendarDate', max: '2030-01-01' }, 'data', 'safe'],
    [{ type: 'number' }, { type: 'number', round: false }, 'data', 'safe'],
    [{}, { rule: v.string() }, 'data', 'safe'],
    [{}, { default: () => 'a' }, 'safe', 'safe'],
    [{ required: true }, { required: true, default: 'a' }, 'safe', 'code'],
    [{ type: 'ISOTime' }, { type: 'ISOTime', dbFormat: 'ms' }, 'data', 'data'],
  ])('from %o to %o is %s, and back %s', (before, after, forward, backward) => {
    const severities = (a: object, b: object): string[] =>
      diffSchemas(field(a), field(b)).map(({ severity }) => severity);
    expect([severities(before, after), severities(after, before)]).toEqual([[forward], [backward]]);
  });

  test.each<[object, object]>([
    [{}, { path: '01', required: false, encrypted: false, dictionary: undefined }],
    [
      { enum: ['a', 'b'], match: /a/ },
      { match: /a/g, enum: ['b', 'a', 'a'] },
    ],
    [{ type: 'number' }, { type: 'number', dbDecimals: 0 }],
    [{ type: 'boolean' }, { type: 'boolean', dbValues: { true: '1', false: '0' } }],
    [{ type: 'ISOCalendarDate' }, { type: 'ISOCalendarDate', dbFormat: 'days' }],
  ])('%o and %o are the same', (before, after) => {
    expect(diffSchemas(field(before), field(after))).toEqual([]);
  });

  test.each<[object, object, string]>([
    [
      { type: 'number', dbDecimals: 2 },
      { type: 'number', dbDecimals: 3 },
      'dbDecimals changed from 2 to 3. A stored 1250 read as 12.5, and would read as 1.25.',
    ],
    [
      { type: 'ISOCalendarDate' },
      { type: 'ISOCalendarDate', dbFormat: 'YYYYMMDD' },
      'dbFormat changed from "days" to "YYYYMMDD". A stored 19864 read as "2022-05-20", and would be unreadable.',
    ],
    [
      { type: 'boolean' },
      { type: 'boolean', dbValues: { true: 'Y', false: 'N' } },
      'dbValues changed from {"false":"0","true":"1"} to {"false":"N","true":"Y"}. true was stored as 1, and would be stored as Y.',
    ],
    [
      { path: 6 },
      { path: '7.2' },
      'path changed from 6 to 7.2. Stored records have it in <6>, and it would be read from and written to <7,2>.',
    ],
    [
      { enum: ['O', 'S'] },
      { enum: ['O'] },
      'enum changed from ["O","S"] to ["O"]. Stored records with "S" would be refused.',
    ],
  ])('from %o to %o is explained', (before, after, message) => {
    expect(diffSchemas(field(before), field(after))[0]?.message).toBe(`Field 'x': ${message}`);
  });
});

const rows = { a: text(1), b: number(2) };

test.each<[string, object, object, string[]]>([
  ['removed', rows, { a: text(1) }, ['code field_removed b']],
  [
    'renamed and rescaled',
    rows,
    { a: text(1), o: { c: { ...number(2), dbDecimals: 1 } } },
    ['data db_decimals_changed o.c', 'code field_renamed o.c'],
  ],
  ['swapped', { a: text(1), b: text(2) }, { a: text(2), b: text(1) }, ['data path_changed a', 'data path_changed b']],
  [
    'added',
    rows,
    { ...rows, c: text(3), d: { ...text(4), required: true } },
    ['data field_added d', 'safe field_added c'],
  ],
  ['added on a cell in use', rows, { ...rows, c: text(1), d: [text(2)] }, ['data field_added c', 'data field_added d']],
  ['added as a column', { r: [rows] }, { r: [{ ...rows, c: text(3) }] }, ['data field_added r.c']],
  ['added deep in a row', { r: [rows] }, { r: [{ ...rows, s: [{ c: text(3) }] }] }, ['data field_added r.s.c']],
  [
    'added to rows that are renamed',
    { r: [{ a: text(1) }] },
    { s: [rows] },
    ['data field_added s.b', 'code field_renamed s.a'],
  ],
  [
    'added with rows of its own',
    { r: [rows] },
    { r: [rows], s: [{ c: text(3), d: text(4) }] },
    ['safe field_added s.c', 'safe field_added s.d'],
  ],
  ['made a list', rows, { ...rows, a: [text(1)] }, ['data depth_changed a']],
  ['put in another array', { o: [{ a: text(1) }] }, { o: { a: [text(1)] } }, ['code field_reshaped o.a']],
  ['dropped from its rows', { r: [rows] }, { r: [{ a: text(1) }] }, ['data association_left r.b']],
  [
    'moved out of its rows',
    { r: [rows] },
    { r: [{ a: text(1) }], b: [number(2)] },
    ['data association_left b', 'data association_left r.a', 'code field_renamed b'],
  ],
  [
    'moved into rows',
    { r: [{ a: text(1) }], b: [number(2)] },
    { r: [rows] },
    ['data association_joined r.a', 'data association_joined r.b', 'code field_renamed r.b'],
  ],
  ['moved within its rows', { r: [rows] }, { r: [{ ...rows, b: number(3) }] }, ['data path_changed r.b']],
  ['renamed with its rows', { r: [rows] }, { s: [rows] }, ['code field_renamed s.a', 'code field_renamed s.b']],
  ['removed with its rows', { r: [rows] }, {}, ['code field_removed r.a', 'code field_removed r.b']],
  ['named like what objects inherit', {}, { constructor: text(1) }, ['safe field_added constructor']],
])('a field that is %s', (_, before, after, expected) => {
  expect(brief(loose(before), loose(after))).toEqual(expected);
});

test('a rule from refine is seen to come and go, but not to change', () => {
  const plain = loose(rows);
  const refined = () => loose(rows).refine(() => []);
  expect([brief(plain, refined()), brief(refined(), plain), brief(refined(), refined())]).toEqual([
    ['data refine_changed'],
    ['safe refine_changed'],
    [],
  ]);
});

test('losing a key over hidden columns, or the default of a column, can damage rows', () => {
  const table = (options: object): Schema => loose({ r: [{ ...rows, a: { ...text(1), ...options } }] }).omit(['r.b']);
  expect([brief(table({ rowKey: true }), table({})), brief(table({ default: 'x' }), table({}))]).toEqual([
    ['data row_key_changed r.a'],
    ['data default_changed r.a'],
  ]);
});

test('hiding a column is safe for data, and showing or forgetting a hidden one is not', () => {
  const full = loose({ r: [rows] });
  const bare = loose({ r: [{ a: text(1) }] });
  const hiding = full.omit(['r.b']);
  expect([brief(full, hiding), brief(hiding, full), brief(hiding, bare), brief(bare, hiding)]).toEqual([
    ['code field_removed r.b'],
    ['data field_added r.b'],
    ['data association_left r.b'],
    [],
  ]);
});

test('a field that is no longer hidden would be emptied by whole records', () => {
  const user = loose({ name: text(1), password: text(2) });
  expect(diffSchemas(user.omit(['password']), user)).toEqual([
    {
      severity: 'data',
      code: 'field_added',
      field: 'password',
      message: "Field 'password' is new, at 2, and was hidden. A whole record that leaves it out would now empty it.",
    },
  ]);
});

test.each<[object, object, string[]]>([
  [
    { idMatch: /a/ },
    { idMatch: /b/, idForeignKey: key },
    ['data id_match_changed _id', 'data id_foreign_key_changed _id'],
  ],
  [{ idMatch: /a/, delimiters: latin1Delimiters }, {}, ['safe id_match_changed _id']],
  [{}, { delimiters: unicodeDelimiters }, ['data delimiters_changed']],
  [{ dictionaries: { a: 'A' } }, { dictionaries: { a: 'B', b: 'A' } }, ['safe dictionaries_changed']],
  [
    { dictionaries: { a: 'A' } },
    { dictionaries: { a: { type: 'number', dictionary: 'A' } } },
    ['code dictionaries_changed'],
  ],
  [nonceCipher(), nonceCipher(), []],
  [{}, nonceCipher(), ['safe encrypt_changed', 'safe decrypt_changed']],
])('the options from %o to %o', (before, after, expected) => {
  expect(brief(loose({}, before), loose({}, after))).toEqual(expected);
});

test('a hidden column that has another path is not said to have left its association', () => {
  const withCostAt = (path: number) => loose({ lines: [{ sku: text(1), cost: text(path) }] }).omit(['lines.cost']);
  const left = diffSchemas(withCostAt(2), withCostAt(3)).find(({ code }) => code === 'association_left');
  expect(left).toMatchObject({
    severity: 'data',
    message: expect.stringContaining("has another path in 'lines'") as unknown,
  });
});
