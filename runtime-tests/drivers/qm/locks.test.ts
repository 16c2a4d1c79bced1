import { expect, test, vi } from 'vitest';
import { RecordLockedError } from '../../../src/index.js';
import { failureOf, fakeQm, type FakeQm } from '../../support/fake-qm.js';
import { recordsOf, versionOf } from '../../support/stores.js';

const creating = (...ids: string[]) => ids.map((id) => ({ file: 'F', id, record: 'new', expectedVersion: null }));
const idsSent = (qm: FakeQm, message: number): string[] =>
  qm.requests.flatMap(([sent, body]) => (sent === message ? body.slice(2) : []));

test("every change waits for another's lock, and then gives up with nothing changed", async () => {
  const qm = await fakeQm({ F: { b: 'old' } });
  const store = await qm.connect({ lockTimeout: 30 });
  const version = String(await versionOf(store, 'F', 'b'));
  qm.locks.set('F b', 'BASIC');
  const calls = [
    store.write('F', 'b', 'new', version),
    store.delete('F', 'b'),
    store.deleteVersion('F', 'b', version),
    store.writeAll(creating('a', 'b')),
  ];
  for (const call of calls.map(failureOf))
    expect(await call).toEqual(new RecordLockedError({ filename: 'F', recordId: 'b' }));
  expect([qm.recordsOf('F'), [...qm.locks]]).toEqual([{ b: 'old' }, [['F b', 'BASIC']]]);
});

test("a write that waits holds up no other call, and then sees what the lock's holder wrote", async () => {
  const qm = await fakeQm({ F: { a: 'old' } });
  const store = await qm.connect({ lockTimeout: 100_000 });
  const version = await versionOf(store, 'F', 'a');
  qm.locks.set('F a', 'BASIC');
  const waiting = failureOf(store.write('F', 'a', 'mine', version));
  await store.write('F', 'b', 'other', null);
  qm.files.get('F')?.records.set('a', 'theirs');
  qm.locks.clear();
  expect([await waiting, await recordsOf(store, 'F', 'a')]).toMatchObject([{ reason: 'stale' }, ['theirs']]);
});

test('a wait ends at an abort', async () => {
  const qm = await fakeQm();
  const store = await qm.connect({ lockTimeout: 1_000_000 });
  const controller = new AbortController();
  qm.locks.set('F a', 'BASIC');
  const waiting = failureOf(store.write('F', 'a', 'new', null, { signal: controller.signal }));
  await vi.waitUntil(() => idsSent(qm, 9).length > 2, 10_000);
  controller.abort();
  expect(await waiting).toBe(controller.signal.reason);
});

test('writeAll locks in a fixed order, and a failure half way says what was written', async () => {
  const qm = await fakeQm();
  qm.intercept = (message, body) => (message === 16 && body.endsWith('anew') ? [1, 3018] : undefined);
  await expect((await qm.connect()).writeAll(creating('c', 'a', 'b'))).rejects.toThrow(
    'QM could not write record "a" of F: the file is read-only (status 3018). These were written before it: "c" of F.',
  );
  expect([idsSent(qm, 9), qm.recordsOf('F'), qm.locks.size]).toEqual([['a', 'b', 'c'], { c: 'new' }, 0]);
});

test('a lock is freed after a read that failed, and by ending the session if a release fails', async () => {
  const qm = await fakeQm();
  const store = await qm.connect();
  qm.intercept = (message, _, run) => (message === 9 ? (run(), [1, 8001]) : undefined);
  await expect(store.delete('F', 'a')).rejects.toThrow('status 8001');
  expect(qm.locks.size).toBe(0);
  qm.intercept = (message) => (message === 15 ? [1, 0] : undefined);
  expect(await store.delete('F', 'a')).toBeNull();
  await vi.waitUntil(() => qm.locks.size === 0, 10_000);
});

test('a full lock table is not taken for a locked record', async () => {
  const qm = await fakeQm();
  qm.intercept = (message) => (message === 9 ? [4, -1] : undefined);
  await expect((await qm.connect()).delete('F', 'a')).rejects.toThrow('lock table (NUMLOCKS) is full');
});

test('a writeAll that can never fit the lock table lets go at once, and says so', async () => {
  const qm = Object.assign(await fakeQm(), { lockTableSize: 2 });
  const store = await qm.connect({ lockTimeout: 1_000_000 });
  await expect(store.writeAll(creating('a', 'b', 'c'))).rejects.toThrow(
    '(NUMLOCKS) is full. It has 2 places for all users, and this write needs 3. Nothing was written.',
  );
  expect([qm.recordsOf('F'), qm.locks.size]).toEqual([{}, 0]);
});

test("a table that is full of others' locks is waited for, and named if it stays full", async () => {
  const qm = Object.assign(await fakeQm(), { lockTableSize: 2 });
  qm.locks.set('F other', 'BASIC');
  await expect((await qm.connect({ lockTimeout: 20 })).writeAll(creating('a', 'b'))).rejects.toThrow('NUMLOCKS');
  qm.intercept = (_, body) => {
    if (body === 'CONFIG') qm.locks.delete('F other');
    return undefined;
  };
  await (await qm.connect()).writeAll(creating('a', 'b'));
  expect(qm.recordsOf('F')).toEqual({ a: 'new', b: 'new' });
});

test.each(['record', 'file'])('a %s lock that user 1 does hold is not taken for a full table', async (kind) => {
  const qm = await fakeQm();
  qm.intercept = (message, body) => {
    if (kind === 'record' && body.slice(2) !== 'a') return undefined;
    return message === 9 ? [4, 1] : message === 34 ? [0, 0, '\xfd\xff\xff\xff'] : undefined;
  };
  await expect((await qm.connect({ lockTimeout: 0 })).delete('F', 'a')).rejects.toThrow(RecordLockedError);
  expect(qm.locks.size).toBe(0);
});
