// Speed and memory, as ratios in one run. Usage: npm run bench
import assert from 'node:assert/strict';
import { cpus } from 'node:os';
import { Schema, compileModel, memoryStore, withRowIds } from 'mvschema';
import * as v from 'valibot';
import { against, bytesAllocated, microseconds } from './measure.js';
import { definition, handDecode, handEncode, makeOrder, order, peers } from './order.js';

/** Each kind of work on 16 different records, which are flat strings as they would be from a socket. */
function workloads(schema, makeValue, linesOf) {
  const values = Array.from({ length: 16 }, (_, seed) => schema.decode(schema.encode(makeValue(seed))));
  const records = values.map((value) => Buffer.from(schema.encode(value), 'latin1').toString('latin1'));
  const changed = (change) =>
    records.map((record) => {
      const value = schema.decode(record);
      change(linesOf(value));
      return value;
    });
  const edited = changed((tables) => (tables[0][2].price = 77.77));
  const reversed = changed((tables) => tables.forEach((lines) => lines.reverse()));
  return {
    values,
    records,
    tasks: {
      decode: (call) => schema.decode(records[call & 15]),
      validate: (call) => schema.validate(values[call & 15]),
      encode: (call) => flatten(schema.encode(values[call & 15])),
      'one cell over a base': (call) => flatten(schema.encode(edited[call & 15], { base: records[call & 15] })),
      'reversed rows': (call) => flatten(schema.encode(reversed[call & 15], { base: records[call & 15] })),
    },
  };
}

/** Reading a character makes the engine finish a string that it has only linked together. */
const flatten = (text) => text.charCodeAt(text.length >> 1);

const withRows = (rows) =>
  workloads(
    order,
    (seed) => makeOrder(rows, seed),
    (value) => [value.lines],
  );

/** One flat schema with the order's fields `copies` times over. */
function withFields(copies) {
  const shifted = (field, by) => {
    if (Array.isArray(field)) return [shifted(field[0], by)];
    return field.type
      ? { ...field, path: field.path + by }
      : Object.fromEntries(Object.entries(field).map(([key, child]) => [key, shifted(child, by)]));
  };
  const repeat = (make) =>
    Object.fromEntries(
      Array.from({ length: copies }, (_, copy) =>
        Object.entries(make(copy)).map(([key, value]) => [key + copy, value]),
      ).flat(),
    );
  const schema = new Schema(repeat((copy) => shifted(definition, copy * 14)));
  return workloads(
    schema,
    (seed) => repeat(() => makeOrder(5, seed)),
    (value) => Array.from({ length: copies }, (_, copy) => value[`lines${copy}`]),
  );
}

const { values, records, tasks } = withRows(5);
const Order = compileModel(memoryStore(), order, 'ORDERS');
const makeModel = (call) => new Order({ _id: '1', __v: '1', record: records[call & 15] });
const baselines = {
  decode: (call) => handDecode(records[call & 15]),
  validate: (call) => v.safeParse(peers.valibot, values[call & 15]),
  encode: (call) => flatten(handEncode(v.parse(peers.valibot, values[call & 15]))),
  zod: (call) => peers.zod.safeParse(values[call & 15]),
  arktype: (call) => peers.arktype(values[call & 15]),
};

// The baselines must do the same job.
assert.deepEqual([baselines.decode(0), baselines.zod(0).data, baselines.arktype(0)], [values[0], values[0], values[0]]);
assert.equal(handEncode(values[0]), records[0]);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
const [model, decode, validate, encode, oneCell, , handDecoded, valibot, handEncoded, zod, arktype] = microseconds([
  makeModel,
  ...Object.values(tasks),
  ...Object.values(baselines),
]);
const row = (ours, baseline, theirs, most) => ({
  µs: +ours.toFixed(2),
  baseline,
  'its µs': +theirs.toFixed(2),
  ratio: most ? against(ours / theirs, most) : `${(ours / theirs).toFixed(2)}×`,
});
console.table({
  decode: row(decode, 'hand-written decoder, with no validation', handDecoded, 2.2),
  validate: row(validate, 'zod', zod, 0.8),
  'validate (valibot)': row(validate, 'valibot', valibot),
  'validate (arktype)': row(validate, 'arktype', arktype),
  encode: row(encode, 'valibot + join encoder', handEncoded, 0.8),
  'one cell over a base': row(oneCell, 'our decode', decode, 2.3),
  'a model from a record': row(model, 'our decode', decode, 1.6),
});

const orderWithIds = withRowIds(order);
const withIds = (rows) =>
  workloads(
    orderWithIds,
    (seed) => makeOrder(rows, seed),
    (value) => [value.lines],
  );
const idTasks = withIds(5).tasks;
console.log('with row ids');
console.table(
  Object.fromEntries(
    Object.keys(tasks).map((name) => {
      const [ours, plain] = microseconds([idTasks[name], tasks[name]]);
      return [name, row(ours, 'the same without ids', plain, name === 'decode' ? 1.5 : undefined)];
    }),
  ),
);

for (const [label, small, large] of [
  ['100 to 1,000 rows with ids', withIds(100), withIds(1000)],
  ['5 to 50 rows', withRows(5), withRows(50)],
  ['100 to 1,000 rows', withRows(100), withRows(1000)],
  ['14 to 140 fields', withFields(1), withFields(10)],
  ['140 to 1,400 fields', withFields(10), withFields(100)],
]) {
  console.log(label);
  const growth = Object.keys(tasks).map((name) => {
    const pair = [small.tasks[name], large.tasks[name]];
    const [before, after] = microseconds(pair, 11);
    return [
      name,
      {
        time: against(after / before, 12),
        memory: against(bytesAllocated(pair[1]) / bytesAllocated(pair[0], 2000), 12),
      },
    ];
  });
  console.table(Object.fromEntries(growth));
}
