import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Schema, subroutine } from 'mvschema';
import { account, catalogue, command, compile, define, emptyFile, execute, put, withStore } from './account.js';
import { eventually, hasEnded } from './waiting.js';

/** Takes a lock that would outlast the call, and makes two select lists. */
const litter = (file) =>
  `COMMON /MVSCHEMA/ F\nOPEN '${file}' TO F ELSE STOP\nREADU R FROM F, '1' ELSE NULL\nSELECT F\nSELECT F TO 3`;

/** A second's work. A NAP would end at the first signal. */
const busy = 'STARTED = SYSTEM(1020)\nLOOP UNTIL ABS(SYSTEM(1020) - STARTED) > 1000 REPEAT';

export async function typedCalls(options = {}) {
  await define('QUOTE', 'ORDER, TOTAL, NOTES', `TOTAL = SUM(ORDER<2>)\nNOTES<1,-1> = 'for ' : ORDER<1>\nCRT 'noise'`);
  await define('KEYS', 'A', 'NAP 50\nA = KEYREADY()\nCLEARINPUT');
  await define('STOPS', 'A', `A = 'set'\nSTOP 'why'`);
  await withStore(options, async (store) => {
    const quote = subroutine(store, 'MVSCHEMA.QUOTE', [
      {
        name: 'order',
        in: new Schema({ customer: { type: 'string', path: 1 }, prices: [{ type: 'number', path: 2, dbDecimals: 2 }] }),
      },
      { name: 'total', out: { type: 'number', dbDecimals: 2 } },
      { name: 'notes', inOut: new Schema({ lines: [{ type: 'string', path: 1 }] }) },
    ]);
    const result = await quote({ order: { customer: 'Zoë', prices: [12.5, 0.25] }, notes: { lines: ['€'] } });
    assert.deepEqual(result, { total: 12.75, notes: { lines: ['€', 'for Zoë'] } });
    assert.deepEqual(await store.call('MVSCHEMA.STOPS', ['a']), ['set']);
    assert.deepEqual(await store.call('MVSCHEMA.KEYS', ['']), ['0']);
  });
}

export async function failedCalls(options = {}) {
  const file = emptyFile('MVSCHEMA.CALLED');
  await compile('ASK', 'INPUT X\nEND');
  await define(
    'LITTER',
    'HOW',
    `${litter(file)}
IF HOW = 'abort' THEN ABORT
IF HOW = 'hush' THEN HUSH ON
IF HOW = 'execute' THEN EXECUTE 'RUN MVSCHEMA.BP ASK' CAPTURING X`,
  );
  await define('STATE', 'USER, LISTS', `USER = @USERNO\nLISTS = SELECTINFO(0, 1) + SELECTINFO(3, 1)`);
  await withStore(options, (store) =>
    withStore({}, async (other) => {
      await put(store, file, { 1: 'a', 2: 'b' });
      const [session] = await store.call('MVSCHEMA.STATE', ['', '']);
      for (const [name, args, message] of [
        ['LITTER', ['return']],
        ['NONE', [], /Unable to load 'MVSCHEMA.NONE'/],
        ['LITTER', ['a', 'b'], /Argument count mismatch/],
        ['LITTER', ['abort'], /Abort at line/],
        ['LITTER', ['hush']],
        ['LITTER', ['execute'], /stopped to ask for input/],
      ]) {
        const call = store.call(`MVSCHEMA.${name}`, args);
        await (message ? assert.rejects(call, { name: 'StoreError', message }) : call);
        assert.equal(await other.isLocked(file, '1'), false);
        assert.deepEqual(await store.call('MVSCHEMA.STATE', ['', '']), [session, '0']);
      }
    }),
  );
}

export async function openTransactions() {
  const file = emptyFile('MVSCHEMA.CALLED');
  await define(
    'BEGIN',
    'HOW',
    `OPEN '${file}' TO F ELSE STOP
IF HOW = 'stop' THEN HUSH ON
BEGIN TRANSACTION
READU R FROM F, '1' ELSE NULL
WRITE HOW TO F, '1'
IF HOW = 'stop' THEN STOP
IF HOW = 'return' THEN RETURN
IF HOW = 'abort' THEN ABORT
COMMIT
END TRANSACTION`,
  );
  await withStore({}, (store) =>
    withStore({}, async (other) => {
      await store.call('MVSCHEMA.BEGIN', ['commit']);
      for (const how of ['stop', 'return', 'abort']) {
        const message = how === 'abort' ? /Abort at line/ : /left a transaction open/;
        await assert.rejects(store.call('MVSCHEMA.BEGIN', [how]), { name: 'StoreError', message });
        await put(store, file, { 2: how });
        assert.deepEqual(
          (await other.read(file, ['1', '2'])).map(({ record }) => record),
          ['commit', how],
        );
        await eventually(async () => !(await other.isLocked(file, '1')), `A lock is left after ${how}.`);
      }
    }),
  );
}

/** Whatever QM is doing when the store gives up, it ends and frees its locks. */
export async function timeouts(options = {}) {
  const file = emptyFile('MVSCHEMA.SLOW');
  await define('PID', 'A', 'A = SYSTEM(1031)');
  await define('BUSY', 'A', `${litter(file)}\nIF A = 'input' THEN INPUT X\n${busy}`);
  await compile(
    'MVSCHEMA.PAUSE',
    `SUBROUTINE T(MODE, ID, REC, ON.ERROR, F)\nIF REC = 'input' THEN INPUT X\n${busy}\nRETURN\nEND`,
  );
  catalogue('MVSCHEMA.PAUSE');
  execute(`SET.TRIGGER ${file} MVSCHEMA.PAUSE PRE.WRITE`);
  await withStore({ ...options, timeout: 400 }, (store) =>
    withStore({}, async (other) => {
      for (const act of [
        () => store.call('MVSCHEMA.BUSY', ['']),
        () => store.call('MVSCHEMA.BUSY', ['input']),
        () => store.write(file, '1', 'input', null),
        () => store.write(file, '1', 'slow', null),
      ]) {
        const [pid] = await store.call('MVSCHEMA.PID', ['']);
        assert.equal(hasEnded(pid), false);
        await assert.rejects(act(), { name: 'StoreError', message: /no answer in 400 ms/ }, String(act));
        await eventually(() => hasEnded(pid), `QM still runs after ${act}`);
        assert.equal(await other.isLocked(file, '1'), false, `A lock is left after ${act}`);
      }
    }),
  );
}

/** A client that dies while QM is writing to it, with a lock in hand. */
export async function killedClient() {
  const file = emptyFile('MVSCHEMA.CALLED');
  await define('LARGE', 'A', `${litter(file)}\nA = STR('x', 5000000)`);
  // It stops reading once the call is sent, and the answer is more than a pipe holds.
  const script = `require('mvschema/qm').qmStore(${JSON.stringify({ command, account })}).then((store) => {
    store.call('MVSCHEMA.LARGE', ['']);
    setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60000));
  })`;
  const client = spawn(process.execPath, ['-e', script], { stdio: 'inherit' });
  await withStore({}, async (other) => {
    await eventually(() => other.isLocked(file, '1'), 'The subroutine took no lock.');
    await sleep(500);
    client.kill('SIGKILL');
    await eventually(async () => !(await other.isLocked(file, '1')), 'QM kept the lock of a client that was killed.');
  });
}

/** QM takes a lock, and finds that nothing reads its answer. */
export async function closedPipe() {
  const file = emptyFile('MVSCHEMA.CALLED');
  const wrapper = resolve('.scratch/deaf-qm');
  mkdirSync(dirname(wrapper), { recursive: true });
  // Its answers pass through a process that ends after two seconds.
  writeFileSync(wrapper, '#!/bin/sh\n"$MVSCHEMA_QM" "$@" 4>&1 >/dev/null | timeout 2 cat >&4\n', { mode: 0o755 });
  await withStore({ command: wrapper, timeout: 1500 }, async (store) => {
    await store.read(file, []);
    await sleep(2500);
    await assert.rejects(store.write(file, '1', 'a', null), { name: 'StoreError' });
  });
  await withStore({}, (other) => eventually(async () => !(await other.isLocked(file, '1')), 'QM died with its lock.'));
}
