import assert from 'node:assert/strict';
import { qmStore, withConnection } from 'mvschema/qm';
import { account, command, define, emptyFile, setting, withStore } from './account.js';
import { eventually, hasEnded } from './waiting.js';

async function defineSubroutines() {
  await define('SET', 'A', 'COMMON /MVSCHEMA.COMPANY/ COMPANY\nCOMPANY = A');
  await define('GET', 'A', 'COMMON /MVSCHEMA.COMPANY/ COMPANY\nA = COMPANY');
  await define('NAP', 'MS, PID', 'NAP MS\nPID = SYSTEM(1031)');
}

const companyOf = async (store) => (await store.call('MVSCHEMA.GET', ['']))[0];

const setAndGet = (store, company) =>
  withConnection(store, async (held) => {
    await held.call('MVSCHEMA.SET', [company]);
    return companyOf(held);
  });

export async function slowCall() {
  await defineSubroutines();
  await withStore({ connections: 2 }, async (store) => {
    const slow = store.call('MVSCHEMA.NAP', ['2000', '']).then(() => 'call');
    assert.equal(await Promise.race([slow, store.read('VOC', ['LIST']).then(() => 'read')]), 'read');
    await slow;
  });
}

export async function namedCommon() {
  await defineSubroutines();
  const onConnect = (connection) => connection.call('MVSCHEMA.SET', ['ACME']);
  await withStore({ timeout: 1000, onConnect }, async (store) => {
    await withConnection(store, async (held) => {
      await assert.rejects(held.call('MVSCHEMA.NAP', ['3000', '']), /no answer/);
      await assert.rejects(companyOf(held), /has been lost/);
    });
    assert.equal(await companyOf(store), 'ACME');
    assert.deepEqual(await Promise.all([setAndGet(store, 'A'), setAndGet(store, 'B')]), ['A', 'B']);
  });
}

export async function fiftyWorkers() {
  await defineSubroutines();
  const file = emptyFile('MVSCHEMA.CHECK');
  const processes = new Set();

  async function work(store, id) {
    let version = null;
    for (let round = 0; round < 20; round++) {
      const record = `${id} in round ${round}`;
      version = (await store.write(file, id, record, version)).__v;
      processes.add((await store.call('MVSCHEMA.NAP', [String(round % 3), '']))[1]);
      assert.equal(await setAndGet(store, record), record);
      const { records } = await store.select({ file, sentence: `select ${file} "${id}"`, skip: 0, limit: undefined });
      assert.deepEqual(records, [{ _id: id, __v: version, record }]);
    }
  }

  await withStore({ connections: 4 }, (store) =>
    Promise.all(Array.from({ length: 50 }, (_, index) => work(store, `W${index}`))),
  );
  assert.equal(processes.size, 4);
  await eventually(() => [...processes].every(hasEnded), 'A QM process is left.');
}

export async function userLimit() {
  await defineSubroutines();
  const limit = setting('NUMUSERS');
  const stores = [];
  async function connectTooOften() {
    while (stores.length <= limit) stores.push(await qmStore({ command, account, connections: 2 }));
  }
  try {
    await assert.rejects(connectTooOften(), { name: 'StoreError', message: /NUMUSERS/ });
    // QM takes two seconds to turn away the connection that the second call asks for.
    const naps = await Promise.all(['3000', '0'].map((ms) => stores[0].call('MVSCHEMA.NAP', [ms, ''])));
    assert.equal(naps[0][1], naps[1][1]);
  } finally {
    await Promise.all(stores.map((store) => store.close()));
  }
}
