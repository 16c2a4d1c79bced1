import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Schema, compileModel } from '../../../src/index.js';
import { directoryStore } from '../../../src/node.js';
import { brief, nonceCipher, number, text } from '../../support/records.js';
import { scratchFolder } from '../../support/scratch.js';

const schema = new Schema(
  { note: text(1), qty: number(2), pin: { type: 'string', path: 3, encrypted: true } },
  nonceCipher(),
);
const bytes = (stored: string): Uint8Array => Uint8Array.from(Buffer.from(stored, 'latin1'));

describe('in bytes', () => {
  test('a note with a text mark can be appended to', () => {
    const base = bytes('\xc3\xa9\xfb\xfbb\xfe7');
    expect(schema.decode(base).note).toBe('é\uf8fb\uf8fbb');
    expect(schema.encodeBytes({ note: 'é\uf8fb\uf8fbbc' }, { base })).toEqual(bytes('\xc3\xa9\xfb\xfbbc\xfe7'));
  });

  test('the SQL null is empty in any type, and stays until the cell is given a value', () => {
    const base = bytes('\x80\xfe\x80\xfe\x80');
    expect(schema.decode(base)).toEqual({ note: null, qty: null, pin: null });
    expect(schema.encodeBytes({ note: null, qty: 1 }, { base })).toEqual(bytes('\x80\xfe1\xfe\x80'));
  });

  test('the byte 128 among others is no null', () => {
    expect(brief(schema.safeDecode(bytes('a\x80')).issues)).toEqual(['invalid_encoding note']);
  });

  test.each([
    ['latin1', '\x80'],
    ['windows-1252', '€'],
  ] as const)('in %s both are letters', (encoding, letter) => {
    expect(['\x80', '\xfb'].map((stored) => schema.decode(bytes(stored), { encoding }).note)).toEqual([letter, 'û']);
  });
});

describe('in a directory file', () => {
  async function edit(content: string, change: (note: string | null) => object): Promise<string> {
    const root = scratchFolder();
    mkdirSync(`${root}/F`);
    writeFileSync(`${root}/F/1`, content, 'latin1');
    const found = await compileModel(directoryStore(root), schema, 'F').findById('1');
    expect(found?._transformationErrors).toEqual([]);
    if (found) await Object.assign(found, change(found.note)).save();
    return readFileSync(`${root}/F/1`, 'latin1');
  }

  test('both are read, and written back', async () => {
    expect(await edit('a\xfbb\n\x80\n', (note) => ({ note: `${String(note)}c` }))).toBe('a\xfbbc\n\x80\n');
  });

  test('U+F8FB that was stored as UTF-8 reads the same, and keeps its bytes until its cell changes', async () => {
    const content = 'a\xef\xa3\xbbb\n1\n\na\xfbb\n';
    expect(await edit(content, () => ({ qty: 2 }))).toBe(content.replace('1', '2'));
    expect(await edit(content, (note) => ({ note: `${String(note)}c` }))).toMatch(/^a\xfbbc\n/);
  });
});
