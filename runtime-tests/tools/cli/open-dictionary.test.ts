import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csv, expectedModule, listings, qm } from '../dictionary/listing/listings.js';
import { jsonLines, run, workspace } from './run.js';

const generate = (input: Buffer, ...options: string[]): ReturnType<typeof run> =>
  run(['generate', '-', '--name', 'orders', '--guess', ...options], [input]);

test.each(Object.entries(listings))('generate reads the %s listing, in UTF-8 or UTF-16', async (_, listing) => {
  for (const input of [Buffer.from(listing), Buffer.from(`\ufeff${listing}`, 'utf16le')])
    expect(await generate(input)).toMatchObject({ status: 0, out: expectedModule });
});

test('decode, check and --all take a listing as the dictionary', async () => {
  const { folder, file } = workspace();
  const dictionary = file('in/ORDERS.dict.txt', qm);
  const records = file('ORDERS.jsonl', jsonLines({ 1: '19864^A^150000' }));
  expect((await run(['decode', records, '--dictionary', dictionary])).out).toContain('"priceBeforeDiscount":1.5');
  expect((await run(['check', records, '--dictionary', dictionary])).status).toBe(0);
  await run(['generate', `${folder}/in`, '--all', '--guess', '--out', `${folder}/out`]);
  expect(readFileSync(`${folder}/out/ORDERS.ts`, 'utf8')).toBe(expectedModule);
});

test('a refusal names the input and the line', async () => {
  expect(await generate(Buffer.from(qm.replace('7 record', '8 record')))).toEqual({
    status: 2,
    out: '',
    err: expect.stringMatching(/^mvschema: standard input: Line 20 of the listing: it counts 8 items/) as unknown,
  });
});

test('bytes that are not UTF-8 need their encoding, and value marks need none', async () => {
  const latin1 = Buffer.from(csv.replace('Product', 'Größe'), 'latin1');
  expect((await generate(latin1)).err).toMatch(/Line 4 .*Name its encoding/);
  expect((await generate(latin1, '--encoding', 'windows-1252')).out).toContain('/** Größe */');
  const marked = Buffer.from(csv.replace('before discount', 'before\xfddiscount'), 'latin1');
  expect((await generate(marked)).out).toBe(expectedModule);
});

test('a letter that the column cut in two is put together', async () => {
  const cut = qm.replace('Price before', 'Preis ohne \xc3').replace(' discount', '\x9cbersee  ');
  expect((await generate(Buffer.from(cut, 'latin1'))).out).toContain('/** Preis ohne Übersee */');
});

test('a listing is not taken for records, nor an include that quotes one for a listing', async () => {
  const { file } = workspace();
  const listing = file('orders.txt', qm);
  expect((await run(['decode', listing, '--dictionary', listing])).err).toContain('a listed dictionary, not records');
  const include = `${qm.replace(/^/gm, '*')}\nEQU COLOUR TO 1\n`;
  expect((await generate(Buffer.from(include))).out).toContain('colour: {');
});

test('diff takes a listing on either side', async () => {
  const { file } = workspace();
  const before = file('before.txt', qm);
  expect((await run(['diff', before, file('same.csv', csv)])).status).toBe(0);
  const { status, out } = await run(['diff', before, file('moved.csv', csv.replace('D,1,', 'D,9,'))]);
  expect([status, out]).toEqual([1, expect.stringContaining('ordered')]);
});

test('the extension of a CSV is no part of the name of its module', async () => {
  const { folder, file } = workspace();
  expect((await run(['generate', file('in/ORDERS.dict.csv', csv), '--guess'])).out).toBe(expectedModule);
  await run(['generate', `${folder}/in`, '--all', '--guess', '--out', `${folder}/out`]);
  expect(readFileSync(`${folder}/out/ORDERS.ts`, 'utf8')).toBe(expectedModule);
});
