import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';

const folder = '.scratch/type-benchmark';

/** What a source file costs TypeScript 5.9. `errors` says whether it is meant to have any. */
export function instantiations(source, errors) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/workload.ts`, source);
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  const { stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript-5.9/bin/tsc', '-p', folder, '--extendedDiagnostics'],
    { encoding: 'utf8' },
  );
  if (/error TS/.test(stdout) !== errors)
    throw new Error(`The workload ${errors ? 'compiles' : 'does not compile'}:\n${stdout.slice(0, 2000)}`);
  return Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]);
}
