import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createJiti } from 'jiti';
import { compileModel } from 'mvschema';
import { account, command, emptyFile, mv, put, withStore } from './account.js';

const folder = resolve('.scratch/live');

/** The time limit fails a run that does not end by itself. */
const mvschema = (...args) =>
  spawnSync(process.execPath, ['dist/esm/bin.js', ...args], { encoding: 'utf8', timeout: 60_000 });

function storeModule(name, expression) {
  const source = `import { qmStore } from 'mvschema/qm';
const opening = qmStore(${JSON.stringify({ command, account })});
export default ${expression};`;
  writeFileSync(`${folder}/${name}`, source);
  return `${folder}/${name}`;
}

export async function generateFromStore() {
  const file = emptyFile('MVSCHEMA.ORDERS');
  await withStore({}, async (store) => {
    await put(store, `DICT ${file}`, {
      BIN: mv('D^1^^Bin^5R^S'),
      PAID: mv('D^2^B^Paid^1L^S'),
      PRICE: mv('D^3^MD2^Price^8R^S'),
    });
    await put(store, file, { 1: mv('A10^1^1250]300'), 2: mv('A9^0^900') });
  });
  mkdirSync(folder, { recursive: true });
  const scanning = storeModule('db.ts', 'opening');
  const selecting = storeModule('select.ts', 'opening.then((store) => ({ ...store, scan: undefined }))');
  const out = `${folder}/orders.ts`;

  for (const store of [scanning, selecting]) {
    const generated = mvschema('generate', file, '--store', store, '--sample', file, '--name', 'orders', '--out', out);
    assert.equal(generated.status, 0, generated.stderr);
    const decoded = mvschema('decode', file, '--store', store, '--schema', out);
    assert.deepEqual(decoded.stdout.trim().split('\n').sort().map(JSON.parse), [
      { _id: '1', bin: 'A10', paid: true, price: [12.5, 3] },
      { _id: '2', bin: 'A9', paid: false, price: [9] },
    ]);
    // The dictionary alone says that PRICE is single.
    const checked = mvschema('check', file, '--store', store);
    assert.match(checked.stdout, /price: unexpected_multivalue.*Checked 2 records: 1 with issues/s);
    const agreed = mvschema('check', file, '--store', store, '--schema', out, '--queries');
    assert.match(agreed.stdout, /^Ran \d\d filters over 2 records: no differences/, agreed.stdout + agreed.stderr);
    const missing = mvschema('generate', 'MVSCHEMA.NONE', '--store', store);
    assert.equal(missing.status, 2);
    assert.match(missing.stderr, /could not read DICT MVSCHEMA.NONE/);
  }

  // As another dialect, QM gets literals that go through the items, and B makes an empty one false.
  const foreign = storeModule('foreign.ts', "opening.then((store) => ({ ...store, dialect: 'unidata' }))");
  const differing = mvschema('check', file, '--store', foreign, '--schema', out, '--queries');
  assert.equal(differing.status, 1);
  assert.match(differing.stdout, /with PAID = ""\n {2}the database wrongly selects 1 record: 2/);

  const { orders } = await createJiti(process.cwd(), { fsCache: false }).import(out);
  await withStore({}, async (store) => {
    const ids = async (model, ...query) => (await model.find(...query)).map(({ _id }) => _id);
    for (const reader of [store, { ...store, select: undefined }]) {
      const Order = compileModel(reader, orders, file);
      assert.deepEqual(await ids(Order, { paid: true }), ['1']);
      assert.deepEqual(await ids(Order, {}, { sort: [['bin', 1]] }), ['2', '1']);
    }
  });
}
