import { expect, test } from 'vitest';
import * as v from 'valibot';
import { Schema, unicodeDelimiters } from '../../../src/index.js';
import { migrateRecord } from '../../../src/migrate.js';
import { brief, loose, mv, nonceCipher, number, show, text } from '../../support/records.js';

const toSchema = (side: object): Schema => (side instanceof Schema ? side : loose(side));
function migrated(before: object, after: object, record: string): string | string[] {
  const result = migrateRecord(toSchema(before), toSchema(after), mv(record));
  return result.issues ? brief(result.issues) : show(result.record);
}

const money = (path: number | string, dbDecimals: number) => ({ ...number(path), dbDecimals });
const lines = (path: number | string, dbDecimals: number) => ({
  lines: [{ sku: text(1), price: money(path, dbDecimals) }],
});
const flag = (yes: string, no: string) => ({ type: 'boolean', path: 1, dbValues: { true: yes, false: no } });
const time = (dbFormat: string) => ({ a: { type: 'ISOTime', path: 1, dbFormat } });
const keyed = (key: string) => ({
  encrypt: (plain: string) => `${key}:${plain}`,
  decrypt(stored: string) {
    if (!stored.startsWith(`${key}:`)) throw new Error('wrong key');
    return stored.slice(2);
  },
});
const secret = (cipher: object, field: object = text(1)): Schema => loose({ a: { ...field, encrypted: true } }, cipher);

type Case = [name: string, before: object, after: object, record: string, result: string | string[]];
// prettier-ignore
const cases: Case[] = [
  ['a scale', lines(2, 2), lines(2, 3), 'A]B]C]D^1250]TBA]]00^007^^', 'A]B]C]D^12500]TBA]]00^007^^'],
  ['a date format', { a: { type: 'ISOCalendarDate', path: 1 } }, { a: { type: 'ISOCalendarDate', path: 1, dbFormat: 'YYYYMMDD' } }, '19864', '20220520'],
  ['dbValues', { a: [flag('Y', 'N')] }, { a: [flag('J', 'N')] }, 'y]n]]1', 'J]N]]J'],
  ['1 and 0 get their new spelling', { a: [{ type: 'boolean', path: 1 }] }, { a: [flag('Y', 'N')] }, '1]0]]?^1', 'Y]N]]?^1'],
  ['a false that is now spelt as nothing', { a: [{ type: 'boolean', path: 1 }] }, { a: [flag('X', '')] }, '1]0', 'X]'],
  ['a lone false that still reads keeps its row', { a: [{ type: 'boolean', path: 1 }] }, { a: [flag('X', '')] }, '0', '0'],
  ['a boolean that only moves keeps its spelling', { a: flag('Y', 'N') }, { a: { ...flag('Y', 'N'), path: 2 } }, 'y', '^y'],
  ['a new required field gets its default', { a: text(1) }, { a: text(1), b: { ...money(3, 2), required: true, default: 1.5 } }, 'x^y', 'x^y^150'],
  ['a default goes in each empty cell of a column', { l: [{ a: text(1) }] }, { l: [{ a: text(1), b: { ...text(2), required: true, default: () => 'd' } }] }, 'x]y]z^]kept', 'x]y]z^d]kept]d'],
  ['a default makes no row', { l: [{ a: text(1) }] }, { l: [{ a: text(1), b: { ...text(2), required: true, default: 'd' } }] }, '', ''],
  ['a default where another field was', { a: text(1) }, { a: text(2), b: { ...text(1), required: true, default: 'd' } }, 'x', 'd^x'],
  ['the default of an optional field is not written', { a: text(1) }, { a: text(1), b: { ...text(2), default: 'd' } }, 'x', 'x'],
  ['a move keeps spelling and unreadable cells', lines(2, 2), lines(4, 2), 'A]B^0125]TBA^x', 'A]B^^x^0125]TBA'],
  ['a move of nothing adds no marks', { a: text(1) }, { a: text(9) }, '^x', '^x'],
  ['a move to subvalues', lines(2, 2), lines('3.2', 2), 'A]B^1]2^x', 'A]B^^x]1|2'],
  ['a move within an attribute', { a: text('1.2') }, { a: text(1) }, ']x', 'x'],
  ['a swap', { a: text(1), b: text(2) }, { a: text(2), b: text(1) }, 'x^y^z', 'y^x^z'],
  ['a scalar becomes an array', { a: money(1, 0) }, { a: [money(2, 1)] }, '7', '^70'],
  ['a list of one becomes a scalar', { a: [text(1)] }, { a: text(1) }, 'x', 'x'],
  ['a rename on the same cell', { a: money(1, 0) }, { b: money(1, 1) }, '7', '70'],
  ['a rename to an array', { a: money(1, 2) }, { b: [money(1, 3)] }, '1250', '12500'],
  ['a rename to a column', { a: money(2, 2) }, lines(2, 3), '^1250', '^12500'],
  ['a rename to the first value', { a: money(1, 2) }, { b: money('1.1', 3) }, '1250', '12500'],
  ['a new field over empty cells of a dropped one', { a: [text(1)] }, { b: text('1.2') }, 'x', 'x'],
  ['an unreadable cell whose key stays', secret(keyed('k')), secret(keyed('k'), text(2)), 'junk', '^junk'],
  ['a dropped field stays', { a: text(1), b: text(2) }, { a: text(3) }, 'x^y', '^y^x'],
  ['a new field does not get what another left', { a: text(1) }, { a: text(2), b: text(1) }, 'x', '^x'],
  ['a field that stays keeps a shared cell', { a: [text(1)], b: text('1.2') }, { a: [text(1)], b: text(2) }, 'x]y', 'x]y^y'],
  ['the SQL null and bytes that are not text', { a: [money(1, 0)] }, { a: [money(2, 1)] }, '\udc80]\udce9]1', '^\udc80]\udce9]10'],
  ['a rule that was broken before', { a: { ...text(1), maxLength: 1 } }, { b: { ...text(1), maxLength: 1 } }, 'long', 'long'],
  ['encryption', { a: text(1) }, secret(keyed('k')), '4111^x', 'k:4111^x'],
  ['encryption where decrypt lets plaintext through', { a: text(1) }, secret({ ...keyed('k'), decrypt: (stored: string) => stored.replace('k:', '') }), '4111', 'k:4111'],
  ['decryption', secret(keyed('k')), { a: text(1) }, 'k:4111', '4111'],
  ['another key', secret(keyed('k')), secret(keyed('l')), 'k:4111', 'l:4111'],
  ['the same key', secret(nonceCipher()), secret(nonceCipher()), '9:6100', '9:6100'],
  ['a hidden column', loose(lines(2, 2)).omit(['lines.price'] as never), loose(lines(3, 2)).omit(['lines.price'] as never), 'A]B^1]x', 'A]B^^1]x'],
  ['the scale of a hidden column', loose(lines(2, 2)).omit(['lines.price'] as never), loose(lines(2, 3)).omit(['lines.price'] as never), 'A]B^1]x', 'A]B^10]x'],
  ['a column that is now hidden', lines(2, 2), loose(lines(3, 2)).omit(['lines.price'] as never), 'A^1', 'A^^1'],

  ['lost digits', lines(2, 2), lines(2, 1), 'A]B^10]1255', ['too_precise lines.1.price']],
  ['lost milliseconds', time('ms'), time('s'), '1500', ['too_precise a']],
  ['too many digits', { a: money(1, 0) }, { a: money(1, 9) }, '123456789012', ['out_of_range a']],
  ['a destination with unmapped data', lines(2, 2), lines(3, 2), 'A^^in use', ['conflict lines.0.price']],
  ['a destination with a dropped field', { a: text(1), b: text(2) }, { a: text(2) }, 'x^y', ['conflict a']],
  ['a destination with a hidden field', loose({ a: text(1), b: text(2) }).omit(['b'] as never), { a: text(2) }, 'x^y', ['conflict a']],
  ['two fields to one place', { a: text(1), b: text(2) }, { a: text(3), b: text(3) }, 'x^y', ['conflict a']],
  ['a shared cell that only one field changes', { a: money(1, 0), b: text(1) }, { a: money(1, 1), b: text(1) }, '7', ['conflict a']],
  ['a new rule', { a: text(1) }, { a: { ...text(1), maxLength: 2 } }, 'long', ['too_long a']],
  ['a new required field', { a: text(1) }, { a: text(1), b: { ...text(2), required: true } }, 'x', ['required b']],
  ['a default that breaks a rule', { a: text(1) }, { a: text(1), b: { ...text(2), required: true, maxLength: 1, default: () => 'long' } }, 'x', ['too_long b']],
  ['a default in a cell of another field', { a: [text(1)] }, { a: [text(1)], b: { ...text('1.2'), required: true, default: 'd' } }, 'x', ['conflict a.0']],
  ['a new rule from refine', { a: text(1) }, loose({ a: text(1) }).refine(() => [{ message: 'is bad' }]), 'x', ['custom']],
  ['another kind of value', { a: text(1) }, { a: number(1) }, '7', ['invalid_type a']],
  ['an empty cell that would be false', { a: text(1) }, { a: flag('Y', 'N') }, '', ['invalid_type a']],
  ['a list that becomes a scalar', { a: [text(1)] }, { a: text(1) }, 'x]y', ['unexpected_multivalue a.0']],
  ['an unreadable cell that would be read', { a: flag('Y', 'N') }, { a: flag('J', 'N') }, 'J', ['unreadable a']],
  ['an unreadable cell that would come apart', { a: [text(1)] }, { a: [text('2.1')] }, 'x|y]z', ['unexpected_multivalue a.0']],
  ['ciphertext that would be taken for the value', secret(keyed('k')), { a: text(1) }, 'l:4111', ['decrypt_failed a']],
  ['a mistyped old key', secret(keyed('x')), secret(keyed('l')), 'k:4111', ['decrypt_failed a']],
  ['an unreadable value that would stay under the old key', secret(keyed('k'), number(1)), secret(keyed('l'), number(1)), 'k:TBA', ['decrypt_failed a']],
  ['a new field over part of a dropped one', { a: [money(1, 2)] }, { b: money('1.2', 3) }, '1]2', ['conflict b']],
  ['a new field over a second dropped one', { a: text(1), b: money('2.1', 2), c: money('2.2', 2) }, { a: text(1), d: [money(2, 2)] }, '^]2', ['conflict d.0']],
  ['Unicode marks that were read as Latin-1', { a: text(2) }, { a: text(3) }, 'x\xef\xa3\xbey', ['invalid_encoding']],
  ['a lone false that takes no text', { a: [flag('Y', 'N')] }, { a: [flag('X', '')] }, 'N', ['conflict a.0']],
  ['plaintext with a mark', secret({ encrypt: String, decrypt: () => mv('a^b') }), { a: text(1) }, 'x', ['contains_mark a']],
  ['a cipher that does not give the text back', { a: text(1) }, secret({ encrypt: () => 'x', decrypt: () => 'y' }), 'z', ['decrypt_failed a']],
  ['marks that were not named', { a: text(1) }, { a: text(2) }, 'x\uf8fey', ['invalid_encoding']],
];

test.each(cases)('%s', (_, before, after, record, result) => {
  expect(migrated(before, after, record)).toEqual(result);
});

test('a cell that has the new key already is told as that, and the advice works', () => {
  const old = keyed('k');
  const now = keyed('l');
  expect(migrateRecord(secret(old), secret(now), 'l:1').issues?.[0]?.message).toContain('try both keys');
  const both = { ...old, decrypt: (stored: string) => (stored.startsWith('l') ? now : old).decrypt(stored) };
  expect(migrated(secret(both), secret(now), 'l:1')).toBe('l:1');
});

test('no issue shows what either schema encrypts', () => {
  const plain = [
    loose({ a: { ...text(1), maxLength: 2 } }),
    loose({ a: { ...text(1), rule: v.pipe(v.string(), v.email()) } }),
    loose({ a: number(1) }),
    new Schema({ a: text(1) }).refine(({ a }) => [{ message: `has ${String(a)}` }]),
  ];
  const results = [
    ...plain.map((after) => migrateRecord(secret(keyed('k')), after, 'k:4111')),
    migrateRecord(loose({ a: money(1, 2) }), secret(keyed('k'), money(1, 0)), '4111'),
    migrateRecord(loose({ a: text(1) }), secret(keyed('k'), { ...text(1), maxLength: 2 }), '4111'),
  ];
  expect(results.map(({ issues }) => issues?.length)).toEqual([1, 1, 1, 1, 1, 1]);
  expect(JSON.stringify(results)).not.toMatch(/41\.?11/);
});

test('the marks are those of the option, or those of both schemas', () => {
  const delimiters = unicodeDelimiters;
  const before = loose({ a: text(1) });
  const after = loose({ a: text(2) }, { delimiters });
  expect(migrateRecord(before, after, 'þü', { delimiters })).toEqual({ record: '\uf8feþü' });
  expect(migrateRecord(loose({ a: text(1) }, { delimiters }), after, 'þ')).toEqual({ record: '\uf8feþ' });
  expect(() => migrateRecord(before, after, 'x')).toThrow('different marks');
});

test('misuse is refused', () => {
  const schema = loose({ a: text(1) });
  expect(() => migrateRecord({} as never, schema, '')).toThrow('new Schema');
  expect(() => migrateRecord(schema, schema, ['x'] as never)).toThrow('must be a string');
  expect(() => migrateRecord(schema, schema, '', { encoding: 'latin1' } as never)).toThrow("'encoding' is unknown");
});
