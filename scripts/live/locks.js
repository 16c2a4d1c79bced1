import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { Schema, compileModel } from 'mvschema';
import { compile, emptyFile, put, setting, startPaused, startProgram, whileLocked, withStore } from './account.js';

export async function countTo600() {
  const file = emptyFile('MVSCHEMA.COUNT');
  await withStore({}, (store) => put(store, file, { C: '0' }));
  // It naps with the lock in hand, so that a writer that ignored the lock would be overwritten.
  await compile(
    'ADD',
    `OPEN '${file}' TO F ELSE STOP
CRT 'READY'
INPUT X
FOR I = 1 TO 200
  READU R FROM F, 'C' ELSE STOP
  NAP 1
  WRITE R + 1 TO F, 'C'
  NAP 1
NEXT I
END`,
  );
  const adder = () => startPaused(process.execPath, [fileURLToPath(new URL('add.js', import.meta.url)), file]);
  const paused = await Promise.all([startProgram('ADD'), adder(), adder()]);
  const [, ...outputs] = await Promise.all(paused.map((finish) => finish()));
  const [{ record }] = await withStore({}, (store) => store.read(file, ['C']));
  const lost = outputs.reduce((sum, output) => sum + Number(/\d+/.exec(output)[0]), 0);
  assert.equal(record, '600');
  assert.ok(lost > 0, 'The writers never met, so this shows nothing.');
  return `${record}, after ${lost} lost races`;
}

export async function waitForBasic() {
  const file = emptyFile('MVSCHEMA.COUNT');
  await withStore({ lockTimeout: 60_000 }, async (patient) => {
    let waiting;
    await whileLocked(file, 'C', async () => {
      waiting = patient.write(file, 'C', 'patient', null);
      const hasty = withStore({ lockTimeout: 200 }, (store) => store.write(file, 'C', 'hasty', null));
      await assert.rejects(hasty, { name: 'RecordLockedError', recordId: 'C' });
      assert.deepEqual(await patient.read(file, ['C']), [null]);
    });
    assert.equal((await waiting).record, 'patient');
  });
}

export async function incrementsTakeTurns() {
  const file = emptyFile('MVSCHEMA.COUNT');
  for (const connections of [1, 4]) {
    await withStore({ connections }, async (store) => {
      await put(store, file, { C: '0' });
      const Counter = compileModel(store, new Schema({ count: { type: 'number', path: 1 } }), file);
      await Promise.all(Array.from({ length: 500 }, () => Counter.increment('C', [{ path: 'count', value: 1 }])));
      assert.equal((await Counter.findById('C')).count, 500);
    });
  }
}

export async function fullLockTable() {
  const file = emptyFile('MVSCHEMA.COUNT');
  const size = setting('NUMLOCKS');
  const creating = (length) =>
    Array.from({ length }, (_, index) => ({ file, id: String(index), record: 'a', expectedVersion: null }));
  // If the store waited for room, this run would not end.
  await withStore({ lockTimeout: 2 ** 31 - 1 }, async (store) => {
    const message = new RegExp(`NUMLOCKS.* ${size} places.* needs ${size + 1}`);
    await assert.rejects(store.writeAll(creating(size + 1)), { name: 'StoreError', message });
    await whileLocked(file, 'held', () =>
      withStore({ lockTimeout: 200 }, (hasty) => assert.rejects(hasty.writeAll(creating(size)), /NUMLOCKS/)),
    );
    await withStore({}, (other) => other.writeAll(creating(size)));
  });
}
