import { existsSync, linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { number, text } from '../../support/records.js';
import { lacksLinks } from '../../support/platform.js';
import { jsonLines, moduleOf, run, workspace } from './run.js';

const scaled = (dbDecimals: number) => ({ price: { ...number(1), dbDecimals } });
const encrypted = `import { Schema } from 'mvschema';
export default new Schema({ card: { type: 'string', path: 1, encrypted: true, maxLength: 4 } }, {
  encrypt: (plain) => Buffer.from(plain).toString('hex'), decrypt: (hex) => Buffer.from(hex, 'hex').toString() });`;

function setUp(old: object = scaled(2), now: object | string = scaled(3)) {
  const { folder, file } = workspace();
  const modules = [
    file('old.ts', moduleOf({ old })),
    file('new.ts', typeof now === 'string' ? now : moduleOf({ now })),
  ];
  const out = `${folder}/out.jsonl`;
  return {
    folder,
    file,
    out,
    written: () => readFileSync(out, 'utf8'),
    migrate: (...more: string[]) => run(['migrate', ...modules, ...more]),
  };
}

test('the report counts what changes in each field, and names each record that is refused', async () => {
  const { file, migrate } = setUp(
    { ...scaled(2), name: text(2), gone: text(3) },
    { ...scaled(1), name: text(4), note: text(5) },
  );
  const records = file('in.jsonl', jsonLines({ 1: '10^a', 2: '20', 3: '30', 4: '40', 5: 'TBA', 6: '15', 7: '^b^^x' }));
  expect(await migrate(records)).toEqual({
    status: 1,
    err: '',
    out: `refused: 6<1>  too_precise: Field 'price' would not read the same in its new form.
refused: 7<4>  conflict: Field 'name' would move to a place that holds other data.
price: dbDecimals 2 to 1. It changes in 4 records, such as 1, 2, 3.
  A cell that can't be read keeps its text, whatever the new form or cipher, in 1 record: 5.
name: path 2 to 4. It changes in 1 record: 1.
note: gone: only in the old schema. What is stored there stays.
note: note: only in the new schema. Nothing is moved there.
note: BASIC programs, dictionaries and indexes that use these fields must change together with the data.
Tried 7 records: 4 would change, 2 refused. Nothing was written.
`,
  });
  expect(JSON.parse((await migrate(records, '--json')).out)).toMatchObject({
    refused: [{ id: '6', issues: [{ code: 'too_precise', position: '1' }] }, { id: '7' }],
    fields: [{ field: 'price', records: 4, ids: ['1', '2', '3'], unreadable: { records: 1 } }, { field: 'name' }],
    records: 7,
    due: 4,
    action: 'none',
  });
});

test('a new rule for ids refuses a record', async () => {
  const { file, migrate } = setUp(
    {},
    "import { Schema } from 'mvschema'; export default new Schema({}, { idMatch: /^\\d$/ });",
  );
  expect((await migrate(file('in.jsonl', jsonLines({ 1: '', x: '' })))).out).toMatch(
    /^refused: x {2}id_no_match.*\nTried/,
  );
});

test('--out gets every record, or is not touched', async () => {
  const { folder, file, migrate, out, written } = setUp();
  const good = jsonLines({ 1: '1250^é\x80]|^^', 2: '' });
  const expected = jsonLines({ 1: '12500^é\x80]|^^', 2: '' });
  expect((await migrate(file('in.jsonl', good), '--out', out)).out).toContain('Wrote 2 records: 1 changed.');
  expect(written()).toBe(expected);
  for (const bad of ['{"_id":\n', jsonLines({ 3: '999999999999999' })])
    expect(await migrate(file('in.jsonl', jsonLines({ 4: '1' }) + bad), '--out', out)).toMatchObject({
      status: 1,
      out: expect.stringContaining('Nothing was written') as unknown,
    });
  expect([written(), readdirSync(folder).sort()]).toEqual([expected, ['in.jsonl', 'new.ts', 'old.ts', 'out.jsonl']]);
});

test('with --encoding the output has a character for each byte, text or not', async () => {
  const { file, migrate, out, written } = setUp();
  const rest = '^\xc3\xa9]\xe9]\xfb]\xef\xa3\xbb]\xef\xa3\xbe]\x80';
  const encoded = ['--out', out, '--encoding', 'utf-8'];
  await migrate(file('in.jsonl', jsonLines({ '\xc3\xb8': `1${rest}` })), ...encoded);
  expect(written()).toBe(jsonLines({ '\xc3\xb8': `10${rest}` }));
  expect((await migrate(file('in.jsonl', jsonLines({ '\xe9': '1' })), ...encoded)).out).toContain(
    'has an id that is not text',
  );
});

test('a directory file keeps the bytes that are not text', async () => {
  const { folder, file, migrate, out, written } = setUp();
  file('F/1', Buffer.from('1\n\xc3\xa9\xfd\xe9\n', 'latin1'));
  await migrate(`${folder}/F`, '--out', out);
  expect(JSON.parse(written())).toEqual({ _id: '1', record: '10\uf8feé\uf8fd\udce9' });
});

test('a cipher gets text, and the report shows none of it', async () => {
  const { file, migrate, out, written } = setUp({ card: text(1) }, encrypted);
  const records = file('in.jsonl', jsonLines({ 1: '\xc3\xa9' }));
  expect((await migrate(records)).err).toContain('give --encoding');
  expect((await migrate(records, '--out', out, '--encoding', 'utf-8')).out).toMatch(
    /card: a journal holds .* the plaintext/,
  );
  expect(written()).toBe(jsonLines({ 1: 'c3a9' }));
  const refused = await migrate(file('in.jsonl', jsonLines({ 1: '41119', 2: '4111' })), '--json');
  expect([refused.status, /4111/.test(refused.out + refused.err)]).toEqual([1, false]);
});

test.skipIf(lacksLinks)('--out is never an input, by any name', async () => {
  const { folder, file, migrate } = setUp();
  const records = file('in.jsonl', jsonLines({ 1: '1' }));
  symlinkSync(records, `${folder}/soft`);
  linkSync(records, `${folder}/hard`);
  file('F/1', '1\n');
  const tries = [...['in.jsonl', 'soft', 'hard', 'old.ts'].map((out) => [records, out]), [`${folder}/F`, 'F/new/out']];
  for (const [input = '', out = ''] of tries)
    expect(await migrate(input, '--out', `${folder}/${out}`)).toMatchObject({
      status: 2,
      err: expect.stringContaining('would write over the input') as unknown,
    });
  expect([readFileSync(records, 'utf8'), existsSync(`${folder}/F/new`)]).toEqual([jsonLines({ 1: '1' }), false]);
  expect((await migrate(records, '--out', folder)).err).toContain('must be a plain file');
  expect((await migrate(records, '--write')).err).toContain('--write goes with --store');
});

test('standard input is read, with progress on a terminal', async () => {
  const { folder } = setUp();
  const { out, err } = await run(
    ['migrate', `${folder}/old.ts`, `${folder}/new.ts`, '-'],
    [Buffer.from(jsonLines({ 1: '1' }))],
    true,
  );
  expect([out, err]).toEqual([expect.stringContaining('1 would change'), expect.stringContaining('1 record…')]);
});

test('a directory file with Unicode marks is converted', async () => {
  const { folder, file, migrate, out, written } = setUp({ all: [scaled(2)] }, { all: [scaled(3)] });
  file('F/1', '1\uf8fd2\né\uf8fcü\uf8fb\n');
  await migrate(`${folder}/F`, '--out', out);
  expect(JSON.parse(written())).toEqual({ _id: '1', record: '10\uf8fd20\uf8feé\uf8fcü\uf8fb' });
});

test('an XMLRECORD that is no row is not a record', async () => {
  const { file, migrate } = setUp();
  const rows = ['<c1>1</c1></row>', 'PHJvdz4=', '', '<row><c1>1</c1></row>'];
  const lines = rows.map((XMLRECORD) => `${JSON.stringify({ RECID: '1', XMLRECORD })}\n`);
  expect((await migrate(file('in.jsonl', lines.join('')))).out).toContain('1 would change, 3 lines could not be read');
});

test('a line that is skipped is not quoted if it may hold a secret', async () => {
  const { file, migrate } = setUp({ card: text(1) }, encrypted);
  const records = ['<row>SECRET</row>', '<row><c1>&SECRET;</c1></row>', '<row><SECRET/></row>', ['SECRET\uf8fe']];
  const lines = records.map((record) => `${JSON.stringify({ _id: '1', record })}\n`);
  const { err } = await migrate(file('in.jsonl', lines.join('')));
  expect([err.match(/skipped/g)?.length, err.includes('SECRET')]).toEqual([4, false]);
});

test('--out has one kind of marks', async () => {
  const { file, migrate, out, written } = setUp();
  const records = file('in.jsonl', `${jsonLines({ 1: '1^a' })}{"_id":"2","record":["2","b"]}\n`);
  expect((await migrate(records, '--out', out)).out).toMatch(/^refused: 2 .* other marks/);
  expect(existsSync(out)).toBe(false);
  await migrate(records, '--out', out, '--encoding', 'utf-8');
  expect(written()).toBe(jsonLines({ 1: '10^a', 2: '20^b' }));
});
