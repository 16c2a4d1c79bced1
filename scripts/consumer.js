// Installs the package outside the checkout, from its tarball and from git, and uses it as others will,
// on this Node and on newer ones. The git install takes what is committed.
// Usage: npm run check:consumer
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

const scratch = mkdtempSync(join(tmpdir(), 'mvschema-consumer-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(exports).flatMap((path) => (exports[path].import ? `mvschema${path.slice(1)}` : []));

/** The two newest lines of Node that get long-term support. They come from npm's `node` package. */
const newerNodes = [24, 26];

function npmInstall(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--prefer-offline', specifier);
  return folder;
}

function installNode(major) {
  const node = join(npmInstall(`node-${major}`, `node@${major}`), 'node_modules/.bin/node');
  assert.ok(run('.', node, '--version').startsWith(`v${major}.`));
  return node;
}

function install(name, specifier, nodes) {
  const folder = npmInstall(name, specifier);
  // The TypeScript files are kept as .txt, since they compile only once they are here.
  for (const file of readdirSync('scripts/consumer'))
    copyFileSync(join('scripts/consumer', file), join(folder, file.replace(/\.txt$/, '')));

  const command = join(folder, 'node_modules/.bin/mvschema');
  run(folder, command, '--help');
  for (const node of nodes) {
    for (const left of ['data', 'orders.ts']) rmSync(join(folder, left), { recursive: true, force: true });
    run(folder, node, '--disallow-code-generation-from-strings', 'both-builds.mjs', ...entries);
    const mvschema = (...args) => run(folder, node, command, ...args);
    const records = resolve('examples/shop/ORDERS.jsonl');
    mvschema('generate', resolve('examples/shop/ORDERS.dict.jsonl'), '--out', 'orders.ts');
    assert.throws(() => mvschema('check', records, '--schema', 'orders.ts'), {
      status: 1,
      stdout: /Checked 3 records: 2 with issues/,
    });
    const version = run('.', node, '--version').trim();
    console.log(`ok  ${name} on Node ${version}: ESM, CommonJS, each with the other, and the command line`);
  }
  return folder;
}

/** The files that a browser bundle of all of an entry point reads. It fails on a `node:` import. */
function bundledFiles(folder, entry) {
  const stdin = { contents: `export * from '${entry}';`, resolveDir: folder };
  const { metafile } = buildSync({
    stdin,
    bundle: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

try {
  const nodes = [process.execPath, ...newerNodes.map(installNode)];
  const packed = JSON.parse(run('.', 'npm', 'pack', '--json', '--pack-destination', scratch));
  const folder = install('tarball', join(scratch, Object.values(packed)[0].filename), nodes);

  // Each entry point has declarations for import and for require, which the compiler then checks whole.
  const reexports = entries.map((entry, index) => `export * as entry${index} from '${entry}';\n`).join('');
  for (const file of ['entries.cts', 'entries.mts']) writeFileSync(join(folder, file), reexports);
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
    JSON.stringify({
      compilerOptions,
      files: ['project.cts', 'project.mts', 'entries.cts', 'entries.mts', 'orders.ts'],
    }),
  );
  for (const compiler of ['typescript-5.4', 'typescript-5.9', 'typescript', 'typescript-7']) {
    run(folder, process.execPath, resolve('node_modules', compiler, 'bin/tsc'));
    for (const node of nodes) run(folder, node, 'out/project.mjs');
    console.log(`ok  ${compiler}: a node16 project with skipLibCheck off and declarations on`);
  }

  const hasForms = (entry) => bundledFiles(folder, entry).some((path) => path.endsWith('/dist/esm/forms.js'));
  assert.deepEqual(['mvschema', 'mvschema/forms'].map(hasForms), [false, true]);
  console.log('ok  browser bundles: no node: import, and forms only for those who import them');

  install('git', `git+${pathToFileURL(resolve())}#${run('.', 'git', 'rev-parse', 'HEAD').trim()}`, [process.execPath]);
} catch (error) {
  console.error(error.message, error.stdout ?? '');
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
