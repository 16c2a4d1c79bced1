// `mvschema check` on a million records, against reading the lines, parsing them and calling safeDecode.
// Usage: npm run bench:check [-- <records, in thousands>]
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { toT24Xml } from 'mvschema/t24';
import { against } from './measure.js';
import { definition, makeOrder, order } from './order.js';

const folder = '.scratch/check-benchmark';
const count = Number(process.argv[2] ?? 1000) * 1000;

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
writeFileSync(
  `${folder}/schema.js`,
  `import { Schema } from 'mvschema';\nexport default new Schema(${inspect(definition, { depth: null })});`,
);
writeFileSync(`${folder}/peak.cjs`, "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));");
writeFileSync(
  `${folder}/baseline.js`,
  `import { createReadStream } from 'node:fs';
  import { createInterface } from 'node:readline';
  import schema from './schema.js';
  let dirty = 0;
  createInterface({ input: createReadStream(process.argv[2]) })
    .on('line', (line) => { if (!schema.safeDecode(JSON.parse(line).record).success) dirty++; })
    .on('close', () => console.log(JSON.stringify({ recordsWithIssues: dirty })));`,
);

// One record in a hundred has a date that can't be read. All have a column that the schema leaves out.
const records = Array.from(
  { length: 1000 },
  (_, seed) =>
    order.encode(makeOrder(5, seed)).replace('19864', seed % 100 === 0 ? 'N/A' : '19864') + '\xfeA\xfdB\xfdC\xfdD\xfdE',
);
const nested = records.map((record) => record.split('\xfe').map((attribute) => attribute.split('\xfd')));
for (let start = 0; start < count; start += records.length) {
  const items = records.map((record, index) => JSON.stringify({ _id: String(start + index), record }));
  const rows = nested.map((record, index) => toT24Xml({ _id: String(start + index), record }));
  appendFileSync(`${folder}/records.jsonl`, `${items.join('\n')}\n`);
  appendFileSync(`${folder}/records.json`, `${start === 0 ? '[' : ','}${items.join()}`);
  appendFileSync(`${folder}/records.xml`, `${rows.join('\n')}\n`);
}
appendFileSync(`${folder}/records.json`, ']');
appendFileSync(`${folder}/one-line.jsonl`, '{"_id":"1","record":"');
for (let part = 0; part < 50; part++) appendFileSync(`${folder}/one-line.jsonl`, 'x'.repeat(10_000_000));

function run(...args) {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, ['--require', `./${folder}/peak.cjs`, ...args], {
    encoding: 'utf8',
  });
  return {
    seconds: +((performance.now() - start) / 1000).toFixed(2),
    'peak MB': Math.round(/peak (\d+)/.exec(stderr)[1] * 0.001024),
    dirty: JSON.parse(stdout).recordsWithIssues,
    warnings:
      JSON.parse(stdout)
        .warnings?.map(({ code }) => code)
        .join() ?? '',
  };
}

const check = (file) =>
  run('dist/esm/bin.js', 'check', `${folder}/${file}`, '--schema', `${folder}/schema.js`, '--json');
// They take turns, and the quickest of each counts, so that a slow spell of the machine decides nothing.
const rounds = [1, 2, 3].map(() => [
  run(`${folder}/baseline.js`, `${folder}/records.jsonl`),
  check('records.jsonl'),
  check('records.xml'),
]);
const best = (side) => ({
  ...rounds.map((round) => round[side]).sort((a, b) => a.seconds - b.seconds)[0],
  'peak MB': Math.max(...rounds.map((round) => round[side]['peak MB'])),
});
const results = {
  baseline: best(0),
  check: best(1),
  'check on a JSON array': check('records.json'),
  'check on T24 XML': best(2),
  'check on one line of 500 MB': check('one-line.jsonl'),
};
rmSync(folder, { recursive: true });
const [baseline, ...checks] = Object.values(results).slice(0, -1);
assert.equal(baseline.dirty, count / 100);
for (const { dirty, warnings } of checks)
  assert.deepEqual([dirty, warnings], [count / 100, 'parallel_attribute,unmapped_attribute']);
console.table(results);
console.log(
  `time ${against(results.check.seconds / results.baseline.seconds, 1.5)}; memory ${against(results.check['peak MB'] / 200, 1)} of 200 MB`,
);
console.log(`T24 XML against JSON Lines ${against(best(2).seconds / results.check.seconds, 2)}`);
