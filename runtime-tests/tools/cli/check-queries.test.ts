import { expect, test } from 'vitest';
import { mv } from '../../support/records.js';
import { run, workspace } from './run.js';

const files = {
  'DICT ORDERS': { QTY: mv('D^1^MD1^^5R^S') },
  ORDERS: { a: '10', b: '25', c: '', 'd^': 'TBA' },
  'DICT EMPTY': { QTY: mv('D^1^MD1^^5R^S') },
};

/** A store that can't write, whose database reads a number in a sentence as `convert` says. */
const storeThat = (convert: string, more = ''): string =>
  workspace().file(
    'db.ts',
    `import { memoryStore } from 'mvschema';
const { delimiters, read, scan } = memoryStore(${JSON.stringify(files)});
async function select({ file, sentence }) {
  const test = (sentence.split(' with ')[1] ?? 'true').replace(/(QTY|@ID) (\\S+) "(.*?)"/g, (_, item, symbol, text) => {
    const cell = item === 'QTY' ? 'record' : '_id';
    if (symbol === 'like') return '/^' + text.replaceAll("'", '').replaceAll('...', '.*') + '$/.test(_id)';
    const operator = { '=': '==', '#': '!=' }[symbol] ?? symbol;
    return cell + operator + JSON.stringify(item === 'QTY' && text ? String((${convert})(text)) : text);
  });
  const holds = new Function('{ _id, record }', 'return ' + test.replaceAll(' and ', '&&').replaceAll(' or ', '||'));
  const records = [];
  for await (const stored of scan(file)) if (holds(stored)) records.push(stored);
  return { count: records.length, records };
}
export default { delimiters, read, scan, select, ${more} };`,
  );

const check = (store: string, ...more: string[]) => run(['check', 'ORDERS', '--store', store, '--queries', ...more]);

test('a database that agrees with a scan passes, whatever issues its records have', async () => {
  expect(await check(storeThat('(text) => text * 10'))).toMatchObject({
    status: 0,
    out: 'Ran 25 filters over 4 records: no differences.\n',
  });
});

test('filters that are over a limit are counted, and not run', async () => {
  const { status, out } = await check(storeThat('(text) => text * 10', 'limits: { maxWith: 1 }'));
  expect([status, out]).toEqual([
    0,
    expect.stringMatching(/no differences\. \d others could not be put in a sentence/),
  ]);
});

test('a database that takes a point for a thousands mark is shown, with the sentence', async () => {
  const store = storeThat("(text) => text.replace('.', '') * 10");
  const { status, out } = await check(store);
  expect(status).toBe(1);
  expect(out).toContain('{"qty":2.5}\n  select ORDERS with QTY = "2.5"\n  the database misses 1 record: b\n');
  expect((JSON.parse((await check(store, '--json')).out) as { differences: unknown }).differences).toContainEqual({
    filter: { qty: { $ne: 2.5 } },
    sentence: 'select ORDERS with QTY # "2.5"',
    missed: { count: 0, examples: [] },
    extra: { count: 1, examples: ['b'] },
  });
});

test('a sentence that fails is a difference', async () => {
  expect(await check(storeThat("() => { throw new Error('syntax error'); }"))).toMatchObject({
    status: 1,
    out: expect.stringContaining('with QTY = "1"\n  failed: syntax error') as unknown,
  });
});

test('with nothing to compare, it does not pass', async () => {
  expect(await check(storeThat('String', 'select: undefined'))).toMatchObject({
    status: 2,
    err: expect.stringContaining('has select') as unknown,
  });
  expect(await run(['check', 'EMPTY', '--store', storeThat('String'), '--queries'])).toMatchObject({
    status: 2,
    err: expect.stringContaining('no values') as unknown,
  });
});
