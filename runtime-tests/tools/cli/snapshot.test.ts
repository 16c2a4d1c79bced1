import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { text } from '../../support/records.js';
import { moduleOf, run, workspace } from './run.js';

const schemas = { part: { name: text(1), bins: [text(2)] }, box: { size: text(1) } };

test('--check fails only once a schema has changed, and writes nothing', async () => {
  const { folder, file } = workspace();
  const args = ['snapshot', file('a.ts', moduleOf(schemas)), '--out', `${folder}/new/s.json`];
  expect(await run([...args, '--check'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('missing') as unknown,
  });
  expect(await run(args)).toEqual({ status: 0, out: '', err: '' });
  const written = readFileSync(`${folder}/new/s.json`, 'utf8');
  expect(written).toBe((await run(args.slice(0, 2))).out);

  const json = JSON.parse(written) as { format: 1; schemas: object };
  const wide = `\ufeff${JSON.stringify(json, undefined, '\t').replaceAll('\n', '\r\n')}`;
  for (const saved of [wide, Buffer.from(wide, 'utf16le'), JSON.stringify({ schemas: json.schemas, format: 1 })]) {
    const path = file('new/s.json', saved);
    expect([(await run([...args, '--check'])).status, (await run(args)).status]).toEqual([0, 0]);
    expect(readFileSync(path)).toEqual(Buffer.from(saved));
    expect((await run(['diff', path, `${folder}/a.ts`])).out).toBe('Passed: no changes.\n');
  }

  file('a.ts', moduleOf({ ...schemas, box: { size: text(2) } }));
  expect(await run([...args, '--check'])).toMatchObject({
    status: 1,
    err: expect.stringContaining('stale') as unknown,
  });
  expect(readFileSync(`${folder}/new/s.json`, 'utf8')).not.toMatch(/"size":\{"type":"string","path":"2"/);
});

test('a snapshot of a later format is refused by name, and is not overwritten', async () => {
  const { file } = workspace();
  const module = file('a.ts', moduleOf(schemas));
  const later = file('s.json', '{ "new": 1, "format": 2 }');
  const write = ['snapshot', module, '--out', later];
  for (const args of [write, [...write, '--check'], ['diff', later, module]])
    expect(await run(args)).toMatchObject({
      status: 2,
      err: expect.stringContaining('snapshot of format 2') as unknown,
    });
  expect(readFileSync(later, 'utf8')).toContain('"new"');
});
