// The main job through import and through require, and then each build's schema with the other's functions.
// The arguments are the entry points.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as v from 'valibot';
import mainJob from './main-job.cjs';

const imported = {};
const required = {};
for (const entry of process.argv.slice(2)) {
  const esm = await import(entry);
  const cjs = createRequire(import.meta.url)(entry);
  assert.notDeepEqual(Object.keys(esm), [], entry);
  assert.deepEqual(Object.keys(esm).sort(), Object.keys(cjs).sort(), entry);
  Object.assign(imported, esm);
  Object.assign(required, cjs);
}
assert.notEqual(imported.Schema, required.Schema);
// Bundling renames what shares a name, and would give an entry point its own copy of a class.
for (const build of [imported, required]) {
  for (const [name, value] of Object.entries(build)) if (typeof value === 'function') assert.equal(value.name, name);
  assert.throws(
    () => build.fromT24Xml(''),
    (error) => error.constructor === build.InvalidParameterError,
  );
}

for (const [id, one, other] of [
  ['1', imported, required],
  ['2', required, imported],
]) {
  const schema = mainJob(one);
  assert.deepEqual(new other.Schema({ schema }).decode('Ann'), { schema: { name: 'Ann', prices: [] } });
  assert.deepEqual(v.parse(other.toValibot(schema), {}), { name: null, prices: [] });
  assert.equal(other.buildQuery(schema, 'F', { _id: '1' }), 'select F with @ID = "1"');
  assert.throws(() => schema.encode({ name: 5 }), other.DataValidationError);
  assert.throws(
    () => schema.encode({ name: 5 }),
    (error) => !(error instanceof other.RecordVersionError),
  );

  const Model = other.compileModel(one.directoryStore('data'), schema, 'F');
  await new Model({ _id: id, data: { name: 'Ann' } }).save();
  await assert.rejects(new Model({ _id: id }).save(), other.RecordVersionError);
  await other.checkStore(() => one.memoryStore());

  const store = one.memoryStore();
  const [Ours, Theirs] = [one, other].map(({ compileModel }) => compileModel(store, schema, 'F'));
  const saved = await other.saveAll([
    new Ours({ _id: 'A', data: { name: 'Ann' } }),
    new Theirs({ _id: 'B', data: { name: 'Bo' } }),
  ]);
  assert.ok(saved[0] instanceof Ours && saved[1] instanceof Theirs);
  await assert.rejects(other.saveAll([new Ours({ _id: 'C' }), new Ours({ _id: 'A' })]), { reason: 'exists' });
  assert.deepEqual(
    (await store.read('F', ['A', 'B', 'C'])).map((found) => found?.record),
    ['Ann', 'Bo', undefined],
  );

  const form = new URLSearchParams('prices.4=2.50');
  assert.deepEqual(other.coerce(schema).validate(form).value, { name: null, prices: [2.5] });
  assert.deepEqual(other.coerce(schema.partial()).validate(form).value, { prices: [2.5] });

  const row = other.fromT24Xml(one.toT24Xml({ _id: id, record: ['Ann'] }));
  assert.equal(schema.decode(row.record).name, 'Ann');

  // The two drivers need a database, so here they get only as far as refusing their arguments.
  await assert.rejects(other.qmStore({}), one.InvalidParameterError);
  await assert.rejects(other.mvomStore({}), one.InvalidParameterError);
}
