// `mvschema migrate --out` on a million exported records, against `mvschema check`. Two scales change, and a column moves.
// Usage: npm run bench:migrate [-- <records, in thousands>]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { against } from './measure.js';
import { definition, makeOrder, order } from './order.js';

const folder = '.scratch/migrate-benchmark';
const thousands = Number(process.argv[2] ?? 1000);
const [line] = definition.lines;
const changed = {
  ...definition,
  total: { ...definition.total, dbDecimals: 3 },
  lines: [{ ...line, price: { ...line.price, dbDecimals: 3 }, due: { ...line.due, path: 16 } }],
};

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, fields] of Object.entries({ old: definition, new: changed }))
  writeFileSync(
    `${folder}/${name}.js`,
    `import { Schema } from 'mvschema';\nexport default new Schema(${inspect(fields, { depth: null })});`,
  );
writeFileSync(
  `${folder}/usage.cjs`,
  "process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));",
);

// One record in a hundred has a price that can't be read. All have an attribute that neither schema maps.
const records = Array.from({ length: 1000 }, (_, seed) => {
  const attributes = [...order.encode(makeOrder(5, seed)).split('\xfe'), 'unmapped'];
  return (seed % 100 === 0 ? attributes.with(12, 'TBA') : attributes).join('\xfe');
});
for (let part = 0; part < thousands; part++) {
  const lines = records.map((record, index) => `${JSON.stringify({ _id: `${part}*${index}`, record })}\n`).join('');
  for (const name of part < thousands / 4 ? ['all', 'quarter'] : ['all']) appendFileSync(`${folder}/${name}`, lines);
}

function run(...args) {
  const start = performance.now();
  const command = ['--require', './usage.cjs', '../../dist/esm/bin.js', ...args, '--json'];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
  const { records, written = 0 } = JSON.parse(stdout);
  return {
    seconds: +((performance.now() - start) / 1000).toFixed(2),
    'CPU seconds': +((userCPUTime + systemCPUTime) / 1e6).toFixed(2),
    'peak MB': Math.round(maxRSS * 0.001024),
    records,
    written,
  };
}

const tasks = {
  check: ['check', 'all', '--schema', 'old.js'],
  migrate: ['migrate', 'old.js', 'new.js', 'all', '--out', 'out'],
  'migrate a quarter': ['migrate', 'old.js', 'new.js', 'quarter', '--out', 'out'],
};
// They take turns, and the quickest of each counts, so that a slow spell of the machine decides nothing.
const rounds = [1, 2, 3].map(() => Object.values(tasks).map((args) => run(...args)));
const [check, migrate, quarter] = Object.keys(tasks).map(
  (_, task) => rounds.map((round) => round[task]).sort((a, b) => a.seconds - b.seconds)[0],
);
rmSync(folder, { recursive: true });
assert.deepEqual([check.records, migrate.written], [thousands * 1000, thousands * 1000]);
console.table({ check, migrate, 'migrate a quarter': quarter });
console.log(
  `time ${against(migrate.seconds / check.seconds, 3)}; CPU ${against(migrate['CPU seconds'] / check['CPU seconds'], 3)}`,
);
console.log(`memory for four times the records ${against(migrate['peak MB'] / quarter['peak MB'], 1.2)}`);
