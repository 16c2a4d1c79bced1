// What `iterate` holds over a million records of 1 kB, beside what their ids alone take. Usage: npm run bench
import assert from 'node:assert/strict';
import { Schema, compileModel, iterate, memoryStore } from 'mvschema';
import { against } from './measure.js';

assert.ok(globalThis.gc, 'Run node with --expose-gc.');

const size = 1_000_000;
const schema = new Schema({ code: { type: 'string', path: 1, dictionary: 'CODE' } });
// Each is made when it is asked for, with text of its own.
const stored = (_id) => ({ _id, __v: '1', record: Buffer.alloc(1000, `${_id} `).toString('latin1') });
const idOf = (index) => `R${index}`;

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 1e6;
}

const stores = {
  async *scan() {
    for (let index = 0; index < size; index++) yield stored(idOf(index));
  },
  select: async ({ skip, limit }) => ({
    count: size,
    records: Array.from({ length: Math.min(limit, size - skip) }, (_, index) => stored(idOf(skip + index))),
  }),
};

function heapOfIds() {
  const before = heap();
  const ids = new Set();
  for (let index = 0; index < size; index++) ids.add(idOf(index));
  return (heap() - before) * (ids.size / size);
}

const ids = heapOfIds();
console.log(`a set of a million ids: ${ids.toFixed(0)} MB. The records are ${size / 1000} MB.`);
for (const [name, method] of Object.entries(stores)) {
  const store = { ...memoryStore(), read: async (_, wanted) => wanted.map(stored), [name]: method };
  const before = heap();
  const held = [];
  let count = 0;
  for await (const { code } of iterate(compileModel(store, schema, 'F'))) {
    if (code !== null && ++count % (size / 10) === 0) held.push(heap() - before);
  }
  assert.equal(count, size);
  console.log(
    `iterate by ${name} holds ${held[0].toFixed(0)} MB after a tenth and ${held.at(-1).toFixed(0)} MB at the end. Against the ids: ${against(Math.max(...held) / ids, 1.5)}`,
  );
}
