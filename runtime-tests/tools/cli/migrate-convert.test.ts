import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { migrating, outcome, priceModule } from './migrating.js';
import { jsonLines, run } from './run.js';

const old = { a: '1^x', b: '2', c: '3' };
const doubled = { a: '20^x', b: '40', c: '60' };
const times = (factor: number): string =>
  `const factor = ${factor};\nexport default { price: (old: number) => old * factor };\n`;
const refusal = (message: string): object => ({ status: 2, err: expect.stringContaining(message) as unknown });

test('it tries, converts once, resumes and undoes', async () => {
  const { file, command, write, stopAt, contents } = migrating(old);
  const convert = ['--convert', file('convert.ts', times(2))];
  expect((await run([...command(), ...convert])).out).toContain(
    'price: dbDecimals 2 to 3, computed by convert. It changes in 3 records: a, b, c.',
  );
  expect(await contents()).toEqual(old);
  await stopAt('b', true, ...convert);
  expect([await write(...convert), await write(...convert), await contents()]).toEqual([
    outcome(0, 1, [], ['b landed']),
    outcome(0, 0),
    doubled,
  ]);
  expect([await write('--undo', ...convert), await contents()]).toEqual([outcome(0, 3), old]);
});

test('a function that throws for one record keeps all from being written', async () => {
  const { file, write, contents, journal } = migrating(old);
  const convert = file('convert.ts', "export default { price(old) { if (old > 0.02) throw 'no'; return 1; } };");
  expect([await write('--convert', convert), await contents(), existsSync(journal)]).toEqual([
    outcome(1, 0),
    old,
    false,
  ]);
});

test('a journal is refused for another convert, but an undo needs none', async () => {
  const { file, write, stopAt, contents, journal } = migrating(old);
  await stopAt('b', false, '--convert', file('convert.ts', times(2)));
  expect(JSON.parse(readFileSync(journal, 'utf8').split('\n')[0] ?? '')).toMatchObject({
    format: 2,
    convert: { fields: ['price'], hash: '5dc7654c98cb6b82d82c2e6060aed0ee' },
  });
  const other = ['--convert', file('convert.ts', times(3))];
  expect([await write(...other), await write('--undo', ...other), await write()]).toEqual([
    refusal('another convert module'),
    refusal('run --undo without --convert'),
    refusal('was written with --convert'),
  ]);
  const copy = file('elsewhere/copy.ts', times(2).replaceAll('\n', '\r\n'));
  expect([(await write('--convert', copy)).status, await contents()]).toEqual([0, doubled]);
  expect([await write('--undo'), await contents()]).toEqual([outcome(0, 3), old]);
});

test('a journal that was begun without convert is refused with one', async () => {
  const { file, write, stopAt } = migrating(old);
  await stopAt('b', false);
  expect(await write('--convert', file('convert.ts', times(2)))).toEqual(refusal('without --convert'));
});

test.each([
  ['convert.cjs', 'module.exports = { price: () => 1 };'],
  ['convert.cjs', 'exports.default = { price: () => 1 };'],
  ['convert.mjs', 'export default { price: () => 1 };'],
])('%s may be: %s', async (name, source) => {
  const { file, write, contents } = migrating({ a: '5' });
  await write('--convert', file(name, source));
  expect(await contents()).toEqual({ a: '1000' });
});

test.each([
  ['export default { prize: () => 1 };', "the key 'prize'"],
  ['export default {};', 'has no function'],
  ['export default () => 1;', 'must be an object'],
  ['export const convert = { price: () => 1 };', 'The default export of'],
])('a module that would do nothing is refused: %s', async (source, message) => {
  const { file, attempt } = migrating(old);
  expect(await attempt('--convert', file('convert.ts', source))).toEqual(refusal(message));
});

test('an export is converted, and --out is never the convert module', async () => {
  const { file, folder } = migrating({});
  const convert = file('convert.ts', times(2));
  const inputs = [`${folder}/old.ts`, `${folder}/new.ts`, file('in.jsonl', jsonLines(old))];
  const migrate = (out: string) => run(['migrate', ...inputs, '--convert', convert, '--out', out]);
  expect((await migrate(`${folder}/out`)).status).toBe(0);
  expect(readFileSync(`${folder}/out`, 'utf8')).toBe(jsonLines(doubled));
  expect(await migrate(convert)).toMatchObject(refusal('would write over the input'));
});

test('the report counts the records that get a default', async () => {
  const { file, command } = migrating({ a: '1', b: '2^S' });
  const status = "status: { type: 'string', path: 2, required: true, default: 'O' }, price:";
  file('new.ts', priceModule(2).replace('price:', status));
  const { out } = await run(command());
  expect(out).toContain('status: new, filled with its default. It changes in 1 record: a.');
  expect(out).not.toContain('Nothing is moved there');
});

test('the report on a key ring points to convert, which writes the newest key', async () => {
  const { file, command, write, contents } = migrating({ a: 'k4111' });
  const ring = (key: string): string => `import { Schema } from 'mvschema';
export default new Schema({ card: { type: 'string', path: 1, encrypted: true } }, {
  encrypt: (plain) => '${key}' + plain, decrypt: (stored) => stored.slice(1) });`;
  const pointsToConvert = async (...more: string[]): Promise<boolean> =>
    /^note: card: .* key ring, give --convert/m.test((await run([...command(), ...more])).out);
  const convert = ['--convert', file('convert.ts', 'export default { card: (old) => old };')];
  file('old.ts', ring('k'));
  file('new.ts', ring('k'));
  expect(await pointsToConvert()).toBe(false);
  file('new.ts', ring('l'));
  expect([await pointsToConvert(), await pointsToConvert(...convert)]).toEqual([true, false]);
  expect([await write(...convert), await contents()]).toEqual([outcome(0, 1), { a: 'l4111' }]);
});
