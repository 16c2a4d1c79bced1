import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mv } from '../../support/records.js';
import { moduleOf, run, workspace } from './run.js';

const files = { 'DICT ORDERS': { QTY: mv('D^1^MD1^^5R^S') }, ORDERS: { 1: '10', 2: mv('20]30'), 3: '40' } };

/** A module that exports `expression`, in which `base` has the files and `select` gives two records to a page. */
function setUp(expression: string): { store: string; isClosed: () => boolean } {
  const { folder, file } = workspace();
  const store = file(
    'db.ts',
    `import { writeFileSync } from 'node:fs';
import { memoryStore } from 'mvschema';
const files = ${JSON.stringify(files)};
const base = { ...memoryStore(files), close: () => writeFileSync(${JSON.stringify(`${folder}/closed`)}, '') };
async function select({ file, sentence, skip }) {
  if (sentence !== 'SELECT ' + file + ' BY @ID') throw new Error(sentence);
  const all = Object.entries(files[file]).map(([_id, record]) => ({ _id, record }));
  return { count: all.length, records: all.slice(skip, skip + 2) };
}
const selecting = { ...base, scan: undefined, select, dialect: 'universe' };
export default ${expression};`,
  );
  return { store, isClosed: () => existsSync(`${folder}/closed`) };
}

test.each(['base', 'Promise.resolve(base)', 'selecting'])(
  'each command reads from %s, and closes it',
  async (source) => {
    const { store, isClosed } = setUp(source);
    expect((await run(['generate', 'ORDERS', '--store', store])).out).toMatch(/const orders .*qty: \{ type: 'number'/s);
    expect(isClosed()).toBe(true);
    expect((await run(['generate', 'DICT ORDERS', '--store', store, '--sample', 'ORDERS'])).out).toMatch(
      /const orders .*qty: \[/s,
    );
    expect(await run(['check', 'ORDERS', '--store', store])).toMatchObject({
      status: 1,
      out: expect.stringContaining('Checked 3 records: 1 with issues') as unknown,
    });
    expect((await run(['decode', 'ORDERS', '--store', store, '--sample', 'ORDERS'])).out).toBe(
      '{"_id":"1","qty":[1]}\n{"_id":"2","qty":[2,3]}\n{"_id":"3","qty":[4]}\n',
    );
  },
);

test.each([
  ['5', 'must be a RecordStore', false],
  ["Promise.reject(new Error('no login'))", 'could not be opened: no login', false],
  ['{ ...base, scan: undefined }', 'neither scan nor select', true],
  ['{ ...base, delimiters: undefined }', 'has bad delimiters', true],
  ['{ ...base, ...memoryStore() }', 'has nothing in DICT ORDERS', true],
  ["{ ...base, scan() { throw new Error('down'); } }", 'could not read DICT ORDERS: down', true],
  ["{ ...base, close() { throw new Error('stuck'); } }", 'could not be closed: stuck', false],
  ['{ ...selecting, select: (request) => select({ ...request, skip: 0 }) }', 'the same page twice', true],
  ['{ ...selecting, select: async () => ({ count: 4, records: [] }) }', 'counts 4 records, but gave only 0', true],
])('%s is an error', async (source, message, closes) => {
  const { store, isClosed } = setUp(source);
  const { status, err } = await run(['check', 'ORDERS', '--store', store]);
  expect([status, err, isClosed()]).toEqual([2, expect.stringContaining(message), closes]);
});

test('a file that changes between pages gets a note', async () => {
  const { store } = setUp(
    "{ ...selecting, select: (request) => (request.skip && (files.ORDERS[4] = '5'), select(request)) }",
  );
  expect((await run(['decode', 'ORDERS', '--store', store])).err).toContain('ORDERS changed while it was read');
});

test.each([
  ['(setInterval(() => {}, 1000), memoryStore(files))', 0, /^$/],
  ['new Promise(() => {})', 2, /never settles/],
  ["Promise.reject(new Error('no login'))", 2, /^mvschema: .*no login\n$/],
])('the process ends with %s', (source, status, message) => {
  const args = ['dist/esm/bin.js', 'generate', 'ORDERS', '--store', setUp(source).store];
  const result = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 30_000 });
  expect([result.status, result.stderr]).toEqual([status, expect.stringMatching(message)]);
});

test('diff reads a dictionary and records from the store, and a module and a snapshot from disk', async () => {
  const { store, isClosed } = setUp('base');
  const { folder, file } = workspace();
  const module = file(
    's.ts',
    moduleOf({ orders: { qty: { type: 'number', path: 1, dbDecimals: 2, dictionary: 'QTY' } } }),
  );
  await run(['snapshot', module, '--out', `${folder}/s.json`]);
  for (const side of [module, `${folder}/s.json`]) {
    const { status, out } = await run(['diff', side, 'ORDERS', '--store', store, '--records', 'ORDERS']);
    expect([status, out, isClosed()]).toEqual([
      1,
      expect.stringMatching(/dbDecimals 1.*It affects \d of 3 records/s),
      true,
    ]);
  }
  expect((await run(['diff', module, 'GONE', '--store', store])).err).toContain('has nothing in DICT GONE');
});

test.each([
  ['a\x92s', 'Give the store the encoding windows-1252'],
  ['\xc3\x81', 'Give the store the encoding utf-8'],
  ['a\x81', undefined],
])('a store with the text %j is told of an encoding only if that would mend it', async (text, advice) => {
  const { store } = setUp(`memoryStore({ ...files, ORDERS: { 1: ${JSON.stringify(mv(`10^${text}`))} } })`);
  const { err } = await run(['check', 'ORDERS', '--store', store]);
  expect(/Give the store the encoding [\w-]+/.exec(err)?.[0]).toBe(advice);
});
