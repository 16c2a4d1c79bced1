// qmStore against a plain loop of one request at a time, and filters with and without an index, as ratios in one run.
// Usage: npm run bench:qm, with MVSCHEMA_QM and MVSCHEMA_QM_ACCOUNT as for npm run test:live.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Schema, compileModel } from 'mvschema';
import { account, command, compile, emptyFile, execute, mv, put, withStore } from '../scripts/live/account.js';
import { against, median } from './measure.js';

assert.ok(command && account, 'Set MVSCHEMA_QM and MVSCHEMA_QM_ACCOUNT.');
const relay = fileURLToPath(new URL('qm-relay.js', import.meta.url));

const size = 100_000;
const file = emptyFile('MVSCHEMA.BENCH');
execute(`DELETE.INDEX ${file} ALL`);
await compile(
  'FILL',
  `OPEN '${file}' TO F ELSE STOP
FOR I = 1 TO ${size}
  WRITE 'C' : MOD(I, 5000) : @FM : 15000 + MOD(I, 5000) : @FM : 'A' : @VM : 'B' : @FM : 1 : @VM : MOD(I, 9) : @FM : STR('x', 100) : @FM : 'S' : MOD(I, 2) : @FM : I TO F, I
NEXT I
END`,
);
execute('RUN MVSCHEMA.BP FILL');

const schema = new Schema({
  customer: { type: 'string', path: 1, dictionary: 'CUST' },
  due: { type: 'ISOCalendarDate', path: 2, dictionary: 'DUE' },
  lines: [{ sku: { type: 'string', path: 3 }, qty: { type: 'number', path: 4 } }],
  note: { type: 'string', path: 5 },
  status: { type: 'string', path: 6, dictionary: 'STATUS' },
  amount: { type: 'number', path: 7, dbDecimals: 2, dictionary: 'AMOUNT' },
});

/** The least that speaks QMClient: it sends a request, and waits for the body of its answer. */
async function plainClient(program) {
  const { stdio } = spawn(program, ['-Q', '-C4!3'], { stdio: ['ignore', 'ignore', 'inherit', 'pipe', 'pipe'] });
  let received = Buffer.alloc(0);
  let answer = undefined;
  stdio[4].on('data', (chunk) => {
    received = received.length === 0 ? chunk : Buffer.concat([received, chunk]);
    if (received.length < 10 || received.length < received.readInt32LE()) return;
    assert.equal(received.readInt16LE(4), 0);
    answer(received.toString('latin1', 10));
    received = Buffer.alloc(0);
  });
  function ask(message, body = '') {
    const packet = Buffer.from(`......${body}`, 'latin1');
    packet.writeInt32LE(packet.length);
    packet.writeInt16LE(message, 4);
    stdio[3].write(packet);
    return new Promise((resolve) => (answer = resolve));
  }
  await ask(25);
  await ask(3, account);
  return { ask, handle: await ask(4, file), close: () => stdio[3].end() };
}

/** Prints the median time of `task` over that of `plain`. They take turns, so that a slow spell slows them alike. */
async function compare(name, task, plain, most, rounds = 7) {
  const samples = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of [task, plain].entries()) {
      const start = performance.now();
      await run();
      samples[index].push(performance.now() - start);
    }
  }
  const [ours, theirs] = samples.map(median);
  console.log(`${name} (${ours.toFixed(0)} ms against ${theirs.toFixed(0)}): ${against(ours / theirs, most)}`);
}

const ids = Array.from({ length: 10_000 }, (_, index) => String(index + 1));

for (const program of [command, relay]) {
  const { ask, handle, close } = await plainClient(program);
  await withStore({ command: program }, async (store) => {
    const read = async () => assert.ok((await store.read(file, ids)).every(Boolean));
    const readPlainly = async () => {
      for (const id of ids) await ask(6, handle + id);
    };
    if (program === command) return compare('reading 10,000 records by pipe', read, readPlainly, 1);
    await compare('the same with 1 ms of latency', read, readPlainly, 0.15, 3);

    let model = await compileModel(store, schema, file).findById('1');
    const save = async () => {
      for (let turn = 0; turn < 200; turn++) model = await Object.assign(model, { note: `note ${turn}` }).save();
    };
    const savePlainly = async () => {
      for (let turn = 0; turn < 200; turn++) {
        const record = await ask(9, `${handle}2`);
        await ask(16, `${handle}\x01\x002${record.split('\xfe').with(4, `note ${turn}`).join('\xfe')}`);
      }
    };
    await compare('200 saves with 1 ms of latency', save, savePlainly, 1.2);
  });
  close();
}

const items = {
  CUST: mv('D^1^MCU^^10L^S'),
  DUE: mv('D^2^D-YMD^^10R^S'),
  STATUS: mv('D^6^^^2L^S'),
  AMOUNT: mv('D^7^MD2^^9R^S'),
};
await withStore({}, (store) => put(store, `DICT ${file}`, items));
assert.match(execute(`MAKE.INDEX ${file} CUST DUE AMOUNT`), /Populating index/);
await withStore({}, async (store) => {
  const select = (request) => store.select({ ...request, sentence: `${request.sentence} no.index` });
  const models = [store, { ...store, select }].map((each) => compileModel(each, schema, file));
  for (const [filter, expected, options] of [
    [{ customer: 'C77' }, 20],
    [{ due: '2022-05-20' }, 20],
    [{ due: { $gte: '2022-05-19', $lt: '2022-05-21' } }, 40],
    [{ status: 'S1', customer: 'C77' }, 20],
    [{ customer: ['C77', 'C78'] }, 40],
    [{ amount: { $gt: 999.8 } }, 20],
    [{}, 20, { sort: [['due', -1]], limit: 20 }],
    [{}, 1, { limit: 1 }],
  ]) {
    const [indexed, unindexed] = models.map(
      (Model) => async () => assert.equal((await Model.find(filter, options)).length, expected),
    );
    const query = JSON.stringify({ filter, ...options });
    await compare(`${query} in 100,000 records, against the sentence with no index`, indexed, unindexed, 0.1, 5);
  }
});
