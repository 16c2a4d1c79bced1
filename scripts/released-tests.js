// Runs each release's own tests against today's build, to show that programs written for it still work.
// Usage, after a build: npm run test:released [-- 0.3.0]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { releases } from './releases.js';

const { name: packageName, exports: entryPoints } = JSON.parse(readFileSync('package.json', 'utf8'));
const sourceImport = /'(?:\.\.\/)+src\/([^']+)\.js'/g;
/** Tests use these internal modules only to prepare their data, so they get the release's own copies. */
const borrowedModule = /(scalars\/calendar|record\/charset|node\/directory-format)$/;

/** What an import of a release's source file becomes, or `undefined` if that file is internal. */
function publicSpecifierOf(module) {
  if (module === 'index') return packageName;
  if (module.endsWith('cli/main')) return resolve('src/tools/cli/main.ts').replaceAll('\\', '/');
  return `./${module}` in entryPoints ? `${packageName}/${module}` : undefined;
}

function extract(commit, folder) {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`]).status !== 0)
    throw new Error(`The commit ${commit} is not in this clone. Fetch the whole history: git fetch --unshallow`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', commit, 'src', 'type-tests', 'runtime-tests', 'examples'], {
    maxBuffer: Infinity,
  });
  execFileSync('tar', ['-x'], { input, cwd: folder });
}

/** Points the tests at today's package, and removes those of internals, of the docs and of the editor's wording. */
function keepPublicTests(folder) {
  const tests = join(folder, 'runtime-tests');
  for (const name of ['docs', 'editor']) rmSync(join(tests, name), { recursive: true });
  for (const name of readdirSync(tests, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const path = join(tests, name);
    const text = readFileSync(path, 'utf8').replace(sourceImport, (original, module) => {
      const specifier = publicSpecifierOf(module);
      return specifier === undefined ? original : `'${specifier}'`;
    });
    const usesInternals = [...text.matchAll(sourceImport)].some(([, module]) => !borrowedModule.test(module));
    if (usesInternals && name.endsWith('.test.ts')) rmSync(path);
    else writeFileSync(path, text);
  }
}

/** Gives the compiler's errors. An unused `@ts-expect-error` is left out: a mistake that now compiles breaks no program. */
function findTypeErrors(folder) {
  const compiler = ['node_modules/typescript-5.9/bin/tsc', '-p', join(folder, 'type-tests')];
  const { status, stdout, stderr } = spawnSync(process.execPath, compiler, { encoding: 'utf8' });
  const errors = stdout.split('\n').filter((line) => line.includes('error TS'));
  if (status !== 0 && errors.length === 0) return [`The compiler failed: ${stderr}`];
  return errors.filter((line) => !line.includes('error TS2578'));
}

function runRuntimeTests(folder, patterns) {
  const config = join(folder, 'vitest.config.js');
  const report = resolve(folder, 'report.json');
  const test = {
    include: [`${folder}/runtime-tests/**/*.test.ts`],
    testNamePattern: `^(?!.*(?:${patterns.map(({ source }) => source).join('|')}))`,
    testTimeout: 180_000,
    reporters: ['json'],
    outputFile: report,
  };
  writeFileSync(config, `export default ${JSON.stringify({ test })};`);
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--root', '.', '--config', config];
  const { status, stderr } = spawnSync(process.execPath, vitest, { encoding: 'utf8', maxBuffer: Infinity });

  const { testResults: files, numPassedTests, numPendingTests } = JSON.parse(readFileSync(report, 'utf8'));
  const cases = files.flatMap(({ assertionResults }) => assertionResults);
  const faults = [
    ...files.filter(({ message }) => message).map(({ name, message }) => `${name}: ${message}`),
    ...cases.filter((each) => each.status === 'failed').map((each) => `${each.fullName}: ${each.failureMessages[0]}`),
    ...patterns
      .filter((pattern) => !cases.some(({ fullName }) => pattern.test(fullName)))
      .map((pattern) => `The skip ${pattern} matches no test.`),
  ];
  if (status !== 0 && faults.length === 0) faults.push(`vitest failed: ${stderr}`);
  return { faults, summary: `${numPassedTests} passed, ${numPendingTests} skipped` };
}

const [wanted] = process.argv.slice(2);
const chosen = releases.filter(({ version }) => wanted === undefined || version === wanted);
if (chosen.length === 0) throw new Error(`There is no release ${wanted} in scripts/releases.js.`);

for (const { version, commit, skips } of chosen) {
  const folder = `.scratch/released-${version}`;
  extract(commit, folder);
  keepPublicTests(folder);
  const typeErrors = findTypeErrors(folder);
  const patterns = skips.flatMap(({ tests }) => tests);
  const { faults, summary } = runRuntimeTests(folder, patterns);
  for (const fault of [...typeErrors, ...faults]) console.error(fault);
  console.log(`${version}: ${typeErrors.length} type errors; ${summary}, ${faults.length} failed`);
  if (typeErrors.length + faults.length > 0) process.exitCode = 1;
  else rmSync(folder, { recursive: true });
}
