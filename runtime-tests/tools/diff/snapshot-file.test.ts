import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileSnapshot } from '../../../src/tools/diff/rebuild.js';
import { snapshotFileText, parseSnapshotSchemas } from '../../../src/tools/diff/snapshot-file.js';
import { snapshotOf } from '../../../src/tools/diff/snapshot.js';
import { compiledSchemaOf } from '../../../src/runtime/schema/layout-of.js';
import { run } from '../cli/run.js';
import { runs, schemas } from '../../support/arbitraries.js';

const stored = 'runtime-tests/tools/diff/fixtures/format-1.json';
const module = 'runtime-tests/tools/diff/fixtures/shop.ts';

test('a stored snapshot of format 1 still reads, and still says the same', async () => {
  expect(await run(['diff', stored, module, '--fail-on', 'safe'])).toMatchObject({ out: 'Passed: no changes.\n' });
  expect((await run(['snapshot', module, '--out', stored, '--check'])).status).toBe(0);
  expect(parseSnapshotSchemas(readFileSync(stored, 'utf8'), stored).get('order')?.fields.grid).toEqual({
    type: 'number',
    path: '10',
    arrays: ['grid', 'grid'],
  });
});

test('a field is one line, and a mark is spelt out', async () => {
  const { out } = await run(['snapshot', module]);
  expect(out).toContain(
    '\n        "lines.price": {"type":"number","path":"7","arrays":["lines"],"dbDecimals":2,"min":0},\n',
  );
  expect(out).toContain(String.raw`"am":"\uf8fe"`);
});

test('any schema is printed, read and rebuilt as it was', () => {
  fc.assert(
    fc.property(schemas({ overlap: true }), ({ schema }) => {
      const snapshot = snapshotOf(compiledSchemaOf(schema));
      const read = [...parseSnapshotSchemas(snapshotFileText(new Map([['a', snapshot]])), 'f').values()];
      expect(read).toEqual([snapshot]);
      // Functions are not stored, and so neither is a cipher.
      const fields = Object.entries(snapshot.fields).map(([name, field]) => [name, { ...field, encrypted: undefined }]);
      expect(read.map((stored) => snapshotOf(compileSnapshot(stored)).fields)).toEqual([Object.fromEntries(fields)]);
    }),
    runs(200),
  );
});

const withSchema = (schema: object): string => JSON.stringify({ format: 1, schemas: { a: schema } });
const withField = (options: object): string => withSchema({ fields: { x: { type: 'string', path: '1', ...options } } });

test.each([
  ['{ "format": 1,\n<<<<<<< HEAD', 'not valid JSON'],
  ['{ "format": "1", "schemas": {} }', 'its format is not 1'],
  ['{ "format": 1, "schemas": {} }', 'it has no schemas'],
  [withSchema({}), 'must be objects'],
  [withSchema({ fields: {}, hidden: { x: { path: 'a' } } }), "Field 'x' has a bad path"],
  [withField({ arrays: ['y'] }), "Field 'x' has a bad path or bad arrays"],
  [withField({ colour: 'red' }), "unknown option 'colour'"],
  [withField({ type: 'money' }), 'money'],
  [withField({ match: '/(/' }), 'Invalid regular expression'],
])('%s is refused', (text, message) => {
  expect(() => parseSnapshotSchemas(text, 'f.json')).toThrow(new RegExp(`^f.json .*${message}`));
});
