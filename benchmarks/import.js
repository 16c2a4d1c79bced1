// A cold import, each in a process of its own. Usage: npm run bench
import { execFileSync } from 'node:child_process';
import { against, median } from './measure.js';

const names = ['mvschema', 'zod'];

function timeOf(name) {
  const script = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }));
}

const rounds = Array.from({ length: 21 }, () => names.map(timeOf));
const [ours, zod] = names.map((_, side) => median(rounds.map((round) => round[side])));
console.log(`a cold import: ${ours.toFixed(1)} ms, and zod's ${zod.toFixed(1)} ms: ${against(ours / zod, 0.4)}`);
