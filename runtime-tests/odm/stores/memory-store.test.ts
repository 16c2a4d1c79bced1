import { expect, test } from 'vitest';
import { unicodeDelimiters } from '../../../src/base/record/delimiters.js';
import { memoryStore } from '../../../src/index.js';
import { checkStore } from '../../../src/testing.js';
import { full, recordsOf } from '../../support/stores.js';

test('it keeps the whole contract', async () => {
  await expect(checkStore(() => full(memoryStore()), { abortable: true })).resolves.toBeUndefined();
});

test.each([
  ['names a record twice', { id: '1', record: 'b' }, 'Record "1" of F is written twice'],
  ['has a record that is no string', { id: '2', record: 2 as unknown as string }, "Record '2' of F must be a string"],
])('a writeAll that %s writes nothing', async (_, second, message) => {
  const store = full(memoryStore());
  const writes = [{ id: '1', record: 'a' }, second].map((write) => ({ ...write, file: 'F', expectedVersion: null }));
  await expect(store.writeAll(writes)).rejects.toThrow(message);
  expect(await recordsOf(store, 'F', '1', '2')).toEqual([undefined, undefined]);
});

test('a scan stops when it is aborted', async () => {
  const controller = new AbortController();
  const scan = memoryStore({ F: { 1: 'a', 2: 'b' } }).scan('F', { signal: controller.signal });
  const records = scan[Symbol.asyncIterator]();
  expect((await records.next()).value).toMatchObject({ _id: '1' });
  controller.abort(new Error('enough'));
  await expect(records.next()).rejects.toThrow('enough');
});

test('it does not take records with Unicode marks for single attributes', () => {
  const files = { F: { 1: 'a\uf8feb' } };
  expect(() => memoryStore(files)).toThrow('Record "1" of F has other marks than the default');
  expect(memoryStore(files, { delimiters: unicodeDelimiters }).delimiters).toBe(unicodeDelimiters);
});
