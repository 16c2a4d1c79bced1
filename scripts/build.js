// Builds dist/: ESM and CommonJS modules, and one rolled-up declaration file for each entry point.
// --check-api fails if a committed API report is stale, and --update-api rewrites the reports.
// It prints nothing on success, because `prepare` runs it inside `npm pack --json`.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const checkApi = process.argv.includes('--check-api');
const updateApi = process.argv.includes('--update-api');
const declarations = '.scratch/declarations';

function tsc(...options) {
  const common = ['node_modules/typescript/bin/tsc', '--noEmit', 'false', '--rootDir', 'src', '--noCheck'];
  execFileSync(process.execPath, [...common, ...options], { stdio: 'inherit' });
}

function configFor(entry) {
  const configObject = ExtractorConfig.loadFile('api-extractor.json');
  configObject.projectFolder = resolve();
  configObject.mainEntryPointFilePath = resolve(declarations, `${entry}.d.ts`);
  configObject.dtsRollup.untrimmedFilePath = resolve('dist/types', `${entry}.d.ts`);
  configObject.apiReport.reportFileName = entry;
  configObject.apiReport.enabled = checkApi || updateApi;
  configObject.compiler.overrideTsconfig = {
    compilerOptions: { strict: true, module: 'nodenext', types: [], skipLibCheck: true },
    files: [configObject.mainEntryPointFilePath],
  };
  return ExtractorConfig.prepare({ configObject, packageJsonFullPath: resolve('package.json') });
}

for (const folder of ['dist', declarations]) rmSync(folder, { recursive: true, force: true });
tsc('--outDir', 'dist/esm', '--declaration', '--declarationDir', declarations);
tsc('--outDir', 'dist/cjs', '--module', 'commonjs', '--moduleResolution', 'bundler');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
chmodSync('dist/esm/bin.js', 0o755);
// The command line runs as ESM only.
for (const path of ['tools/cli', 'bin.js']) rmSync(`dist/cjs/${path}`, { recursive: true, force: true });

// The other entry points import public types from 'mvschema'. Making that look like an installed package
// keeps it an import in their rollups: a copy of an interface could not be named in a user's declarations.
mkdirSync(`${declarations}/node_modules/mvschema`, { recursive: true });
writeFileSync(`${declarations}/package.json`, '{ "name": "mvschema-declarations", "type": "module" }');
writeFileSync(`${declarations}/node_modules/mvschema/index.d.ts`, "export * from '../../index.js';");

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(exports).flatMap((target) =>
  target.import ? basename(target.import.default, '.js') : [],
);
const configs = entries.map(configFor);
const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: configs.map((config) => config.mainEntryPointFilePath),
});
mkdirSync('.scratch/api-reports', { recursive: true });

for (const [index, entry] of entries.entries()) {
  const { succeeded, apiReportChanged } = Extractor.invoke(configs[index], {
    compilerState,
    localBuild: updateApi,
    messageCallback(message) {
      message.handled = message.logLevel !== 'error' && message.logLevel !== 'warning';
    },
  });
  if (checkApi && apiReportChanged) console.error(`api-reports/${entry}.api.md is stale: run npm run api:update.`);
  if (!succeeded) process.exitCode = 1;
  copyFileSync(`dist/types/${entry}.d.ts`, `dist/types/${entry}.d.cts`);
}

// Both builds share one declaration of the root, since the compiler can't relate two copies of a generic method.
writeFileSync('dist/types/index.d.ts', "export * from './index.cjs';\n");
