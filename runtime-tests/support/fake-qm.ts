import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { qmStore, type QmStore, type QmStoreOptions } from '../../src/qm.js';
import { fakeEngine, password, type FakeAnswer, type FakeDatabase, type FakeFile } from './fake-qm-engine.js';

/** What to do in place of an answer: give another, send these bytes, drop the connection, or nothing. */
type Instead = FakeAnswer | Buffer | 'drop' | 'silence' | undefined;

export interface FakeQm extends FakeDatabase {
  readonly port: number;
  /** Every request so far. */
  readonly requests: [message: number, body: string][];
  /** How many came with another behind them, before their answer. */
  sentAhead: number;
  /** How many connections are open. */
  users: number;
  /** NUMUSERS. One more connection is closed without a word. */
  userLimit: number;
  /** The most bytes that are sent at once. */
  chunkSize: number;
  greeting: string;
  /** Sees each request first. `run` has the engine carry it out. */
  intercept: (message: number, body: string, run: () => FakeAnswer) => Instead | Promise<Instead>;
  readonly recordsOf: (file: string) => Record<string, string>;
  readonly connect: (options?: Partial<Extract<QmStoreOptions, { host: string }>>) => Promise<QmStore>;
}

function toPacket([result, status, body = '']: FakeAnswer): Buffer {
  const packet = Buffer.from('\0'.repeat(10) + body, 'latin1');
  packet.writeInt32LE(packet.length);
  packet.writeInt16LE(result, 4);
  packet.writeInt32LE(status, 6);
  return packet;
}

async function* requestsFrom(qm: FakeQm, socket: Socket): AsyncGenerator<[message: number, body: string]> {
  let received = Buffer.alloc(0);
  for await (const chunk of socket) {
    received = Buffer.concat([received, chunk as Buffer]);
    while (received.length >= 6 && received.length >= received.readInt32LE()) {
      const packet = received.subarray(0, received.readInt32LE());
      received = received.subarray(packet.length);
      if (received.length > 0) qm.sentAhead++;
      yield [packet.readInt16LE(4), packet.toString('latin1', 6)];
    }
  }
}

async function serve(qm: FakeQm, socket: Socket): Promise<void> {
  const engine = fakeEngine(qm);
  qm.users++;
  socket.on('close', () => {
    qm.users--;
    for (const [lock, holder] of qm.locks) if (holder === engine) qm.locks.delete(lock);
  });
  socket.write(qm.greeting);
  for await (const [message, body] of requestsFrom(qm, socket)) {
    qm.requests.push([message, body]);
    const outcome = (await qm.intercept(message, body, () => engine(message, body))) ?? engine(message, body);
    if (outcome === 'drop') return;
    if (outcome === 'silence') continue;
    const packet = Buffer.isBuffer(outcome) ? outcome : toPacket(outcome);
    for (let start = 0; start < packet.length; start += qm.chunkSize) {
      socket.write(packet.subarray(start, start + qm.chunkSize));
      await nextTurn();
    }
    if (Buffer.isBuffer(outcome)) socket.end();
  }
}

/** A QMClient server on loopback, for one test. `files` has the records of each file, and `kinds` what else it is. */
export async function fakeQm(
  files: Record<string, Record<string, string>> = { F: {} },
  kinds: Record<string, Omit<FakeFile, 'records'>> = {},
): Promise<FakeQm> {
  const sockets: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket);
    if (qm.users >= qm.userLimit) socket.resume().end();
    else void serve(qm, socket).catch(() => socket.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address() as AddressInfo;
  const qm: FakeQm = {
    files: new Map(
      Object.entries(files).map(([name, records]) => [
        name,
        { ...kinds[name], records: new Map(Object.entries(records)) },
      ]),
    ),
    locks: new Map(),
    maxIdLength: 63,
    lockTableSize: Infinity,
    subroutines: new Map(),
    users: 0,
    userLimit: Infinity,
    port,
    requests: [],
    sentAhead: 0,
    chunkSize: Infinity,
    greeting: '\x06',
    intercept: () => undefined,
    recordsOf: (file) => Object.fromEntries(qm.files.get(file)?.records ?? []),
    connect: (options) => qmStore({ host: '127.0.0.1', port, username: 'ann', password, account: 'SHOP', ...options }),
  };
  return qm;
}

/** What a call rejects with. */
export const failureOf = (call: Promise<unknown>): Promise<Error> =>
  call.then(
    () => Promise.reject(new Error('The call went through.')),
    (error: unknown) => error as Error,
  );
