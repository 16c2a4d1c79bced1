// Holds the QM driver to packets recorded from a real server: it must send the recorded requests, byte for
// byte, and make the right thing of each recorded answer. Usage: node .ci/qm-exchanges.js <exchanges.json>
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { createJiti } from 'jiti';
import { qmStore } from 'mvschema/qm';

// The package has no way in below the store, so these come from the source.
const jiti = createJiti(import.meta.url);
const source = (name) => jiti.import(`../src/drivers/qm/${name}.ts`);
const { openHandle } = await source('files');
const { runSentence } = await source('lists');
const { settingsOf } = await source('options');
const { openSession } = await source('session');
const records = await source('records');

const recorded = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const bytesOf = (hex) => Buffer.from(hex, 'hex');
const bodyOf = ({ request }) => bytesOf(request).toString('latin1', 6);
const unasked = new Set([...recorded.localPipe, ...recorded.tcp, ...recorded.tcpFailedLogin]);
const strangers = [];

/** Gives the answer to a recorded request. Of those with the same bytes, each is used in turn, and then the last. */
function answerTo(exchanges, packet) {
  const twins = exchanges.filter(({ request }) => request === packet.toString('hex'));
  const exchange = twins.find((twin) => unasked.has(twin)) ?? twins.at(-1);
  unasked.delete(exchange);
  if (exchange === undefined) strangers.push(packet.toString('hex'));
  return bytesOf(exchange?.response ?? 'ff'.repeat(10));
}

// The recording has no FILEINFO and no OPTION, so this part works just below the store.
async function byPipe() {
  const open = ({ onData }) => ({
    send: (packet) =>
      setImmediate(() => answerTo(recorded.localPipe, packet).forEach((byte) => onData(Buffer.of(byte)))),
    destroy: () => undefined,
  });
  const settings = settingsOf({ command: 'unused', account: 'ACC' });
  const { charset } = settings;
  const session = await openSession({ ...settings, open });
  await assert.rejects(openHandle(session, 'NOPE', charset), /no such file/);
  const file = {
    session,
    charset,
    name: 'MVSCHEMA.CHECK',
    handle: await openHandle(session, 'MVSCHEMA.CHECK', charset),
  };

  const target = await records.targetOf(file, 'R1');
  const record = 'a\uf8feb\uf8fdc';
  const content = records.toContent(file, record);
  assert.equal(await records.readRecord(file, 'R1'), null);
  assert.equal(await records.lockContent(target), null);
  await records.writeContent(target, content);
  assert.equal((await records.readRecord(file, 'R1')).record, record);
  assert.equal(await records.lockContent(target), records.lockedByOther);
  assert.equal(await records.lockContent(target), content);
  await records.release(target);
  await assert.rejects(records.writeContent(await records.targetOf(file, 'z'.repeat(64)), 'a'), /status 3000/);

  const [good, unknown, aborting, prompting] = recorded.localPipe.filter(({ type }) => type === 21).map(bodyOf);
  assert.deepEqual(await runSentence(session, good, charset), ['7', '9', 'y']);
  await assert.rejects(runSentence(session, good, charset), /counted 3, but listed 0/);
  await assert.rejects(runSentence(session, unknown, charset), /NOPE is not a field name/);
  await assert.rejects(runSentence(session, aborting, charset), /MATCHES template too long/);
  await assert.rejects(runSentence(session, prompting, charset), /the prompt "X="/);

  await assert.rejects(records.readRecord({ ...file, handle: 'c\0' }, 'x'), /Invalid file number/);
  await records.deleteContent(target);
  await records.deleteContent(target);
  await session.ask('close', 'close', file.handle);
  await session.quit();
}

async function byTcp(exchanges, password) {
  const server = createServer((socket) => {
    socket.on('data', (packet) => socket.write(answerTo(exchanges, packet))).write(bytesOf(recorded.tcpGreetingHex));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const { port } = server.address();
    await (await qmStore({ host: '127.0.0.1', port, username: 'root', password, account: 'ACC' })).close();
  } finally {
    server.close();
  }
}

const total = unasked.size;
try {
  await byPipe();
  await byTcp(recorded.tcp, 'madeup');
  await assert.rejects(byTcp(recorded.tcpFailedLogin, 'wrong'), /Invalid username or password/);
} finally {
  assert.deepEqual(strangers, [], `The driver sent what was not recorded: ${strangers.join(', ')}`);
}
assert.deepEqual(
  [...unasked].map(({ note }) => note),
  [],
);
console.log(`The driver agrees with all ${total} recorded exchanges.`);
