// Installs the package outside the checkout, from its tarball and from git, and uses it as others will.
// The git install takes what is committed. Usage: npm run check:consumer
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';

const scratch = mkdtempSync(join(tmpdir(), 'mvschema-consumer-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function install(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  // The TypeScript files are kept as .txt, since they compile only once they are here.
  for (const file of readdirSync('scripts/consumer'))
    copyFileSync(join('scripts/consumer', file), join(folder, file.replace(/\.txt$/, '')));
  run(folder, 'npm', 'install', '--prefer-offline', specifier);

  run(folder, process.execPath, '--disallow-code-generation-from-strings', 'both-builds.mjs');
  const mvschema = (...args) => run(folder, join(folder, 'node_modules/.bin/mvschema'), ...args);
  const records = resolve('examples/shop/ORDERS.jsonl');
  mvschema('generate', resolve('examples/shop/ORDERS.dict.jsonl'), '--out', 'orders.ts');
  assert.throws(() => mvschema('check', records, '--schema', 'orders.ts'), {
    status: 1,
    stdout: /Checked 3 records: 2 with issues/,
  });
  console.log(`ok  ${name}: ESM, CommonJS, each with the other, and the command line`);
  return folder;
}

try {
  const packed = JSON.parse(run('.', 'npm', 'pack', '--json', '--pack-destination', scratch));
  const folder = install('tarball', join(scratch, Object.values(packed)[0].filename));

  const compilerOptions = {
    strict: true,
    module: 'node16',
    target: 'es2022',
    types: [],
    skipLibCheck: false,
    declaration: true,
    rootDir: '.',
    outDir: 'out',
  };
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['project.cts', 'project.mts', 'orders.ts'] }),
  );
  for (const compiler of ['typescript-5.4', 'typescript-5.9', 'typescript', 'typescript-7']) {
    run(folder, process.execPath, resolve('node_modules', compiler, 'bin/tsc'));
    run(folder, process.execPath, 'out/project.mjs');
    console.log(`ok  ${compiler}: a node16 project with skipLibCheck off and declarations on`);
  }

  const contents =
    "import * as mvschema from 'mvschema'; import mainJob from './main-job.cjs'; globalThis.fields = mainJob(mvschema).fields.length;";
  const [bundle] = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    platform: 'browser',
    write: false,
  }).outputFiles;
  const window = { TextDecoder, TextEncoder };
  runInNewContext(bundle.text, window, { contextCodeGeneration: { strings: false, wasm: false } });
  assert.equal(window.fields, 2);
  console.log('ok  a browser bundle, with no Node globals and no code generation');

  install('git', `git+${pathToFileURL(resolve())}#${run('.', 'git', 'rev-parse', 'HEAD').trim()}`);
} catch (error) {
  console.error(error.message, error.stdout ?? '');
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
