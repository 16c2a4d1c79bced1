import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runs } from '../../support/arbitraries.js';
import { lacksShell } from '../../support/platform.js';
import { jsonLines, run, workspace } from './run.js';

const dictionaryText = jsonLines({ NAME: 'D^1^^Name^^S', QTY: 'D^2^MD1^^^M' });
const recordsText = jsonLines({ a: 'Café^15]20', b: 'x]y^?]!' });
const decoded = '{"_id":"a","name":"Café","qty":[1.5,2]}\n{"_id":"b","name":null,"qty":[null,null]}\n';

function setUp() {
  const { folder, file } = workspace();
  const dictionary = file('ORDERS.dict.jsonl', dictionaryText);
  return {
    folder,
    file,
    dictionary,
    records: file('orders.jsonl', recordsText),
    decode: (input: Iterable<Buffer>, ...more: string[]) =>
      run(['decode', '-', '--dictionary', dictionary, ...more], input),
  };
}

test('generate writes a module that check loads, and --check notices when it is stale', async () => {
  const { folder, file, dictionary, records } = setUp();
  const out = `${folder}/src/orders.ts`;
  const generate = ['generate', dictionary, '--sample', records, '--out', out];
  expect((await run([...generate, '--check'])).status).toBe(1);
  expect(await run(generate)).toMatchObject({
    status: 0,
    out: '',
    err: expect.stringContaining('note: NAME: made an array') as unknown,
  });
  expect(readFileSync(out, 'utf8')).toContain('export type Orders =');
  file('src/orders.ts', `\ufeff${readFileSync(out, 'utf8').replaceAll('\n', '\r\n')}`);
  expect(await run([...generate, '--check'])).toEqual({ status: 0, out: '', err: '' });
  expect((await run(['generate', dictionary, '--out', out, '--check'])).status).toBe(1);
  expect((await run(['check', records, '--schema', out])).out).toMatch(
    /^qty: unreadable.*Checked 2 records: 1 with issues/s,
  );
});

test('generate reads an include', async () => {
  const { out, err } = await run([
    'generate',
    setUp().file('I_F.CUSTOMER', '\ufeff* c\r\n\r\nequ C.NAME to 1,\r\n C.TOWN TO 2, BAD'),
  ]);
  expect([out, err]).toEqual([
    expect.stringMatching(/const customer .*name: .*town: /s),
    expect.stringContaining('"BAD" on line 4'),
  ]);
});

test('check counts by field and code, for people and for machines', async () => {
  const { dictionary, records } = setUp();
  expect(await run(['check', records, '--dictionary', dictionary])).toEqual({
    status: 1,
    err: '',
    out: `qty: unreadable, 2 times in 1 record
  b<2,1>  Field 'qty.0' is not stored as a number (found "?").

name: unexpected_multivalue, 1 time in 1 record
  b<1>  Field 'name' holds several values where one is declared (found "x]y").

Checked 2 records: 1 with issues.
`,
  });
  const many = Buffer.from(`${jsonLines({ 1: '^?', 2: '^?', 3: '^?', 4: '^?', 5: '' })}oops`);
  expect(JSON.parse((await run(['check', '-', '--dictionary', dictionary, '--json'], [many])).out)).toMatchObject({
    records: 5,
    recordsWithIssues: 4,
    rejected: 1,
    findings: [
      {
        field: 'qty',
        code: 'unreadable',
        count: 4,
        records: 4,
        examples: [{ id: '1', position: '2.1' }, { id: '2' }, { id: '3' }],
      },
    ],
  });
  expect(await run(['check', '-', '--dictionary', dictionary])).toEqual({
    status: 0,
    out: 'warning: no_records: The input has no records, so nothing was checked.\n\nChecked 0 records: no issues, 1 warning.\n',
    err: '',
  });
});

describe('files as people save them', () => {
  const utf16 = Buffer.from(`\ufeff${recordsText.replaceAll('\n', '\r\n')}`, 'utf16le');

  test.each<[string, string | Buffer, ...string[]]>([
    ['clean', recordsText],
    ['a byte-order mark', `\ufeff${recordsText}`],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['UTF-16 with no mark', utf16.subarray(2)],
    ['CR', recordsText.replaceAll('\n', '\r')],
    ['blank lines and spaces', recordsText.replaceAll('\n', ' \r\n\n\t ')],
    ['no last line feed', recordsText.trim()],
    ['Unicode marks', recordsText.replaceAll('\xfe', '\uf8fe').replaceAll('\xfd', '\\uf8fd')],
    ['saved as Latin-1', Buffer.from(recordsText, 'latin1'), '--encoding', 'Latin1'],
    ['a character for each UTF-8 byte', recordsText.replace('é', '\xc3\xa9'), '--encoding', 'utf-8'],
  ])('%s, whole or a byte at a time', async (_, content, ...more) => {
    const bytes = Buffer.from(content);
    const { decode } = setUp();
    for (const chunks of [[bytes], Array.from(bytes, (byte) => Buffer.of(byte))]) {
      expect(await decode(chunks, ...more)).toMatchObject({
        status: 1,
        out: decoded,
        err: expect.stringMatching(/^b<1> {2}unexpected_multivalue: .*\n.*\n.*\n$/) as unknown,
      });
    }
  });

  test('directory files, with lower-case codes and stray spaces', async () => {
    const { folder, file } = setUp();
    file('DICT/NAME', '\ufeffd \r\n 1\r\n\r\nName\r\n\r\ns\r\n');
    file('DICT/QTY', Buffer.from('\ufeffD\n2\n md1\n\n\nm', 'utf16le'));
    file('DATA/a', Buffer.from('Caf\xe9\r\n15\xfd20\r\n', 'latin1'));
    file('DATA/b', Buffer.from('x\xfdy\n?\xfd!', 'latin1'));
    file('DATA/.hidden', 'x');
    const args = ['decode', `${folder}/DATA`, '--dictionary', `${folder}/DICT`];
    expect((await run([...args, '--encoding', 'windows-1252'])).out).toBe(decoded);
    file('DATA/c%Sd', 'ok\n');
    file('DATA/sub/x', '');
    expect(await run(args)).toMatchObject({
      out: expect.stringContaining('"_id":"c/d"') as unknown,
      err: expect.stringMatching(/sub: skipped, because it is not a file.*a<1> {2}invalid_encoding/s) as unknown,
    });
  });

  test('an item saved with CR and in a code page is read, with a note', async () => {
    const { folder, file } = setUp();
    file('DICT/PRICE', Buffer.from('D\r1\rMD2\rCaf\xe9\r', 'latin1'));
    expect((await run(['generate', `${folder}/DICT`])).err).toContain(
      'PRICE: its heading has bytes that are not UTF-8',
    );
    expect((await run(['generate', `${folder}/DICT`, '--encoding', 'latin1'])).out).toMatch(/Café.*dbDecimals: 2/s);
  });

  test('a mark that normalisation may have split is not read as text', async () => {
    const input = [Buffer.from(jsonLines({ 1: 'a]b' }).normalize('NFD'))];
    const { decode } = setUp();
    expect(await decode(input)).toMatchObject({
      status: 1,
      out: '',
      err: expect.stringContaining('normalisation') as unknown,
    });
    expect((await decode(input, '--delimiters', 'latin1')).status).toBe(0);
  });

  test('a bad line is named, and hides nothing', async () => {
    const lines = [
      '{"_id":"1",',
      '[]',
      '',
      '{"record":""}',
      '{"_id":"1"}',
      '{"_id":"1","record":"\xe9"}',
      '{"_id":7,"record":"ok"}',
    ];
    const { status, out, err } = await setUp().decode([Buffer.from(lines.join('\r\n'), 'latin1')]);
    expect([status, out]).toEqual([1, '{"_id":"7","name":"ok","qty":[]}\n']);
    expect(err.match(/^standard input:\d+/gm)).toEqual([1, 2, 4, 5, 6].map((line) => `standard input:${line}`));
    expect(err).toContain('name the encoding with --encoding');
  });

  test('a record with no mark takes the marks of its file, and þ among Unicode marks is not guessed at', async () => {
    const { decode } = setUp();
    const input = [
      '{"_id":"1","record":"Müller"}\n',
      '{"_id":"2","record":"a\\uf8fe5"}\n',
      '{"_id":"3","record":"þór"}\n',
    ].map((line) => Buffer.from(line));
    expect(await decode(input)).toMatchObject({
      status: 1,
      out: expect.stringContaining('Müller') as unknown,
      err: expect.stringMatching(/^standard input:3: .*--delimiters/) as unknown,
    });
    expect(await decode(input, '--delimiters', 'unicode')).toMatchObject({
      status: 0,
      out: expect.stringContaining('þór') as unknown,
    });
  });

  test.each([
    [0, ''],
    [1, 'standard input:1: skipped, because it is longer than the limit of 64 MiB.\n'],
  ])('a line %i over 64 MiB', async (over, err) => {
    const line = Buffer.alloc(64 * 1024 * 1024 + over, ' ');
    line.write('{"_id":"1","record":""}');
    const result = await setUp().decode([
      line.subarray(0, 1e6),
      line.subarray(1e6),
      Buffer.from('\n{"_id":"2","record":""}'),
    ]);
    expect([result.err, result.out.trim().split('\n').length]).toEqual([err, 2 - over]);
  });

  test('any bytes give the same lines however they arrive, each decoded or named', async () => {
    const { decode } = setUp();
    const piece = fc.constantFrom(
      '{"_id":"1","record":"a\xc3\xbe5"}',
      '\n',
      '\n',
      '\r',
      '\r\n',
      ' ',
      '{"__proto__":1}',
      '\xef\xbb\xbf',
      '\xff\xfe',
      '\0',
      '\xc3',
      '"',
    );
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 12 }), fc.nat(), async (pieces, cut) => {
        const bytes = Buffer.from(pieces.join(''), 'latin1');
        const at = cut % (bytes.length + 1);
        const whole = await decode([bytes]);
        expect(await decode([bytes.subarray(0, at), bytes.subarray(at)])).toEqual(whole);
        if (whole.status === 2) expect(whole.err).toMatch(/^mvschema: standard input is [^\n]+\n$/);
        else {
          expect(whole.status).toBe(Number(whole.err !== ''));
          expect(whole.err.replace(/^standard input:\d+: skipped.*\n/gm, '')).toBe('');
        }
      }),
      runs(200),
    );
  });
});

test('--schema takes JavaScript of either kind, checks ids, and asks which of several', async () => {
  const { file, records } = setUp();
  const schema = "new Schema({ name: [{ type: 'string', path: 1 }] }, { idMatch: /a/ })";
  const check = (module: string, ...more: string[]) => run(['check', records, '--schema', module, ...more]);
  const several = file(
    'several.mjs',
    `import { Schema } from 'mvschema'; export const a = ${schema}, b = new Schema({});`,
  );
  const modules = [
    file('one.cjs', `const { Schema } = require('mvschema'); module.exports = ${schema};`),
    file('named.cjs', `const { Schema } = require('mvschema'); exports.a = ${schema};`),
    file('one.js', `import { Schema } from 'mvschema'; export default ${schema};`),
  ];
  for (const module of modules) expect((await check(module)).out).toContain('_id: id_no_match');
  expect(await check(several)).toMatchObject({
    status: 2,
    err: expect.stringContaining('a, b. Choose one with --export') as unknown,
  });
  expect((await check(several, '--export', 'b')).status).toBe(0);
  expect((await check(file('broken.ts', 'export const = ;'))).err).toContain('broken.ts could not be loaded');
  expect((await check(file('none.ts', 'export const a = 1;'))).err).toContain('exports no schema');
});

test.each([
  [[], 'Name a command'],
  [['audit'], "'audit' is not a command"],
  [['check'], 'Give one <records>'],
  [['check', '-'], 'either --schema or --dictionary'],
  [['check', '-', '--jsno'], "Unknown option '--jsno'. This command takes --schema, "],
  [['check', '-', '-x'], "Unknown option '-x'"],
  [['check', '-', '--schema'], '--schema needs a value'],
  [['check', '-', '--schema', '--json'], '--schema needs a value'],
  [['check', '-', '--json=yes'], '--json takes no value'],
  [['check', '-', '--schema', 'a.ts', '--sample', 'b'], '--sample goes with --dictionary'],
  [['generate', 'src', '--all'], '--all needs --out'],
  [['generate', 'src', '--all', '--out', 'a', '--name', 'b'], 'do not go with --all'],
  [['generate', 'package.json', '--all', '--out', 'a'], 'must be a folder'],
  [['generate', 'no-such-file'], 'no-such-file does not exist'],
  [['generate', '-', '--check'], '--check needs --out'],
  [['generate', '-'], 'maps no attribute'],
  [['generate', 'a', '--out', './a'], 'would overwrite'],
  [['generate', '-', '--sample', '-'], 'Only one input'],
  [['generate', '-', '--encoding', 'ebcdic'], '--encoding must be one of'],
  [['generate', '-', '--encoding', 'shift_jis'], '--encoding must be one of'],
  [['check', 'A', '--store', 'a.ts', '--encoding', 'latin1'], 'do not go with --store'],
  [['diff', 'a'], 'Give <old> and <new>'],
  [['diff', '-', 'a', '--records', '-'], 'Only one input'],
  [['diff', 'a', 'b', '--fail-on', 'all'], '--fail-on must be one of data, code, safe'],
  [['snapshot', 'a.ts', '--check'], '--check needs --out'],
  [['snapshot', 'a.ts', '--out', './a.ts'], 'would overwrite'],
])('%j cannot run', async (args, message) => {
  expect(await run(args)).toEqual({ status: 2, out: '', err: expect.stringContaining(message) as unknown });
});

test.each([[[]], [['generate']], [['check']], [['decode']], [['snapshot']], [['diff']]])(
  '%j has help with an example',
  async (command) => {
    expect(await run([...command, '--help'])).toEqual({
      status: 0,
      out: expect.stringMatching(/^Usage: .*Example:\n {2}mvschema /s) as unknown,
      err: '',
    });
  },
);

test('a terminal gets progress, and never a stored control character', async () => {
  const { out, err } = await run(
    ['check', '-', '--dictionary', setUp().dictionary],
    [Buffer.from(jsonLines({ '\x1b[2J': '^\x9b2J' }))],
    true,
  );
  expect(err.split('\n')).toEqual([expect.stringMatching(/^note: \P{Cc}*$/u), '\r1 record…\r\x1b[K']);
  expect(out).toContain(String.raw`\u001b[2J<2,1>  Field 'qty.0' is not stored as a number (found "\u009b2J")`);
});

test.skipIf(lacksShell)('the program stops quietly on a closed pipe', () => {
  const { file, dictionary } = setUp();
  const records = file('many.jsonl', jsonLines({ a: 'x' }).repeat(100_000));
  const { stdout, stderr, status } = spawnSync(
    'bash',
    [
      '-o',
      'pipefail',
      '-c',
      '"$0" dist/esm/bin.js decode "$1" --dictionary "$2" | head -n 1',
      process.execPath,
      records,
      dictionary,
    ],
    { encoding: 'utf8' },
  );
  expect([stdout, stderr, status]).toEqual(['{"_id":"a","name":"x","qty":[]}\n', '', 0]);
  expect(execFileSync(process.execPath, ['dist/esm/bin.js', '--version'], { encoding: 'utf8' })).toMatch(
    /^\d+\.\d+\.\d+/,
  );
});
