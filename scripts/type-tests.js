// Compiles type-tests/ against the built package, with the two strictest flags on and off. It uses the oldest and
// the newest compiler, and with COMPILERS=all every one that is supported.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const between = process.env.COMPILERS === 'all' ? ['typescript-5.9', 'typescript'] : [];
const compilers = ['typescript-5.4', ...between, 'typescript-7'];

async function compile(compiler, strictest) {
  const flags = ['--exactOptionalPropertyTypes', strictest, '--noUncheckedIndexedAccess', strictest];
  const label = `${compiler}, strictest flags ${strictest === 'true' ? 'on' : 'off'}`;
  try {
    await promisify(execFile)(process.execPath, [`node_modules/${compiler}/bin/tsc`, '-p', 'type-tests', ...flags]);
    console.log(`ok    ${label}`);
  } catch (error) {
    console.log(`FAIL  ${label}\n${error.stdout}${error.stderr}`);
    process.exitCode = 1;
  }
}

for (const compiler of compilers) await Promise.all([compile(compiler, 'true'), compile(compiler, 'false')]);
