// Runs the property tests far longer than CI does, on a new seed and with the heap capped.
// Usage: npm run fuzz [-- <scale> [<seed>]]
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';

const [scale = '100', seed = String(Date.now() % 1e9)] = process.argv.slice(2);
const files = readdirSync('runtime-tests', { recursive: true })
  .map((name) => `runtime-tests/${name}`)
  .filter((path) => path.endsWith('.test.ts') && /fc\.assert|limits/.test(path + readFileSync(path, 'utf8')));

console.log(`scale ${scale}, seed ${seed}`);
const env = { ...process.env, FUZZ_SCALE: scale, FUZZ_SEED: seed, NODE_OPTIONS: '--max-old-space-size=1024' };
process.exitCode =
  spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=3600000', ...files], {
    env,
    stdio: 'inherit',
  }).status ?? 1;
