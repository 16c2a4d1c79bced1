import { expect, test } from 'vitest';
import { Schema, type EncodingName } from '../../../src/index.js';
import { brief, issuesOf, refusal, text } from '../../support/records.js';

const schema = new Schema({ a: text(1), b: text(2) });
const bytes = (...values: number[]): Uint8Array => Uint8Array.from(values);

test.each<[EncodingName, string, number[]]>([
  ['utf-8', '\ufeffü😀', [0xef, 0xbb, 0xbf, 0xc3, 0xbc, 0xf0, 0x9f, 0x98, 0x80]],
  ['windows-1250', 'Łódź', [0xa3, 0xf3, 0x64, 0x9f]],
  ['koi8-r', 'да', [0xc4, 0xc1]],
  ['cp1252', '€', [0x80]],
  ['latin1', '\x80é', [0x80, 0xe9]],
  ['windows-1252', '€\x81“Ÿé', [0x80, 0x81, 0x93, 0x9f, 0xe9]],
])('%s reads and writes %j', (encoding, a, stored) => {
  expect(schema.decode(bytes(...stored), { encoding }).a).toBe(a);
  expect([...schema.encodeBytes({ a }, { encoding })]).toEqual(stored);
});

test.each<[EncodingName, string, string]>([
  ['utf-8', '\ud800', 'unencodable'],
  ['latin1', '€', 'unencodable'],
  ['windows-1252', '\x80', 'unencodable'],
  ['windows-1252', 'Ā', 'unencodable'],
  ['windows-1250', 'ñ', 'unencodable'],
  ['iso-8859-3', '\ufffd', 'unencodable'],
  ['windows-1251', 'я', 'contains_mark'],
  ['latin1', 'ü', 'contains_mark'],
  ['windows-1252', 'ÿ', 'contains_mark'],
])('%s refuses %j as %s', (encoding, a, code) => {
  expect(refusal(() => schema.encodeBytes({ a }, { encoding }))).toEqual([`${code} a`]);
});

test('bytes that are not UTF-8 spoil one cell, and stay', () => {
  const base = bytes(0xe9, 0xfe, 0x41, 0xfe, 0xc3);
  const { value, issues } = schema.safeDecode(base);
  expect([value, brief(issues)]).toEqual([{ a: null, b: 'A' }, ['invalid_encoding a']]);
  expect(schema.encodeBytes({ b: 'é' }, { base })).toEqual(bytes(0xe9, 0xfe, 0xc3, 0xa9, 0xfe, 0xc3));
});

test('a byte that a single-byte encoding lacks is not guessed at', () => {
  expect(brief(schema.safeDecode(bytes(0xa5), { encoding: 'iso-8859-3' }).issues)).toEqual(['invalid_encoding a']);
});

test('the refusal of ü points to the ways of storing it', () => {
  expect(issuesOf(() => schema.encode({ a: 'ü' }))[0]?.message).toMatch(/unicodeDelimiters.*encodeBytes/);
});

test('an unknown encoding, and a base of the wrong kind, are errors', () => {
  for (const encoding of ['toString', 'shift_jis', 'utf-16le'])
    expect(() => schema.decode(bytes(), { encoding })).toThrow("Option 'encoding'");
  expect(() => schema.encode({}, { base: bytes() as never })).toThrow('found bytes');
  expect(() => schema.encodeBytes({}, { base: '' as never })).toThrow('found a string');
});
