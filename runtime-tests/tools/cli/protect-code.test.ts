import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacksLinks } from '../../support/platform.js';
import { jsonLines, moduleOf, run, workspace } from './run.js';

const definition = { name: { type: 'string', path: 1 } };
const source = moduleOf({ default: definition });

describe.each(['snapshot', 'migrate'])('%s', (command) => {
  function setUp(indexSource = "export { default } from './base.js';\n") {
    const { folder, file } = workspace();
    const base = file('base.ts', source);
    const index = file('index.ts', indexSource);
    const inputs = command === 'snapshot' ? [index] : [index, index, file('in.jsonl', jsonLines({ 1: 'a' }))];
    return { folder, file, base, argsFor: (out: string) => [command, ...inputs, '--out', out] };
  }

  test('does not write over a module that an input imports', async () => {
    const { folder, base, argsFor } = setUp();
    for (const out of [base, `${folder}/new/../base.ts`]) {
      const { status, err } = await run(argsFor(out));
      expect([status, err]).toEqual([2, expect.stringMatching(/--out would overwrite .*base\.ts, which holds code/)]);
    }
    expect(readFileSync(base, 'utf8')).toBe(source);
  });

  test.skipIf(lacksLinks)('nor through a link with another extension', async () => {
    const { folder, base, argsFor } = setUp();
    symlinkSync(base, `${folder}/link.json`);
    const { status } = await run(argsFor(`${folder}/link.json`));
    expect([status, readFileSync(base, 'utf8')]).toEqual([2, source]);
  });

  test('nor over JSON that an input imports', () => {
    const { file, argsFor } = setUp(`import { Schema } from 'mvschema';
import fields from './fields.json' with { type: 'json' };
export default new Schema(fields);`);
    const fields = file('fields.json', JSON.stringify(definition));
    const { status, stderr } = spawnSync(process.execPath, ['./dist/esm/bin.js', ...argsFor(fields)], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('fields.json, which a module imports')]);
    expect(JSON.parse(readFileSync(fields, 'utf8'))).toEqual(definition);
  });

  test("writes over an empty file and over its own output, though they have a module's name", async () => {
    const { file, argsFor } = setUp();
    const out = file('out.js', '');
    expect((await run(argsFor(out))).status).toBe(0);
    const written = readFileSync(out, 'utf8');
    file('out.js', written.replace(/"(a|name)"/, '"stale"'));
    expect(readFileSync(out, 'utf8')).toContain('stale');
    expect([(await run(argsFor(out))).status, readFileSync(out, 'utf8')]).toEqual([0, written]);
  });
});
