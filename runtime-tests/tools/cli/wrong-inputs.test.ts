import { expect, test } from 'vitest';
import { times } from '../dictionary/items.js';
import { jsonLines, run, workspace } from './run.js';

const dictionary = jsonLines({ A: 'D^1^^^^S' });
const decode = (input: string | Buffer[], ...flags: string[]) =>
  run(
    ['decode', '-', '--dictionary', workspace().file('d', dictionary), ...flags],
    typeof input === 'string' ? [Buffer.from(input)] : input,
  );
const generate = (input: string) => run(['generate', '-'], [Buffer.from(input)]);

test.each(['<c1>B', '<c1>B</c1>\n', '<c1 m="', '<c1>B</c1></ro'])(
  'rows cut after %j are each counted, and the next is read',
  async (cut) => {
    const xml = `<row id="1">${cut}<row id="2">${cut}<row id="3"><c1><![CDATA[<row >]]></c1></row>`;
    const { status, out, err } = await decode(xml);
    expect([status, out, err.match(/skipped/g)?.length]).toEqual([1, '{"_id":"3","a":"<row >"}\n', 2]);
    expect(await decode(Array.from(xml, (letter) => Buffer.from(letter)))).toEqual({ status, out, err });
  },
);

test('control characters get one note with the encoding that mends them', async () => {
  const records = jsonLines({ 1: 'O\x92Neil', 2: '\x93' });
  const { status, err } = await decode(records);
  expect(status).toBe(0);
  expect(err).toMatch(/^note: .*record "1".*Try --encoding windows-1252\.\n$/);
  expect(await decode(records, '--encoding', 'windows-1252')).toMatchObject({
    err: '',
    out: expect.stringContaining('O’Neil') as string,
  });
  expect((await decode(jsonLines({ 1: '\xd0\x9f' }))).err).toContain('--encoding utf-8');
});

test.each([
  ['records', jsonLines({ ...(times(20, 'Bo^x') as object), 99: 'Ann^5' }), /seems to hold records/],
  ['marks saved as UTF-8', jsonLines({ A: 'DÃ¾1' }), /export is suspect\. Marks seem to have been saved as UTF-8/],
  ['a spool', 'RECID XMLRECORD\n1  <row id="1"></row>\n', /Select XMLRECORD alone/],
  ['CSV', '1,"<row id=""1""></row>"\n', /Select XMLRECORD alone/],
])('%s as a dictionary: one message', async (_, input, message) => {
  const { status, err } = await generate(input);
  expect([status, err.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});

test.each([
  ['EQU CUS.A TO 1, CUS.B TO 2', /without CUS\. in front\.\n/],
  ['$IFDEF X\nEQU A TO 1\n$ELSE\nEQU B TO 2\n$ENDIF', /"\$ELSE" on line 3: .*every branch was read/],
  ['EQU A TO 1\n$INCLUDE BP MORE', /line 2: not followed/],
  [jsonLines({ A: 'D^1^^OneÃ½Two' }), /dictionary's export is suspect/],
])('%j gets a note', async (input, note) => {
  expect(await generate(input)).toMatchObject({ status: 0, err: expect.stringMatching(note) as string });
});

test('part of an attribute in a table does not map all of it', async () => {
  const { out, err } = await generate('table Box { fields: {\nA(BOX.A)=1\nZ(BOX.Z)=5.1\n} }');
  expect(out).not.toContain('path: 5');
  expect(err).toContain("the path '5.1'");
});

test('marks in the cells of nested arrays are not blamed on UTF-8', async () => {
  const { out } = await run(
    ['check', '-', '--dictionary', workspace().file('d', dictionary)],
    [Buffer.from('{"_id":"1","record":["1ý2"]}')],
  );
  expect(out).toMatch(/suspect_export: Cells seem to hold marks/);
});

test('of two values for an option, the last is used, with a note', async () => {
  const { status, out, err } = await run([
    'generate',
    workspace().file('d', dictionary),
    '--name',
    'first',
    '--name',
    'second',
  ]);
  expect([status, out, err]).toEqual([
    0,
    expect.stringContaining('const second'),
    expect.stringContaining('--name is given more than once'),
  ]);
});

test('a folder of dictionaries needs --all, which notes the modules that are left over', async () => {
  const { folder, file } = workspace();
  file('in/A.dict.jsonl', dictionary);
  file('out/OLD.ts', (await generate(dictionary)).out);
  file('out/mine.ts', 'export {};\n');
  expect((await run(['generate', `${folder}/in`])).err).toMatch(/^.*folder of dictionaries.*--all.*\n$/);
  expect((await run(['generate', `${folder}/in`, '--all', '--out', `${folder}/out`])).err).toMatch(
    /^note: OLD\.ts in /,
  );
});
