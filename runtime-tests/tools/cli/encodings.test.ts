import { expect, test } from 'vitest';
import { jsonLines, run, workspace } from './run.js';

test.each([
  ['windows-1250', 'Łą'],
  ['ISO-8859-2', 'Łš'],
  ['koi8-r', 'ё╧'],
  ['CP1252', '£¹'],
  ['latin-1', '£¹'],
])('--encoding %s reads a directory file', async (encoding, name) => {
  const { folder, file } = workspace();
  file('F/1', Buffer.from([0xa3, 0xb9, 0x0a]));
  const dictionary = file('d', jsonLines({ NAME: 'D^1' }));
  const { out } = await run(['decode', `${folder}/F`, '--dictionary', dictionary, '--encoding', encoding]);
  expect(JSON.parse(out)).toEqual({ _id: '1', name });
});

async function decoded(name: string, content: string | Buffer): Promise<{ out: string; err: string }> {
  const { folder, file } = workspace();
  file(name, content);
  const dictionary = file('d', jsonLines({ NAME: 'D^1^^^^M' }));
  const { out, err } = await run(['decode', `${folder}/${name.charAt(0)}`, '--dictionary', dictionary]);
  return { out, err };
}
const read = (...name: string[]): object => ({ out: `${JSON.stringify({ _id: '1', name })}\n`, err: '' });
const xml = (encoding: string, text: string): string =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<row id="1"><c1>${text}</c1></row>`;

test('a directory file may have Unicode marks, beside which ý is a letter', async () => {
  expect(await decoded('F/1', 'Nový\uf8fdé\n')).toEqual(read('Nový', 'é'));
});

test('a change feed has RECID and XMLRECORD', async () => {
  const lines = [
    { RECID: '1', XMLRECORD: '<row><c1>a</c1></row>' },
    { RECID: '2', XMLRECORD: null },
    { recid: '3', xmlrecord: '<row id="4"/>' },
  ];
  expect(await decoded('F', lines.map((line) => `${JSON.stringify(line)}\n`).join(''))).toEqual({
    ...read('a'),
    err: expect.stringMatching(/:2: .*"XMLRECORD" is missing or null.*:3: .*has the id "4"/s) as unknown,
  });
});

test.each([
  ['GBK', '\xd6\xd0\xce\xc4', '中文'],
  ['GBK', '\xc2\xbd', '陆'],
  ['GBK', '\xe4\xb8\xad\xe6\x96\x87', '中文'],
  ['Big5', '\xb3\x5c', '許'],
  ['Shift_JIS', '\x83\x5d', 'ゾ'],
  ['EUC-KR', '\xb0\xa1', '가'],
])('XML that declares %s reads %j as %s', async (encoding, bytes, text) => {
  expect(await decoded('F', Buffer.from(xml(encoding, bytes), 'latin1'))).toEqual(read(text));
});

test('a byte-order mark overrules the declaration, and bytes that fit neither are refused', async () => {
  expect(await decoded('F', `\ufeff${xml('GBK', 'é')}`)).toEqual(read('é'));
  expect((await decoded('F', Buffer.from(xml('GBK', '\x81 '), 'latin1'))).err).toContain("can't be read as GBK");
});
