import { expect, test } from 'vitest';
import { number, text } from '../../support/records.js';
import { jsonLines, moduleOf, run, workspace } from './run.js';

const price = { ...number(2), dbDecimals: 2, dictionary: 'PRICE' };
const part = { name: text(1), price };
const rescaled = { ...part, price: { ...price, dbDecimals: 3 } };

/** Compares two modules, or other texts. `more` are options, of which one that has a line end is a file's text. */
async function diff(old: Record<string, object> | string, now: typeof old, ...more: string[]): ReturnType<typeof run> {
  const { file } = workspace();
  const pathOf = (name: string, side: typeof old): string =>
    typeof side === 'string' ? file(name, side) : file(`${name}.ts`, moduleOf(side));
  const options = more.map((option) => (option.includes('\n') ? file('records', option) : option));
  return run(['diff', pathOf('old', old), pathOf('new', now), ...options]);
}
async function changes(...args: Parameters<typeof diff>): Promise<string[]> {
  const { out } = await diff(...([...args, '--json'] as Parameters<typeof diff>));
  const report = JSON.parse(out) as { changes: { severity: string; schema: string; code: string }[] };
  return report.changes.map(({ severity, schema, code }) => `${severity} ${schema} ${code}`);
}
const refusal = (message: string): object => ({ status: 2, out: '', err: expect.stringContaining(message) as unknown });

test('the log has the worst first, and ends with why it failed and what to do', async () => {
  const { folder, file } = workspace();
  const module = file('s.ts', moduleOf({ box: part, part }));
  const snapshot = `${folder}/s.json`;
  await run(['snapshot', module, '--out', snapshot]);
  file('s.ts', moduleOf({ box: { price, note: text(3) }, part: rescaled }));
  const { status, out } = await run(['diff', snapshot, module]);
  expect([status, out.replaceAll(`${folder}/`, '').split('\n')]).toEqual([
    1,
    [
      "data  part: Field 'price': dbDecimals changed from 2 to 3. A stored 1250 read as 12.5, and would read as 1.25.",
      "code  box: Field 'name' is gone. What is stored stays, but code that uses it would not compile.",
      "safe  box: Field 'note' is new, at 3, and may be left empty.",
      '',
      'Failed: 1 data change can misread, refuse or damage stored records, and 1 code change can break code that uses the schema. If the change is meant, see that the stored records suit it, and then run: mvschema snapshot s.ts --out s.json',
      '',
    ],
  ]);
});

test('a snapshot may come from standard input', async () => {
  const { file } = workspace();
  const { out } = await run(['snapshot', file('a.ts', moduleOf({ part }))]);
  const result = await run(['diff', '-', file('b.ts', moduleOf({ part: rescaled }))], [Buffer.from(out)]);
  expect(result).toMatchObject({ status: 1, out: expect.stringMatching(/^data .*the baseline/s) as unknown });
});

test.each([
  [rescaled, [1, 1, 1]],
  [{ price }, [0, 1, 1]],
  [{ ...part, note: text(3) }, [0, 0, 1]],
  [part, [0, 0, 0]],
])('--fail-on takes in what is worse: %#', async (now, expected) => {
  const levels = [['--fail-on', 'data'], [], ['--fail-on', 'safe']];
  const results = await Promise.all(levels.map((level) => diff({ part }, { part: now }, ...level)));
  expect(results.map(({ status }) => status)).toEqual(expected);
});

test('schemas pair by name, and lone ones whatever their names', async () => {
  expect(await changes({ a: part, b: part }, { b: rescaled, c: part })).toEqual([
    'data b db_decimals_changed',
    'code a schema_removed',
    'safe c schema_added',
  ]);
  expect(await changes({ default: part }, { b: rescaled })).toEqual(['data b db_decimals_changed']);
  expect(await changes({ a: part, b: part }, { a: rescaled, b: part }, '--export', 'b')).toEqual([]);
  expect(await changes({ a: part }, { a: part, b: rescaled }, '--export', 'b')).toEqual(['safe b schema_added']);
  expect(await diff({ a: part }, { a: part }, '--export', 'x')).toEqual(refusal("Neither side has 'x'"));
});

const dictionary = jsonLines({ PRICE: 'D^2^MD2^^9R^S' });
const records = jsonLines({ 1: 'a^100^x', 2: 'b^^5', 3: 'c^200', 4: 'd^300', 5: 'e^400' });

test('a default export that also has a name is one schema', async () => {
  const { folder, file } = workspace();
  const module = (name: string, fields: object): string =>
    file(name, `${moduleOf({ part: fields })}export default part;`);
  await run(['snapshot', module('a.ts', part), '--out', `${folder}/s.json`]);
  for (const old of [`${folder}/s.json`, file('d', dictionary)])
    expect((await run(['diff', old, module('b.ts', rescaled)])).out.match(/^data .*?:/gm)).toEqual(['data  part:']);
});

test('a dictionary or records need one schema', async () => {
  const several = { a: part, b: rescaled };
  expect(await diff(dictionary, several)).toEqual(refusal('Choose one with --export'));
  expect(await diff(several, several, '--records', records)).toEqual(refusal('Choose one with --export'));
  expect(await changes(dictionary, several, '--export', 'a')).toEqual([]);
  expect(await changes(several, dictionary, '--export', 'b')).toEqual(['data b conversion_changed']);
});

test('what is not compared with a dictionary is said, and comparing nothing is an error', async () => {
  expect(await diff(dictionary, { part })).toEqual({
    status: 0,
    out: 'Passed: no changes.\n',
    err: 'note: Not compared, for want of the option dictionary: name.\n',
  });
  expect(await diff(jsonLines({ OTHER: 'D^2' }), { part })).toEqual(refusal('nothing was compared'));
  expect(await diff(records, { part })).toEqual(refusal('nothing was compared'));
  expect(await diff('', { part })).toEqual(refusal('is empty'));
  expect(await diff('EQU PRICE TO 2', { part })).toEqual(refusal('It is an include'));
});

test('between two dictionaries, neither is merely the more cautious', async () => {
  expect(await changes(jsonLines({ PRICE: 'D^2^^^9R^M' }), dictionary)).toEqual([
    'data old conversion_changed',
    'data old depth_changed',
  ]);
});

test('--records counts, and says when a count is only of records with a value', async () => {
  const now = { ...rescaled, name: { ...text(1), foreignKey: { file: 'F', entityName: 'f' } } };
  const { out } = await diff({ part }, { part: now }, '--records', records);
  expect(out.match(/(?<=^ {6}).*/gm)).toEqual([
    'A value is stored there in 5 of 5 records, such as 1, 2, 3. How many of those it affects is not known.',
    'It affects 4 of 5 records, such as 1, 3, 4.',
  ]);
  expect((await diff({ part: rescaled }, dictionary, '--records', records)).out).toContain('It affects 4 of 5 records');
});

test('a new optional field is a data change only if its cells hold data', async () => {
  expect(await changes({ part }, { part: { ...part, note: text(4) } }, '--records', records)).toEqual([
    'safe part field_added',
  ]);
  const { status, out, err } = await diff(
    { part },
    { part: { ...part, n: number(3) } },
    '--records',
    records,
    '--json',
  );
  expect([status, err]).toEqual([1, expect.stringMatching(/^Failed: 1 data change/)]);
  expect(JSON.parse(out)).toMatchObject({
    changes: [{ severity: 'data', field: 'n', records: { counted: 'affected', count: 2, total: 5, ids: ['1', '2'] } }],
  });
});

test('records that are missing or cannot be read are no pass', async () => {
  expect(await diff({ part }, { part }, '--records', '\n')).toEqual(refusal('has no records'));
  expect(await diff({ part }, { part }, '--records', `${records}{"_id":\n`)).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^Failed: 1 line of the input could not be read/) as unknown,
  });
});

test('a doubt about the positions of a routine is shown by each command that reads one', async () => {
  const { file } = workspace();
  const routine = file('BOX.FIELDS.b', 'CALL MY.COMMON\nCALL Table.addField("NAME", T24_String, "", "")\n');
  const module = file('s.ts', moduleOf({ box: { name: text(1) } }));
  const records = file('r', jsonLines({ 1: 'a' }));
  for (const args of [
    ['diff', module, routine],
    ['diff', routine, module, '--json'],
    ['check', records, '--dictionary', routine],
    ['decode', records, '--dictionary', routine],
  ])
    expect((await run(args)).err).toContain('"CALL MY.COMMON" on line 1: not followed');
});
