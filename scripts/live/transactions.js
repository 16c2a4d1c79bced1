import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { checkStore } from 'mvschema/testing';
import { catalogue, compile, define, emptyFile, execute, mv, put, whileLocked, withStore } from './account.js';
import { eventually } from './waiting.js';

const subroutine = 'MVSCHEMA.WRITE.ALL';
const creating = (file, id, record) => ({ file, id, record, expectedVersion: null });
const noLockIsHeld = () => /no active/i.test(execute('LIST.READU'));

async function install() {
  await compile(subroutine, readFileSync(new URL(`../../basic/${subroutine}`, import.meta.url), 'latin1'));
  catalogue(subroutine);
}

async function contentsOf(store, file) {
  const contents = {};
  for await (const { _id, record } of store.scan(file)) contents[_id] = record;
  return contents;
}

export async function wholePostings() {
  const sales = emptyFile('MVSCHEMA.SALES');
  const stock = emptyFile('MVSCHEMA.STOCK');
  const folder = emptyFile('MVSCHEMA.DIR', 'DIRECTORY');
  await define(
    'GUARD',
    'MODE, ID, REC, ON.ERROR, F',
    `IF REC = 'refuse' THEN @TRIGGER.RETURN.CODE = 'Too few'
IF REC = 'abort' THEN ABORT
IF REC = 'nest' THEN
  BEGIN TRANSACTION
  COMMIT
  END TRANSACTION
END
REC = UPCASE(REC)`,
  );
  execute(`SET.TRIGGER ${stock} MVSCHEMA.GUARD PRE.WRITE`);
  const sale = mv('Zoë^1]2|3^');
  const posting = (record) => [
    creating(sales, '1', sale),
    creating(stock, '1', record),
    creating(folder, 'a-1', mv('a^b')),
    creating(sales, '2', ''),
  ];
  const everything = (store) => Promise.all([sales, stock, folder].map((file) => contentsOf(store, file)));

  execute(`DELETE.CATALOGUE ${subroutine} LOCAL`);
  await withStore({ transactions: true }, (store) => assert.rejects(store.writeAll(posting('a')), /not catalogued/));
  await install();

  await withStore({ transactions: true }, async (store) => {
    for (const [record, error] of [
      ['refuse', { triggerReturnCode: 'Too few', message: /Nothing was written/ }],
      ['abort', /Abort at line/],
      ['nest', /a transaction of its own/],
    ]) {
      await assert.rejects(store.writeAll(posting(record)), error);
      assert.deepEqual(await everything(store), [{}, {}, {}], record);
      await eventually(noLockIsHeld, `A lock is left after ${record}.`);
    }
    const stored = await store.writeAll(posting('a'));
    assert.deepEqual(stored[1], (await store.read(stock, ['1']))[0]);
    assert.deepEqual(await everything(store), [{ 1: sale, 2: '' }, { 1: 'A' }, { 'a-1': mv('a^b') }]);
    assert.ok(noLockIsHeld());
  });

  const files = [emptyFile('MVSCHEMA.CHECK'), emptyFile('MVSCHEMA.OTHER')];
  await withStore({ transactions: true, connections: 3 }, (store) =>
    checkStore(() => store, { files, whileLocked, abortable: true }),
  );
}

export async function killedPostings() {
  await install();
  const files = ['MVSCHEMA.SALES', 'MVSCHEMA.LEDGER', 'MVSCHEMA.COUNT'].map((name) => emptyFile(name));
  const [sales, ledger, counter] = files;
  // It draws each transaction out, so that many kills fall inside one.
  await define('DAWDLE', 'MODE, ID, REC, ON.ERROR, F', 'NAP 3');
  execute(`SET.TRIGGER ${ledger} MVSCHEMA.DAWDLE PRE.WRITE`);
  return withStore({}, async (store) => {
    await put(store, counter, { COUNT: '0' });
    let count = 0;
    for (let kills = 0; kills < 50; kills++) {
      const script = fileURLToPath(new URL('post.js', import.meta.url));
      const client = spawn(process.execPath, [script, ...files], { stdio: ['ignore', 'pipe', 'inherit'] });
      const closed = once(client, 'close');
      await Promise.race([once(client.stdout, 'data'), closed]);
      await sleep(Math.random() * 200);
      client.kill('SIGKILL');
      assert.equal((await closed)[1], 'SIGKILL', 'The client failed by itself.');
      await eventually(noLockIsHeld, 'A lock is left.');

      count = Number((await store.read(counter, ['COUNT']))[0].record);
      const ids = Array.from({ length: count }, (_, index) => String(index + 1));
      const expected = Object.fromEntries(ids.map((id) => [id, id.padEnd(2000, '.')]));
      for (const file of [sales, ledger]) assert.deepEqual(await contentsOf(store, file), expected);
    }
    assert.ok(count > 50, 'Hardly anything was posted, so this shows nothing.');
    return `${count} postings`;
  });
}
