import assert from 'node:assert/strict';
import { define, emptyFile, execute, mv, put, withStore } from './account.js';

export function clearErrors() {
  const file = emptyFile('MVSCHEMA.CHECK');
  return withStore({}, async (store) => {
    await put(store, file, { 1: 'a' });
    const select = (clause) => store.select({ file, sentence: `select ${file} ${clause}`, skip: 0, limit: undefined });
    for (const [clause, message] of [
      ['with NOPE = "a"', /NOPE is not a field name/],
      ['with @ID # "<<X>>"', /stopped to ask for input/],
      [`with @ID like "${'z'.repeat(300)}"`, /template too long/],
    ]) {
      await assert.rejects(select(clause), { name: 'StoreError', message });
      assert.equal((await select('')).count, 1);
    }
    await assert.rejects(store.read('MVSCHEMA.NONE', ['1']), { name: 'StoreError', message: /no such file/ });
  });
}

export function directoryIds() {
  const file = emptyFile('MVSCHEMA.DIR', 'DIRECTORY');
  return withStore({}, async (store) => {
    const scan = async () => {
      const ids = [];
      for await (const { _id } of store.scan(file)) ids.push(_id);
      return ids.sort();
    };
    await put(store, file, { '1*2': 'a', 'a/b': '' });
    assert.deepEqual(await scan(), ['1*2', 'a/b']);
    assert.deepEqual(await store.read(file, ['é', 'z'.repeat(100)]), [null, null]);
    await assert.rejects(store.write(file, '.x', 'a', null), { name: 'DataValidationError' });
    execute(`COPY FROM ${file} "1*2",".x"`);
    await assert.rejects(scan(), { name: 'StoreError', message: /can't read a record/ });
  });
}

export async function triggers() {
  const file = emptyFile('MVSCHEMA.TRIGGERED');
  const lateFile = emptyFile('MVSCHEMA.LATE');
  await define(
    'TRIGGER',
    'MODE, ID, REC, ON.ERROR, F',
    `IF REC[1, 4] = 'bad ' THEN @TRIGGER.RETURN.CODE = REC[5, 999] ELSE REC = UPCASE(REC)`,
  );
  execute(`SET.TRIGGER ${file} MVSCHEMA.TRIGGER PRE.WRITE`);
  execute(`SET.TRIGGER ${lateFile} MVSCHEMA.TRIGGER POST.WRITE`);
  await withStore({}, async (store) => {
    const saved = await store.write(file, '1', 'a', null);
    assert.equal(saved.record, 'A');
    for (const reason of ['Too few', mv('Zoë said "<<no>>"^007]'), '']) {
      await assert.rejects(store.write(file, '1', `bad ${reason}`, saved.__v), {
        name: 'StoreError',
        message: /a trigger refused it.* was not changed/,
        triggerReturnCode: reason,
      });
    }
    assert.equal(await withStore({}, (other) => other.isLocked(file, '1')), false);

    const late = await store.write(lateFile, '1', 'bad luck', null).catch((error) => error);
    assert.match(late.message, /was changed all the same/);
    assert.equal(late.triggerReturnCode, undefined);
  });
}
