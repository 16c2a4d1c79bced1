import { expect, test, vi } from 'vitest';
import { StoreError } from '../../../src/index.js';
import type { FakeAnswer } from '../../support/fake-qm-engine.js';
import { failureOf, fakeQm } from '../../support/fake-qm.js';
import { recordsOf } from '../../support/stores.js';

const bytes = (hex: string): string => Buffer.from(hex.replaceAll(' ', ''), 'hex').toString('latin1');
const tookRequest: FakeAnswer = [1, 0, '0000001A: Incorrect message type from client (13)'];

test('a call and its answer are as recorded from ScarletDME', async () => {
  const qm = Object.assign(await fakeQm(), { chunkSize: 7 });
  const store = await qm.connect();
  const answers = [
    '03 00 03 00 00 00 31 32 33 20',
    '01 00 05 00 00 00 61 fe 62 fd 78 20 02 00 03 00 00 00 61 fe 62 20',
  ];
  qm.intercept = (message) => (message === 20 ? [0, 1004, bytes(String(answers.shift()))] : undefined);
  expect(await store.call('ADD', ['100', '23', 'old'])).toEqual(['100', '23', '123']);
  expect(await store.call('MARKS', ['a\uf8feb', ''])).toEqual(['a\uf8feb\uf8fdx', 'a\uf8feb']);
  expect(qm.requests.flatMap(([message, body]) => (message === 20 ? body : []))).toEqual([
    bytes('03 00 41 44 44 00 03 00 03 00 00 00 31 30 30 00 02 00 00 00 32 33 03 00 00 00 6f 6c 64 00'),
    bytes('05 00 4d 41 52 4b 53 00 02 00 03 00 00 00 61 fe 62 00 00 00 00 00'),
  ]);
});

test.each<[string, (FakeAnswer | 'silence')[], string]>([
  ['an abort', [[1, 0, 'Abort at line 3 of S']], 'could not call S: it said "Abort at line 3 of S"'],
  ['INPUT under EXECUTE', [[5, 0, '?'], tookRequest], 'stopped to ask for input'],
  ['an answer for an argument too many', [[0, 0, bytes('02 00 00 00 00 00')]], 'not a list of its arguments'],
  ['half an argument', [[0, 0, bytes('01 00 09 00 00 00 61')]], 'not a list of its arguments'],
])('%s is an error, after which all is freed and the connection goes on', async (_, outcomes, message) => {
  const qm = await fakeQm({ F: { 1: 'a' } });
  const store = await qm.connect();
  qm.intercept = () => outcomes.shift();
  const error = await failureOf(store.call('S', ['a']));
  expect([error instanceof StoreError, error.message]).toEqual([true, expect.stringContaining(message)]);
  expect(qm.requests).toEqual(
    expect.arrayContaining([
      [15, '\0\0'],
      [21, expect.stringContaining('CLEARSELECT ALL')],
    ]),
  );
  expect([await recordsOf(store, 'F', '1'), qm.requests.filter(([sent]) => sent === 24 || sent === 20).length]).toEqual(
    [['a'], 2],
  );
});

test('nothing is sent behind a call, whose subroutine would take it for keystrokes', async () => {
  const qm = await fakeQm();
  const store = await qm.connect();
  let sentAhead: number | undefined;
  qm.intercept = (message) => {
    if (message !== 20) return undefined;
    sentAhead = qm.sentAhead;
    return [0, 0];
  };
  await Promise.all([store.call('S', []), store.read('F', [])]);
  expect(sentAhead).toBe(0);
});

test('if the quick tidying gives no plain answer, as under HUSH, each list is cleared by itself', async () => {
  const qm = await fakeQm();
  const store = await qm.connect();
  qm.intercept = (message, body) => (message === 20 || body.startsWith('CLEARSELECT') ? [0, 0] : undefined);
  expect(await store.call('S', ['a'])).toEqual(['a']);
  expect(qm.requests.filter(([message]) => message === 13)).toHaveLength(11);
  expect(qm.requests).toContainEqual([21, 'HUSH OFF']);
});

test('a subroutine that prompts for ever loses its connection', async () => {
  const qm = await fakeQm();
  const store = await qm.connect();
  qm.intercept = () => [5, 0, '?'];
  await expect(store.call('S', [])).rejects.toThrow('keeps asking for input');
  await vi.waitUntil(() => qm.users === 0, 10_000);
});

test('a call with no answer is not repeated, and a last packet frees a process that waits for input', async () => {
  const qm = await fakeQm();
  const store = await qm.connect({ timeout: 500 });
  qm.intercept = () => 'silence';
  await expect(store.call('S', [])).rejects.toThrow('S may have run, in whole or in part');
  await vi.waitUntil(() => qm.requests.at(-1)?.[0] === 1, 10_000);
  expect(qm.requests.filter(([sent]) => sent === 20)).toHaveLength(1);
});

test('what QM could not take is refused, and not sent', async () => {
  const qm = await fakeQm();
  const store = await qm.connect({ encoding: 'latin1' });
  for (const name of ['', 'A B', 'z'.repeat(64)])
    await expect(store.call(name, [])).rejects.toThrow('must be one word');
  await expect(store.call('S', Array<string>(256).fill(''))).rejects.toThrow('at most 255 strings');
  await expect(store.call('S', ['€'])).rejects.toThrow('encoding does not have');
  await expect(store.call('S', [], { signal: AbortSignal.abort() })).rejects.toThrow('aborted');
  expect(qm.requests).toHaveLength(2);
});

test.each<[FakeAnswer, string]>([
  [[0, 0, '10'], 'S has run, but left a transaction open'],
  [[0, -1, 'DISPLAY is not in your VOC'], 'could not tell whether S, which was called, left a transaction open'],
])('after the probe answers %j, the session ends, and a waiting write gets a new one', async (probed, message) => {
  const qm = await fakeQm();
  const store = await qm.connect();
  qm.intercept = (sent) => (sent === 20 ? [0, 0] : sent === 21 ? probed : undefined);
  const [error] = await Promise.all([failureOf(store.call('S', [])), store.write('F', '1', 'a', null)]);
  expect([error instanceof StoreError, error.message]).toEqual([true, expect.stringContaining(message)]);
  expect(qm.requests.map(([sent]) => sent).filter((sent) => [1, 16, 20, 24].includes(sent))).toEqual([
    24, 20, 1, 24, 16,
  ]);
});
