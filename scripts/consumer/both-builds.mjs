// The main job through import and through require, and then each build's schema with the other's functions.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as v from 'valibot';
import mainJob from './main-job.cjs';

const entries = ['mvschema', 'mvschema/testing', 'mvschema/valibot', 'mvschema/dictionary', 'mvschema/node'];
const imported = Object.assign({}, ...(await Promise.all(entries.map((entry) => import(entry)))));
const required = Object.assign({}, ...entries.map((entry) => createRequire(import.meta.url)(entry)));
assert.notEqual(imported.Schema, required.Schema);
assert.deepEqual(Object.keys(imported).sort(), Object.keys(required).sort());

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
}
