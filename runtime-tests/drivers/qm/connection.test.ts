import { expect, test, vi } from 'vitest';
import { StoreError } from '../../../src/index.js';
import { failureOf, fakeQm } from '../../support/fake-qm.js';
import { recordsOf, versionOf } from '../../support/stores.js';

test.each([
  ['a dropped connection', 'drop', /dropped|ECONNRESET/],
  ['half an answer', Buffer.from('14000000000000000000616263', 'hex'), 'dropped'],
  ['no answer', 'silence', "no answer in 1000 ms (the option 'timeout')"],
  ['another protocol', Buffer.from('HTTP/1.1 400 Bad Request\r\n'), 'not the QMClient protocol'],
  ['more than an answer', Buffer.from('0a00000000000000000061', 'hex'), 'not the QMClient protocol'],
  ['a length below the header', Buffer.from('00000000000000000000', 'hex'), 'not the QMClient protocol'],
] as const)('%s is an error, and the next call connects again', async (_, outcome, message) => {
  const qm = await fakeQm({ F: { 1: 'a', 2: 'b' } });
  const store = await qm.connect({ timeout: outcome === 'silence' ? 1000 : undefined });
  qm.intercept = (sent, body) => (sent === 6 && body.endsWith('1') ? outcome : undefined);
  const failing = failureOf(store.read('F', ['1']));
  const queued = recordsOf(store, 'F', '2');
  expect(await failing).toBeInstanceOf(StoreError);
  expect((await failing).message).toMatch(message);
  expect(await queued).toEqual(['b']);
});

test('wherever the connection drops, a write is never repeated, keeps no lock, and says what it knows', async () => {
  const outcomes: string[] = [];
  for (const message of [9, 16, 15]) {
    const qm = await fakeQm({ F: { 1: 'old' } });
    const store = await qm.connect();
    const version = await versionOf(store, 'F', '1');
    qm.intercept = (sent, _, run) => (sent === message ? (run(), 'drop') : undefined);
    const said = await store.write('F', '1', 'new', version).then(
      () => 'written',
      (error: unknown) => (String(error).includes('may or may not have been changed') ? 'unknown' : 'failed'),
    );
    outcomes.push(`${said} ${String(qm.recordsOf('F')[1])} ${qm.requests.filter(([sent]) => sent === 16).length}`);
    await vi.waitUntil(() => qm.locks.size === 0, 10_000);
  }
  expect(outcomes).toEqual(['failed old 0', 'unknown new 1', 'written new 1']);
});

test('a server that does not greet, or greets wrongly, is sent no password', async () => {
  const qm = await fakeQm();
  qm.greeting = 'SSH-2.0\r\n';
  await expect(qm.connect()).rejects.toThrow('not the QMClient protocol');
  qm.greeting = '';
  await expect(qm.connect({ timeout: 50 })).rejects.toThrow('no answer in 50 ms');
  expect(qm.requests).toEqual([]);
});
