import { expect, test } from 'vitest';
import type { QmStore } from '../../../src/qm.js';
import type { FakeAnswer } from '../../support/fake-qm-engine.js';
import { fakeQm } from '../../support/fake-qm.js';
import { idsOf } from '../../support/queries.js';

async function selected(store: QmStore, sentence = 'select F'): Promise<string> {
  const { count, records } = await store.select({ file: 'F', sentence, skip: 0, limit: undefined });
  return `${count}: ${idsOf(records)}`;
}

async function scanned(store: QmStore): Promise<string> {
  const records = [];
  for await (const record of store.scan('F')) records.push(record);
  return idsOf(records);
}

test.each<[string, FakeAnswer, string]>([
  [
    'a bad sentence',
    [0, -1, 'X is not a field name\xfeor expression'],
    'it said "X is not a field name or expression"',
  ],
  ['an abort', [1, 0, 'MATCHES template too long'], 'it said "MATCHES template too long"'],
  ['a prompt', [5, 0, 'X='], 'with the prompt "X="'],
  ['a list that falls short of its count', [0, 3], 'it counted 3, but listed 0'],
])('%s is an error, and the next select works', async (_, answer, message) => {
  const qm = await fakeQm({ F: { 1: 'a' } });
  const store = await qm.connect();
  qm.intercept = (_, body) => (body === 'select F bad' ? answer : undefined);
  await expect(selected(store, 'select F bad')).rejects.toThrow(message);
  expect(qm.requests.some(([sent]) => sent === 23)).toBe(answer[0] === 5);
  expect(await selected(store)).toBe('1: 1');
});

test('a list that was left active does not narrow the next select', async () => {
  const qm = await fakeQm({ F: { 1: 'a', 2: 'b' }, G: { 1: 'c' } });
  const store = await qm.connect();
  qm.intercept = (_, body, run) => (body === 'select G' ? (run(), [1, 0, 'Aborted']) : undefined);
  await expect(selected(store, 'select G')).rejects.toThrow('Aborted');
  expect(await selected(store)).toBe('2: 1 2');
});

test('an id that is listed twice comes once, and one that has been deleted since does not count', async () => {
  const qm = await fakeQm({ F: { 1: 'a', 2: 'b' } });
  qm.intercept = (message, body) =>
    body === 'select F' ? [0, 4] : message === 14 ? [0, 0, '2\xfegone\xfe1\xfe2'] : undefined;
  expect(await selected(await qm.connect())).toBe('2: 2 1');
});

test.each([
  'DELETE F 1',
  'select F\uf8feDELETE F 1',
  'select F\nDELETE F 1',
  'select F with A = "þ"',
  'select F with A = "€"',
])('%j is not sent', async (sentence) => {
  const qm = await fakeQm();
  await expect(selected(await qm.connect({ encoding: 'latin1' }), sentence)).rejects.toThrow('sentence');
  expect(qm.requests.filter(([message, body]) => message === 21 && !body.startsWith('OPTION'))).toEqual([]);
});

test.each(['a\xfe\xe9', 'a\xfea', 'a\xfemisnamed'])(
  'a scan of a directory file that lists %j passes over nothing',
  async (list) => {
    const qm = await fakeQm({ F: { a: '1' } }, { F: { isDirectory: true } });
    qm.intercept = (message) => (message === 37 ? [0, 0, list] : undefined);
    await expect(scanned(await qm.connect())).rejects.toThrow("can't read a record for it");
  },
);

test('a record that is deleted during a scan is no error', async () => {
  const qm = await fakeQm({ F: { a: '1', b: '2' } }, { F: { isDirectory: true } });
  qm.intercept = (message) => {
    if (message === 6) qm.files.get('F')?.records.delete('b');
    return undefined;
  };
  expect(await scanned(await qm.connect())).toBe('a');
});

test.each([
  [true, { AB: 'a', C: 'b' }, '2: AB C'],
  [false, { ab: 'a', AB: 'a', C: 'b' }, '3: ab C AB'],
])('where ignoring case is %s, each record comes once', async (ignoresCase, records, expected) => {
  const qm = await fakeQm({ F: records }, { F: { ignoresCase } });
  qm.intercept = (message, body) =>
    body === 'select F' ? [0, 3] : message === 14 ? [0, 0, 'ab\xfeC\xfeAB'] : undefined;
  expect(await selected(await qm.connect())).toBe(expected);
});
