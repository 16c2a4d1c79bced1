// TypeScript 7 emits the declarations, and API Extractor rolls them up and reports on them.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';

const declarations = '.scratch/declarations';

async function emit() {
  rmSync(declarations, { recursive: true, force: true });
  const options = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--rootDir', 'src'];
  await promisify(execFile)(process.execPath, [
    'node_modules/typescript-7/bin/tsc',
    ...options,
    '--outDir',
    declarations,
  ]);
  // The other entry points import public types from 'mvschema'. Making that look like an installed package
  // keeps it an import in their rollups: a copy of an interface could not be named in a user's declarations.
  mkdirSync(`${declarations}/node_modules/mvschema`, { recursive: true });
  writeFileSync(`${declarations}/package.json`, '{ "name": "mvschema-declarations", "type": "module" }');
  writeFileSync(`${declarations}/node_modules/mvschema/index.d.ts`, "export * from '../../index.js';");
}

export async function declare(entries, { checkApi, updateApi }) {
  // It loads while the compiler runs.
  const [, { CompilerState, Extractor, ExtractorConfig }] = await Promise.all([
    emit(),
    import('@microsoft/api-extractor'),
  ]);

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
}
