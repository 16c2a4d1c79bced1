import { expect, test } from 'vitest';
import { times } from '../dictionary/items.js';
import { jsonLines, run, workspace } from './run.js';

const dictionary = jsonLines({ SKU: 'A^1^^C;2', QTY: 'A^2^^D;1^^^MD0' });
const orders = jsonLines({ ...(times(10, 'NUT]BOLT^5]7^100]900') as object) });

test('warnings are printed, fail only with --strict, and go away with --sample', async () => {
  const { file } = workspace();
  const records = file('records', orders);
  const check = ['check', records, '--dictionary', file('dictionary', dictionary)];
  const { status, out } = await run(check);
  expect(status).toBe(0);
  expect(out).toMatch(
    /^warning: parallel_attribute: .*\n\nwarning: unmapped_attribute: .*\n\nChecked 10 records: no issues, 2 warnings.\n$/,
  );
  expect((await run([...check, '--strict'])).status).toBe(1);
  expect(JSON.parse((await run([...check, '--json'])).out)).toMatchObject({
    warnings: [
      { code: 'parallel_attribute', attribute: 3, field: 'skuRows' },
      { code: 'unmapped_attribute', attribute: 3 },
    ],
  });
  expect(await run([...check, '--strict', '--sample', records])).toEqual({
    status: 0,
    out: 'Checked 10 records: no issues.\n',
    err: '',
  });
});

test.each([
  ['an editor has saved as UTF-8', 'NUTýBOLT\n5ý7\n'],
  ['has a line feed in a value', 'NUT\nAND BOLT\n5\n'],
])('a directory file that %s does not pass with itself as the sample', async (_, content) => {
  const { folder, file } = workspace();
  for (const id of [1, 2, 3]) file(`DATA/${id}`, content);
  const data = `${folder}/DATA`;
  expect(await run(['check', data, '--dictionary', file('dictionary', dictionary), '--sample', data])).toEqual({
    status: 1,
    out: expect.stringMatching(/qty: unreadable.*warning: suspect_export/s) as unknown,
    err: expect.stringContaining('The sample was not used') as unknown,
  });
});

test("a schema module loads with its tsconfig's paths, and without them if that is broken", async () => {
  const { file } = workspace();
  const records = file('records', jsonLines({ 1: 'a' }));
  const schema = (imports: string, fields: string): string =>
    `import { Schema } from 'mvschema'; ${imports} export default new Schema(${fields});`;
  file('tsconfig.json', '{ "extends": "./base.json" /* a comment */ }');
  file('base.json', '{ "compilerOptions": { "paths": { "@app/*": ["./lib/*"] } } }');
  file('lib/fields.ts', "export const name = { type: 'string', path: 1 } as const;");
  const aliased = file('src/aliased.ts', schema("import { name } from '@app/fields.js';", '{ name }'));
  const check = (module: string) => run(['check', records, '--schema', module, '--strict']);
  expect(await check(aliased)).toMatchObject({ status: 0, err: '' });
  file('tsconfig.json', '{ "extends": "./gone.json" }');
  expect(await check(file('src/plain.ts', schema('', "{ a: { type: 'string', path: 1 } }")))).toMatchObject({
    status: 0,
    err: '',
  });
  expect((await check(aliased)).err).toContain('tsconfig.json could not be read');
});
