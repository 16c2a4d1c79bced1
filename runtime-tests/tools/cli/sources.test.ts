import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { splitJsonIntoItems } from '../../../src/tools/cli/input/json-array.js';
import { Readable } from 'node:stream';
import { runs } from '../../support/arbitraries.js';
import { lacksPosixNames } from '../../support/platform.js';
import { jsonLines, run, workspace } from './run.js';

function setUp() {
  const { folder, file } = workspace();
  const dictionary = file('dictionary', jsonLines({ NAME: 'D^1^^^^S', QTY: 'D^2^MD1^^^M' }));
  const decode = (input: string | Buffer | Buffer[], ...more: string[]) =>
    run(['decode', '-', '--dictionary', dictionary, ...more], Array.isArray(input) ? input : [Buffer.from(input)]);
  return { folder, file, dictionary, decode };
}

const decoded = '{"_id":"a","name":"Müller \\"]}","qty":[1.5,2]}\n{"_id":"b","name":null,"qty":[]}\n';
const nested = [
  { _id: 'a', record: ['Müller "]}', ['15', '20']] },
  { _id: 'b', record: [] },
];
const rows = ['<row id="a"><c1>Müller "]}</c1><c2>15</c2><c2 m="2">20</c2></row>', '<row id="b"/>'];
const linesOf = (items: unknown[]): string => items.map((item) => JSON.stringify(item)).join('\n');
/** Fills the part that is read at once to tell the form, so that what follows arrives as it is sent. */
const padding = Buffer.alloc(64 * 1024, ' ');

test.each<[string, string | Buffer, ...string[]]>([
  ['nested arrays', linesOf(nested)],
  ['nested arrays of bytes', linesOf(nested).replace('ü', 'Ã¼'), '--encoding', 'utf-8'],
  ['a JSON array', JSON.stringify(nested)],
  [
    'a JSON array of strings',
    JSON.stringify([
      { _id: 'a', record: 'Müller "]}\uf8fe15\uf8fd20' },
      { _id: 'b', record: '' },
    ]),
  ],
  ['an indented array in UTF-16', Buffer.from(`\ufeff${JSON.stringify(nested, undefined, 2)}`, 'utf16le')],
  ['indented objects', nested.map((item) => JSON.stringify(item, undefined, 2)).join('\r\n')],
  ['XML in JSON Lines', linesOf([{ _id: 'a', record: rows[0]?.replace(' id="a"', '') }, { record: rows[1] }])],
  ['bare rows', `\ufeff${rows.join('\r\n')}`],
  ['rows on one line', rows.join('')],
  [
    'an XML document',
    `<?xml version="1.0"?>\n<!-- <row id="c"/> -->\n<rows a=">">${rows.join('\n').replaceAll('><c', '>\n <c')}</rows>`,
  ],
  ['a declared encoding', Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${rows.join('')}`, 'latin1')],
  ['a named encoding', Buffer.from(rows.join(''), 'latin1'), '--encoding', 'cp1252'],
])('%s', async (_, content, ...more) => {
  expect(await setUp().decode(content, ...more)).toEqual({ status: 0, out: decoded, err: '' });
});

test.each([
  [`[{"_id":"1","record":""},\n5,\n{"_id":"2","record":""}]`, ':2: skipped, because it is not an object'],
  [`[{"_id":"1","record":""},\n{"_id":"2","record":""},`, ':2: skipped, because the array has no end'],
  [`[{"_id":"1","record":""},{"_id":"2","record":""},\n{"_id":"3"`, ':2: skipped, because it is not JSON'],
  [
    linesOf([nested[1], { _id: 'c', record: [null, ['a', 5]] }, nested[1]]),
    ':2: skipped, because the cell <2,2> must be a string or null',
  ],
  [
    linesOf([nested[1], { _id: 'c', record: rows[1] }, nested[1]]),
    ':2: skipped, because the XML has the id "b", but _id is "c"',
  ],
  [
    '<row id="1"/>\n<row id="2"><c1>&nbsp;</c1></row>\n<row id="3"/>',
    ':2: skipped, because the XML has the unknown entity &nbsp;',
  ],
  ['<row id="1"/>\n<row id="2"/>\n2 rows selected.', ':3: skipped, because it is not in a <row>'],
  ['<rows><row id="1"/>\n<row id="2"/>', ':2: skipped, because an element has no end'],
])('%j names its fault, and the rest is read', async (content, cause) => {
  const { status, out, err } = await setUp().decode(content);
  expect([status, out.split('\n').length - 1, err.trim().split('\n')]).toEqual([
    1,
    2,
    [expect.stringContaining(cause)],
  ]);
});

test('an item or a row over 64 MiB is skipped', async () => {
  const huge = Buffer.alloc(64 * 1024 * 1024, 'a');
  for (const [before = '', after = ''] of [
    ['[{"_id":"1","record":"', '"},{"_id":"b","record":""}]'],
    ['<row id="1"><c1>', '</c1></row><row id="b"/>'],
  ]) {
    const { out, err } = await setUp().decode([Buffer.from(before), huge, Buffer.from(after)]);
    expect([out, err]).toEqual([
      expect.stringMatching(/^\{"_id":"b".*\n$/),
      expect.stringContaining('limit of 64 MiB'),
    ]);
  }
});

test.skipIf(lacksPosixNames)('a type 1 file joins the pieces of its ids', async () => {
  const { folder, file, dictionary } = setUp();
  for (const name of [
    '.Type1',
    'SHORT%S',
    'THISISAVERYLON/GNAME',
    'THISISAVERYLON/.AND.EVEN.LONG/ER',
    'THISISAVERYLON/?',
  ])
    file(`DATA/${name}`, 'x\n1\n');
  const { status, out } = await run(['decode', `${folder}/DATA`, '--dictionary', dictionary]);
  expect([status, out.match(/(?<="_id":")[^"]+/g)]).toEqual([
    0,
    ['SHORT/', 'THISISAVERYLON.AND.EVEN.LONGER', 'THISISAVERYLON', 'THISISAVERYLONGNAME'],
  ]);
});

describe('a form that cannot be read stops at once', () => {
  const bytes = (text: string): Buffer => Buffer.from(text, 'latin1');
  const stop = (form: string): object => ({
    status: 2,
    out: '',
    err: expect.stringMatching(new RegExp(`^mvschema: [^\\n]*${form}[^\\n]*\\n$`)) as unknown,
  });

  test.each<[string, string | Buffer]>([
    ['a UniVerse hashed file.*MVSCHEMA.EXPORT', bytes('\x0c\x01\xef\xac\x03\0\0\0\n{"_id":"1"}\n')],
    ['a jBASE hashed file', bytes('JBC__SOB\0\0\0\x04')],
    ['binary, perhaps a hashed file', bytes('\x01\0\0\0\0\0\0\0\x02\0\0\0')],
    ['an archive', gzipSync('{"_id":"1","record":""}')],
    ['UTF-32', bytes('\xff\xfe\0\0{\0\0\0')],
    ['a captured listing', 'DICT ORDERS    10:15:00  Page 1\n\nField......... Type\nNAME  D  1\n\n1 records listed.\n'],
    ['a captured listing', '     NAME\n0001 D\n0002 1\n'],
    ['OFS messages', 'CUSTOMER,/I/PROCESS,INPUTT/secret,1,NAME:1:1=Ann\n'.repeat(2)],
    ['CSV', 'id,name\n1,Ann\n'],
    ['no T24 <row>', '<ROOT><ORDERS _ID="1"/></ROOT>'],
    ['DOCTYPE', '<?xml version="1.0"?>\n<!DOCTYPE rows [<!ENTITY a "b">]>\n<row id="1"/>'],
    ['no "record"', '{"_id":"1","name":"Ann"}\n'.repeat(5)],
    ['a raw record', bytes('Ann\xfe15\xfd20')],
    ['not JSON, T24 XML', 'hello\n'.repeat(5)],
  ])('%s', async (form, content) => {
    const { decode, file } = setUp();
    const results = [await decode(content), await run(['generate', file('input', content)])];
    expect(results).toEqual([stop(form), stop(form)]);
    expect(JSON.stringify(results)).not.toContain('secret');
  });

  test.each([
    ['UniVerse', 'DATA.30', 'OVER.30'],
    ['UniData', 'dat001', 'over001'],
    ['QM', '~0', '~1'],
  ])('a %s folder', async (database, ...names) => {
    const { folder, file, dictionary } = setUp();
    for (const name of names) file(`PARTS/${name}`, '\0');
    expect(await run(['check', `${folder}/PARTS`, '--dictionary', dictionary])).toEqual(
      stop(`a ${database} hashed file`),
    );
  });

  test('but a record may be named like a part of one', async () => {
    const { folder, file, dictionary } = setUp();
    for (const name of ['DATA.30', 'DATA.31']) file(`PARTS/${name}`, 'a\n1\n');
    expect((await run(['check', `${folder}/PARTS`, '--dictionary', dictionary])).out).toContain('Checked 2 records');
  });

  test('an include that is given as records', async () => {
    expect(await setUp().decode('* Orders\nEQU A TO 1')).toEqual(stop('a layout, not records'));
  });
});

test('any JSON array is cut into its items', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.jsonValue()), fc.nat(2), fc.nat(), async (items, indent, cut) => {
      const bytes = Buffer.from(JSON.stringify(items, undefined, indent));
      const at = cut % bytes.length;
      const texts: string[] = [];
      for await (const pieces of splitJsonIntoItems(Readable.from([bytes.subarray(0, at), bytes.subarray(at)])))
        texts.push(...pieces.map(({ text }) => text));
      expect(texts.map((text) => JSON.stringify(JSON.parse(text)))).toEqual(items.map((item) => JSON.stringify(item)));
    }),
    runs(300),
  );
});

test.each([
  [
    'JSON',
    '[{"_id":"0","record":""},',
    ['{"_id":"1","record":["a"]}', '{"record":"<row id=\\"1\\"/>"}', '{', '}', '[', ']', ',', '"', '\\', '1'],
  ],
  [
    'XML',
    '<row id="0"/>',
    [
      '<row id="1"><c1>a</c1></row>',
      '<row id="1">',
      '</row>',
      '<a>',
      '</a>',
      '<',
      '>',
      '/',
      '"',
      '<!--',
      '-->',
      '<![CDATA[',
      ']]>',
      '&',
    ],
  ],
])('any %s gives the same however it arrives, each piece decoded or named', async (_, start, words) => {
  const { decode } = setUp();
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...words, '\n', '\r', '\xe9', '\xc3\xa9', '\0')), async (pieces) => {
      const bytes = Buffer.from(pieces.join(''), 'latin1');
      const whole = await decode([Buffer.from(start), padding, bytes]);
      expect(await decode([Buffer.from(start), padding, ...Array.from(bytes, (byte) => Buffer.of(byte))])).toEqual(
        whole,
      );
      expect([whole.status, whole.out.slice(0, 10)]).toEqual([Number(whole.err !== ''), '{"_id":"0"']);
      expect(whole.err.replace(/^standard input:\d+: skipped.*\n/gm, '')).toBe('');
    }),
    runs(150),
  );
});
