import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonLines, run, workspace } from './run.js';

const dictionary = jsonLines({ F1: 'D^1^^Name^^S' });
const records = jsonLines({ 1: 'a^b' });

test('--all writes a module for each dictionary, with the records beside it as its sample', async () => {
  const { folder, file } = workspace();
  const files = {
    'ORDERS.dict.jsonl': dictionary,
    'ORDERS.jsonl': records,
    'ORDERS/DATA.30': '',
    'D_STOCK/F1': 'D\n1\n',
    'STOCK/1': 'a\nb\n',
    'PARTS]D/F1': 'D\n1\n',
    'I_F.BOX': 'EQU NAME TO 1',
    'BOX.xml': '<row id="1"><c2>b</c2></row>',
    'LOST.jsonl': records,
  };
  for (const [name, content] of Object.entries(files)) file(name, content);
  const out = `${folder}/out`;
  const all = ['generate', folder, '--all', '--out', `${folder}/out`];
  const { status, err } = await run(all);
  expect([status, readdirSync(out)]).toEqual([0, ['BOX.ts', 'ORDERS.ts', 'PARTS.ts', 'STOCK.ts']]);
  expect(err).toMatch(
    /note: STOCK: attribute2: added.*no dictionary for .*LOST.jsonl.*Wrote 4 modules .* 3 of them with a sample/s,
  );
  expect(readFileSync(`${out}/BOX.ts`, 'utf8')).toMatch(/const box .*attribute2/s);
  expect(await run([...all, '--check'])).toEqual({ status: 0, out: '', err: '' });
  expect(await run([...all, '--check', '--guess'])).toMatchObject({
    status: 1,
    err: expect.stringMatching(/^[^\n]*ORDERS.ts is stale[^\n]*\n$/) as unknown,
  });
});

test('--all goes on past what it cannot import, and names each cause once', async () => {
  const { folder, file } = workspace();
  for (const name of ['D_A/DATA.30', 'D_B/DATA.30']) file(`in/${name}`, '');
  for (const name of ['C.dict', 'D_C', 'E F.dict']) file(`in/${name}`, dictionary);
  const { status, err } = await run(['generate', `${folder}/in`, '--all', '--out', `${folder}/out`]);
  expect([status, readdirSync(`${folder}/out`)]).toEqual([1, ['E_F.ts']]);
  expect(err.match(/^No module for .*?:/gm)).toEqual(['No module for C:', 'No module for A, B:']);
});

test('--all takes a folder of nothing but dictionaries, and a folder of samples', async () => {
  const { folder, file } = workspace();
  file('in/ORDERS.jsonl', dictionary);
  file('data/ORDERS.jsonl', records);
  await run(['generate', `${folder}/in`, '--all', '--sample', `${folder}/data`, '--out', `${folder}/out`]);
  expect(readFileSync(`${folder}/out/ORDERS.ts`, 'utf8')).toContain('attribute2');
});

test('--layout chooses, and a bad byte in a comment loses no field', async () => {
  const { file } = workspace();
  const include = file(
    'BOX.H',
    Buffer.from('$define B.NAME 1 ;* Caf\xe9 \x80\n$define B.SIZE 2\n$define L.TINT 1\n$define L.COST 2', 'latin1'),
  );
  expect(await run(['generate', include])).toMatchObject({
    status: 2,
    err: expect.stringContaining('B, L. Choose one with --layout') as unknown,
  });
  const { status, out, err } = await run(['generate', include, '--layout', 'B']);
  expect([status, out, err]).toEqual([
    0,
    expect.stringMatching(/Caf\ufffd.*name: .*size: /s),
    expect.stringContaining('Line 1 has bytes'),
  ]);
  expect((await run(['generate', include, '--layout', 'B', '--encoding', 'cp1252'])).out).toContain('/** Café € */');
  expect((await run(['generate', file('d', dictionary), '--layout', 'B'])).err).toContain('--layout is for an include');
});

test('a T24 table is read, and named after its file', async () => {
  const table = workspace().file(
    'Box.table',
    'public table Box {\r\n t24: BOX\r\n fields:{\r\n Name(NAME)=1\r\n }\r\n}',
  );
  expect((await run(['generate', table])).out).toMatch(/const box .*name: \{ type: 'string', path: 1/s);
});

test("the dictionary's name tells a lookup into its own file", async () => {
  const { file } = workspace();
  const items = jsonLines({ NAME: 'A^1', CITY: 'A^0^^^^^^TSHOPS;X2;;3' });
  const hasPath = async (...args: string[]): Promise<boolean> =>
    (await run(['generate', '--guess', ...args])).out.includes("path: '3.2'");
  const other = file('D_STAFF', items);
  expect([
    await hasPath(file('SHOPS]D', items)),
    await hasPath(other),
    await hasPath(other, '--name', 'shops'),
  ]).toEqual([true, false, true]);
});

test('a sample makes up for a dictionary of nothing but the id, and an empty one is noted', async () => {
  const { file } = workspace();
  expect(
    (await run(['generate', file('a', jsonLines({ '@ID': 'D^0' })), '--sample', file('b', records)])).out,
  ).toContain('attribute2');
  expect((await run(['generate', file('c', dictionary), '--sample', file('d', '')])).err).toContain(
    'The sample has no records',
  );
});
