// Follows the page as a reader would: it saves each named block as a file, and runs each shell block.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const page = readFileSync('docs/getting-started.md', 'utf8');
const programs: Record<string, string> = {
  mvschema: 'dist/esm/bin.js',
  jiti: 'node_modules/jiti/lib/jiti-cli.mjs',
  tsc: 'node_modules/typescript-7/bin/tsc',
};

test('every step works, and gives what the page shows', () => {
  const cwd = scratchFolder();
  function run(line: string): { status: number | null; stdout: string } {
    const [, name = '', ...given] = line.split(' ');
    return spawnSync(process.execPath, [resolve(programs[name] ?? ''), ...given], { cwd, encoding: 'utf8' });
  }
  for (const [, name = '', content = ''] of page.matchAll(/^`([\w.]+)`:\n\n```\w+\n(.*?)^```/gms))
    writeFileSync(`${cwd}/${name}`, content);

  const lines = Array.from(page.matchAll(/^```sh\n(.*?)\n```/gms), ([, block = '']) => block.split('\n')).flat();
  const results = lines.map(run);
  expect(results.map(({ status }) => status)).toEqual(new Array(6).fill(0));
  expect(page).toContain(`\`\`\`text\n${results[2]?.stdout ?? 'nothing'}\`\`\``);

  writeFileSync(`${cwd}/orders.ts`, readFileSync(`${cwd}/orders.ts`, 'utf8').replace('dbDecimals: 2', 'dbDecimals: 3'));
  expect(run(lines.at(-1) ?? '')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1250 read as 12.5') as unknown,
  });
});
