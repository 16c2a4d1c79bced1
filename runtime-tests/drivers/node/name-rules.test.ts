import { expect, test } from 'vitest';
import type { DirectoryStoreOptions } from '../../../src/node.js';
import { pretendPlatform, setUp } from '../../support/directory.js';
import { lacksPosixNames } from '../../support/platform.js';

test.skipIf(lacksPosixNames).each<[NodeJS.Platform, string, DirectoryStoreOptions]>([
  ['win32', 'A.', {}],
  ['win32', 'A ', {}],
  ['win32', 'NUL', {}],
  ['win32', 'com1.txt', {}],
  ['win32', 'a|b', {}],
  ['win32', '..\\x', { names: 'plain' }],
  ['win32', 'a:stream', { names: 'plain' }],
  ['darwin', 'café', { encoding: 'latin1' }],
])('on %s the id %j is refused with %j, though Linux takes it', async (platform, id, options) => {
  const there = setUp(options);
  const here = setUp(options);
  pretendPlatform(platform);
  await expect(there.store.write('F', id, '', null)).rejects.toMatchObject({ issues: [{ code: 'invalid_id' }] });
  Object.defineProperty(process, 'platform', { value: 'linux' });
  await here.store.write('F', id, '', null);
  expect([await there.ids(), await here.ids()]).toEqual([[], [id]]);
});

test.skipIf(lacksPosixNames)('ids that differ only in case are two records on Linux, and one on macOS', async () => {
  const linux = setUp();
  const mac = setUp();
  const writes = ['a', 'A'].map((id) => ({ file: 'F', id, record: id, expectedVersion: null }));
  pretendPlatform('darwin');
  await expect(mac.store.writeAll(writes)).rejects.toThrow('Record "A" of F is written twice');
  Object.defineProperty(process, 'platform', { value: 'linux' });
  await linux.store.writeAll(writes);
  expect([mac.onDisk(), linux.onDisk()]).toEqual([{}, { a: 'a\n', A: 'A\n' }]);
});
