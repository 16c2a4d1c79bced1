// What a query costs on a store that scans, as ratios in one run. Usage: npm run bench
import assert from 'node:assert/strict';
import { Schema, compileModel, memoryStore } from 'mvschema';
import { against } from './measure.js';

assert.ok(globalThis.gc, 'Run node with --expose-gc.');

const schema = new Schema({
  code: { type: 'string', path: 1, dictionary: 'CODE' },
  qty: { type: 'number', path: 2, dictionary: 'QTY' },
});
const recordOf = (index) => `C${index}\xfe${(index * 7919) % 1_000_003}\xfe${'x'.repeat(100)}`;
const listOf = (length, make) => Array.from({ length }, (_, index) => make(index));

const modelOver = (size) =>
  compileModel(
    memoryStore({ F: Object.fromEntries(listOf(size, (index) => [`R${index}`, recordOf(index)])) }),
    schema,
    'F',
  );

/** The median milliseconds of each task. They take turns, so that a slow spell of the machine slows them alike. */
async function milliseconds(tasks, calls = 1) {
  const samples = tasks.map(() => []);
  for (let round = 0; round < 15; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) await task();
      samples[index].push((performance.now() - start) / calls);
    }
  }
  return samples.map((times) => times.sort((a, b) => a - b)[7]);
}

const Small = modelOver(1000);
const Large = modelOver(100_000);

// Each list selects one record, so that only the filtering differs.
for (const [name, member] of [
  ['code', (index) => `C${index * 100_000}`],
  ['qty', (index) => -index],
]) {
  const finds = [1, 500].map((length) => () => Large.find({ [name]: { $in: listOf(length, member) } }));
  for (const find of finds) assert.equal((await find()).length, 1);
  const [one, many] = await milliseconds(finds);
  console.log(
    `$in of 500 against 1, by ${name}, over 100,000 records (${one.toFixed(0)} ms): ${against(many / one, 2)}`,
  );
}

const byId = [Small, Large].map((Model) => () => Model.find({ _id: ['R1', 'R500'] }));
for (const find of byId) assert.equal((await find()).length, 2);
const [small, large] = await milliseconds(byId, 200);
console.log(`find by _id, in 100,000 records against 1,000: ${against(large / small, 2)}`);

/** The most that the heap holds, after a collection, at ten points of a sort. The records are made as they are scanned. */
async function heapDuringSort(size, limit) {
  let most = 0;
  async function* scan() {
    for (let index = 1; index <= size; index++) {
      yield { _id: `R${index}`, __v: '1', record: recordOf(index) };
      if (index % (size / 10) !== 0) continue;
      globalThis.gc();
      most = Math.max(most, process.memoryUsage().heapUsed);
    }
  }
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const found = await compileModel({ ...memoryStore(), scan }, schema, 'F').find({}, { sort: [['qty', -1]], limit });
  assert.equal(found.length, limit ?? size);
  return `${Math.max(0, (most - before) / 1e6).toFixed(1)} MB`;
}

for (const size of [10_000, 100_000, 1_000_000])
  console.log(
    `heap that a sorted page of 10 holds, from ${size.toLocaleString('en')} records: ${await heapDuringSort(size, 10)}`,
  );
console.log(`heap that a sort with no limit holds, of 100,000 records: ${await heapDuringSort(100_000)}`);
