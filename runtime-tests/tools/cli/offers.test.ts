import { readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lacksLinks } from '../../support/platform.js';
import { jsonLines, run, workspace } from './run.js';

const helpers = `
const priced = (dbDecimals) => new Schema({ price: { type: 'number', path: 1, dbDecimals, dictionary: 'PRICE' } });
const model = (schema, file = 'STOCK') => compileModel(memoryStore(), schema, file);
const routine = (args, name = 'QUOTE') => subroutine({ delimiters: latin1Delimiters, call: async () => [] }, name, args);
`;
const imported = '{ Schema, compileModel, latin1Delimiters, memoryStore, subroutine }';

/** A module with the helpers above, which is CommonJS if `name` says so. */
function sourceOf(name: string, body: string): string {
  if (body.startsWith('RAW ')) return body.slice(4);
  const head = name.endsWith('.cjs')
    ? `const ${imported} = require('mvschema');`
    : `import ${imported} from 'mvschema';`;
  return head + helpers + body;
}

/** The body of one module, or the files of a folder. */
type Project = string | Record<string, string>;

/** Writes a project, with `scale` for each SCALE, and gives its path. */
function write(project: Project, scale = 2): string {
  const { folder, file } = workspace();
  const files = typeof project === 'string' ? { 'm.ts': project } : project;
  for (const [name, body] of Object.entries(files)) file(name, sourceOf(name, body.replaceAll('SCALE', String(scale))));
  return typeof project === 'string' ? `${folder}/m.ts` : folder;
}

async function snapshotOf(path: string): Promise<string> {
  const { status, out, err } = await run(['snapshot', path]);
  expect(status, err).toBe(0);
  return workspace().file('s.json', out);
}

async function changesBetween(old: string, now: string, ...options: string[]): Promise<string[]> {
  const { out, err } = await run(['diff', old, now, '--json', ...options]);
  expect(out, err).not.toBe('');
  const report = JSON.parse(out) as { changes: { severity: string; schema: string; code: string }[] };
  return report.changes.map(({ severity, schema, code }) => `${severity} ${schema} ${code}`);
}

/** The changes from one project to another, which must be the same through a snapshot. */
async function changes(old: Project, now: Project, ...options: string[]): Promise<string[]> {
  const oldPath = write(old, 2);
  const newPath = write(now, 3);
  const found = await changesBetween(oldPath, newPath, ...options);
  expect(await changesBetween(await snapshotOf(oldPath), newPath, ...options)).toEqual(found);
  return found;
}

const rescaled = (...names: string[]): string[] => names.map((name) => `data ${name} db_decimals_changed`);
const orders = 'export const orders = priced(0);';
const containing = (text: string): unknown => expect.stringContaining(text);

describe('a module', () => {
  test.each([
    ['export const Stock = model(priced(SCALE));', ['Stock']],
    ['class Base extends model(priced(SCALE)) {} export class Stock extends Base {}', ['Stock']],
    ['export class Repository { static schema = priced(SCALE); }', ['Repository.schema']],
    ['class Base { static schema = priced(SCALE); } export class Repository extends Base {}', ['Repository.schema']],
    ['export namespace sales { export const lines = priced(SCALE); }', ['sales.lines']],
    ['export const a = { b: { c: priced(SCALE) }, "b.c": priced(SCALE) };', ['a."b.c"', 'a.b.c']],
    ['export const all = [priced(SCALE), model(priced(SCALE)), model(null, "RAW")];', ['all.0', 'all.STOCK']],
    ['export default { sales: { lines: priced(SCALE) }, orders: priced(SCALE) };', ['default.orders', 'sales.lines']],
    ['export default [model(priced(SCALE))];', ['STOCK']],
    ['export default class extends model(priced(SCALE)) {}', ['default']],
    ['export const quote = routine([{ name: "stock", inOut: priced(SCALE) }]);', ['quote.stock']],
    ['export default routine([{ name: "n", out: { type: "number", dbDecimals: SCALE } }]);', ['default.n']],
    ['export const z = priced(SCALE); export const A = model(z); export const b = { z };', ['z']],
    ['const z = priced(SCALE); export const b = { z }; export const Z = model(z);', ['Z']],
    ['export const a = { s: priced(SCALE) }; a.self = a; a.b = { a };', ['a.s']],
    ['export const a = { s: new Proxy(priced(SCALE), {}) };', ['a.s']],
  ])('offers %s', async (offer, names) => {
    expect(await changes(orders + offer, orders + offer)).toEqual(rescaled(...names));
  });

  test.each([
    ['m.cjs', 'module.exports = { files: { a: priced(SCALE) }, B: model(priced(SCALE)) };', ['B', 'files.a']],
    ['m.cjs', 'module.exports = class extends model(priced(SCALE)) {};', ['default']],
    ['m.mjs', 'export const files = { a: priced(SCALE) };', ['files.a']],
    ['m.ts', 'export * as sales from "./again.ts";', ['sales.lines']],
  ])('in %s offers %s', async (name, offer, names) => {
    const files = {
      [name]: offer,
      'again.ts': 'export { lines } from "./lines.ts";',
      'lines.ts': 'export const lines = priced(SCALE);',
    };
    expect(await changesBetween(`${write(files, 2)}/${name}`, `${write(files, 3)}/${name}`)).toEqual(
      rescaled(...names),
    );
  });

  test.each(['require', 'import'])('offers the models and subroutines of the build for %s', async (condition) => {
    const load = `import { createRequire } from 'node:module';
      const load = createRequire(${JSON.stringify(resolve('package.json'))});
      const ${imported} = ${condition === 'require' ? "load('mvschema')" : `await import(${JSON.stringify(resolve('dist/esm/index.js'))})`};`;
    const module = `RAW ${load}${helpers} export const Stock = model(priced(SCALE));
      export const quote = routine([{ name: 'n', in: { type: 'number', dbDecimals: SCALE } }]);`;
    expect(await changes(module, module)).toEqual(rescaled('Stock', 'quote.n'));
  });

  test('is searched without running getters, or entering instances and proxies', async () => {
    const path = write(`${orders}
      const boom = () => { throw new Error('touched'); };
      class Connection { inner = { schema: priced(1) }; }
      export const lazy = { get db() { boom(); } };
      export const held = { connection: new Connection(), map: new Map([['a', priced(1)]]), store: memoryStore() };
      export const env = new Proxy({}, { has: boom, get: boom, ownKeys: boom, getPrototypeOf: boom });
      export default new Connection();`);
    const { status, out, err } = await run(['snapshot', path]);
    expect([status, Object.keys((JSON.parse(out) as { schemas: object }).schemas)]).toEqual([0, ['orders']]);
    expect(err).toBe(`note: Getters are not run, so a schema behind one is not found: lazy.db in ${path}.\n`);
  });

  test('may export data that is large, deep or tangled', async () => {
    const module = `export const rows = Array.from({ length: 20_000 }, (_, id) => ({ id }));
      export const sparse = new Array(2 ** 32 - 1);
      export let chain = {};
      for (let depth = 0; depth < 20_000; depth++) chain = { chain };
      export const web = {};
      const knots = Array.from({ length: 40 }, () => ({}));
      for (const knot of [web, ...knots]) knots.forEach((other, index) => (knot['k' + index] = other));
      knots[7].schema = priced(SCALE);`;
    expect(await changesBetween(write(module, 2), write(module, 3))).toEqual(rescaled('web.k7.schema'));
  });

  test('has the same snapshot in any order', async () => {
    const head = 'const s = priced(2); const A = model(priced(1), "A"); const B = model(priced(3), "B");';
    const one = await run(['snapshot', write(`${head} export const x = { a: s, b: s }, y = { s }, all = [A, B];`)]);
    const other = await run(['snapshot', write(`${head} export const all = [B, A], y = { s }, x = { b: s, a: s };`)]);
    expect(other).toEqual(one);
    expect(JSON.parse(one.out)).toHaveProperty('origins', {
      'all.A': { via: 'model' },
      'all.B': { via: 'model' },
      'x.a': { via: 'property', aliases: ['x.b', 'y.s'] },
    });
  });

  test('is refused if two schemas would have one name', async () => {
    const path = write('const s = priced(1); export { s as "a.b" }; export const a = { b: priced(2) };');
    expect(await run(['snapshot', path])).toMatchObject({ status: 2, err: containing("two things as 'a.b'") });
  });
});

describe('pairing', () => {
  const shared = `${orders} export const stock = priced(2); export const Stock = model(stock);`;

  test('follows a model that takes another schema', async () => {
    const own = `${orders} export const stock = priced(2); export const Stock = model(priced(3));`;
    expect(await changes(shared, own)).toEqual(rescaled('Stock'));
    expect(await changes(shared, shared.replace('model(stock)', 'model(orders)'))).toEqual(rescaled('Stock'));
    expect(await changes(shared, own, '--export', 'Stock')).toEqual(rescaled('Stock'));
  });

  test('misses an export whose schema a model still offers', async () => {
    const hidden = `${orders} export const Stock = model(priced(3));`;
    expect(await changes(shared, hidden)).toEqual([...rescaled('Stock'), 'code stock schema_removed']);
  });

  test('takes no notice of the order of a list of named schemas', async () => {
    const listing = (list: string): string => `${shared} export const all = ${list};`;
    expect(await changes(listing('[orders, stock]'), listing('[stock, orders]'))).toEqual([]);
  });

  test('of lone schemas goes by the direct exports, and else by the only schema', async () => {
    const files = 'export const files = { a: priced(2) };';
    expect(await changes(`${files} export default priced(2);`, `${files} export const b = priced(3);`)).toEqual(
      rescaled('b'),
    );
    expect(await changes(files, 'export const B = model(priced(3));')).toEqual(rescaled('B'));
    expect(await changes(files, files + orders)).toEqual(['safe orders schema_added']);
  });

  test('a command that needs one schema takes the direct export', async () => {
    const path = write(`${orders} export const Stock = model(priced(2));`);
    const { file } = workspace();
    const records = file('r', jsonLines({ 1: '1250' }));
    const dictionary = file('d', jsonLines({ PRICE: 'D^1^MD0^^9R^S' }));
    expect((await run(['decode', records, '--schema', path])).out).toContain('"price":1250');
    expect(await changesBetween(dictionary, path)).toEqual([]);
    expect(await changesBetween(dictionary, path, '--export', 'Stock')).toEqual(['data Stock conversion_changed']);
    expect(await run(['diff', path, path, '--records', records])).toMatchObject({
      status: 0,
      err: 'note: With --records, only orders is compared. Run diff without it for Stock.\n',
    });
  });

  test('migrate is not suggested for a schema that it would not take', async () => {
    const hintFor = async (offer: string): Promise<string> =>
      (await run(['diff', write(orders + offer, 2), write(orders + offer, 3)])).err;
    expect(await hintFor('export const Stock = model(priced(SCALE));')).toMatch(/export the schema directly.*--export/);
    expect(await hintFor('export const quote = routine([{ name: "a", in: priced(SCALE) }]);')).toBe('');
  });
});

describe('a subroutine', () => {
  function quote(list: string, name = 'QUOTE'): string {
    const args = list
      .split(', ')
      .filter(Boolean)
      .map((argument) => {
        const [direction = '', key] = argument.split(' ');
        return { name: key, [direction]: { type: 'string' } };
      });
    return `${orders} export const quote = routine(${JSON.stringify(args)}, '${name}');`;
  }
  const changed = 'data quote arguments_changed';

  test.each([
    ['in a, in b', []],
    ['in b, in a', [changed]],
    ['in a, out b', [changed]],
    ['in a, in b, out c', [changed, 'safe quote.c schema_added']],
    ['in a', [changed, 'code quote.b schema_removed']],
    ['in a, in c', ['code quote argument_renamed', 'code quote.b schema_removed', 'safe quote.c schema_added']],
  ])('goes from (in a, in b) to (%s)', async (list, expected) => {
    expect(await changes(quote('in a, in b'), quote(list))).toEqual(expected);
  });

  test('comes, goes and calls another', async () => {
    const stock = 'export const Stock = model(priced(0));';
    expect(await changes(orders + stock, quote('') + stock)).toEqual(['safe quote subroutine_added']);
    expect(await changes(quote(''), orders)).toEqual(['code quote subroutine_removed']);
    const alone = (name: string): string => quote('', name).replace(orders, '');
    expect(await changes(alone('A'), alone('B'))).toEqual(['data quote subroutine_changed']);
  });
});

describe('a folder', () => {
  const a = 'export const a = priced(SCALE);';
  const throws = 'RAW throw new Error("was run");';

  test('is all of its modules, each run once, and nothing else', async () => {
    const project = {
      'a.ts': a,
      'index.ts': 'export * from "./a.ts"; export * as sales from "./sales/b.ts";',
      'sales/b.ts': 'export const b = priced(SCALE);',
      'c.cjs': 'exports.C = model(priced(SCALE));',
      'helper.ts': 'export const one = 1;',
      'README.md': 'RAW # Schemas',
      ...Object.fromEntries(
        ['a.js', 'a.d.ts', 'a.test.ts', 'a.spec.mjs', '.hidden.ts', '__tests__/t.ts', 'node_modules/n/index.js'].map(
          (name) => [name, throws],
        ),
      ),
    };
    expect(await changes(project, project)).toEqual(rescaled('C', 'a', 'b'));
    expect(await changes(project, project, '--export', 'sales.b')).toEqual(rescaled('sales.b'));
  });

  test('tells apart modules with one export name, and pairs them with what they were', async () => {
    const defaults = { 'x.ts': 'export default priced(SCALE);', 'y.ts': 'export default priced(1);' };
    expect(await changes(defaults, defaults)).toEqual(rescaled('x.ts:default'));
    const before = { 'o.ts': orders, 'x.ts': a };
    expect(await changes(before, { ...before, 'y.ts': a })).toEqual([
      ...rescaled('x.ts:a'),
      'safe y.ts:a schema_added',
    ]);
    expect(await changes(before, { 'o.ts': orders, 'moved.ts': a })).toEqual(rescaled('a'));
  });

  test('may be what generate --all writes, even for a file with the name of a test', async () => {
    async function generated(conversion: string): Promise<string> {
      const { folder, file } = workspace();
      for (const name of ['ORDERS', 'product.spec'])
        file(`in/${name}.dict.jsonl`, jsonLines({ PRICE: `D^1^${conversion}^^9R^S` }));
      await run(['generate', `${folder}/in`, '--all', '--out', `${folder}/out`]);
      return `${folder}/out`;
    }
    const snapshot = await snapshotOf(await generated('MD2'));
    const now = await generated('MD3');
    expect(await changesBetween(snapshot, now)).toEqual(rescaled('orders', 'productSpec'));
    expect((await run(['diff', snapshot, now])).out).toContain(`mvschema snapshot ${now} --out ${snapshot}`);
  });

  test.skipIf(lacksLinks)('may link to itself', async () => {
    const folder = write({ 'a.ts': a });
    symlinkSync(folder, `${folder}/loop`, 'junction');
    expect(await changesBetween(write(a), folder)).toEqual([]);
  });

  test('is a dictionary if it has items, whatever their names', async () => {
    const dictionary = write({ PRICE: 'RAW D\n1\nMD3\n\n9R\nS\n', 'order.ts': 'RAW D\n2\n\n\n9L\nS\n' });
    expect(await changesBetween(dictionary, write(a))).toEqual(['data a conversion_changed']);
  });

  test('is refused if a module fails, if none has a schema, or if --out is one of them', async () => {
    const refusal = (message: string): object => ({ status: 2, out: '', err: containing(message) });
    const folder = write({ 'a.ts': a, 'b.ts': throws });
    expect(await run(['snapshot', folder])).toEqual(refusal('b.ts could not be loaded: was run'));
    expect(await run(['snapshot', folder, '--out', `${folder}/a.ts`])).toEqual(refusal('would overwrite'));
    expect(await run(['snapshot', write({ 'a.ts': '' })])).toEqual(refusal('has no module that exports a schema'));
  });
});

describe('a snapshot', () => {
  const more = `export const Stock = model(priced(SCALE)); export const quote = routine([{ name: 'a', in: priced(1) }]);`;
  const price = { type: 'number', path: '1', dictionary: 'PRICE' };
  const onlyExports = JSON.stringify({ format: 1, schemas: { orders: { fields: { price } } } });

  test('of only the direct exports passes, says what it lacks, and is completed by writing it again', async () => {
    const snapshot = workspace().file('s.json', onlyExports);
    const path = write(orders + more);
    const passed = { status: 0, err: containing('not checked: Stock, quote.a, quote. Write it again') };
    expect(await run(['diff', snapshot, path, '--fail-on', 'safe'])).toMatchObject(passed);
    expect(await run(['diff', path, snapshot, '--fail-on', 'safe'])).toMatchObject(passed);
    expect(await run(['snapshot', path, '--out', snapshot, '--check'])).toMatchObject(passed);
    expect(readFileSync(snapshot, 'utf8')).toBe(onlyExports);

    const changed = write(`export const orders = priced(1); ${more}`);
    expect(await changesBetween(snapshot, changed)).toEqual(rescaled('orders'));
    expect((await run(['snapshot', changed, '--out', snapshot, '--check'])).status).toBe(1);

    await run(['snapshot', path, '--out', snapshot]);
    expect(await changesBetween(snapshot, write(orders + more, 3))).toEqual(rescaled('Stock'));
  });

  test('that has origins is stale once a model is added', async () => {
    const snapshot = await snapshotOf(write(orders + more));
    const path = write(`${orders}${more} export const Parts = model(priced(2), 'PARTS');`);
    expect((await run(['snapshot', path, '--out', snapshot, '--check'])).status).toBe(1);
  });

  test.each([
    [{ origins: [] }, 'its origins are not an object'],
    [{ origins: { orders: { via: 'magic' } } }, "'orders' in its origins"],
    [{ subroutines: { quote: { calls: 'Q', arguments: ['a'] } } }, "'quote' in its subroutines"],
  ])('with %j is refused', async (section, message) => {
    const snapshot = workspace().file('s.json', JSON.stringify({ ...(JSON.parse(onlyExports) as object), ...section }));
    expect(await run(['diff', snapshot, write(orders)])).toMatchObject({ status: 2, err: containing(message) });
  });
});
