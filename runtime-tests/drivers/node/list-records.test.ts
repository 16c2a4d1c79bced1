import { symlinkSync, writeFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { expect, test, vi } from 'vitest';
import { directoryStore } from '../../../src/node.js';
import { collectRecords } from '../../../src/tools/testing/store-check.js';
import { setUp, systemError } from '../../support/directory.js';
import { lacksLinks, lacksPosixNames } from '../../support/platform.js';

vi.mock('node:fs/promises', { spy: true });

test.each([
  [{ '1+2': '' }, "1+2, whose name is not in QM's scheme. Give directoryStore the option names: 'plain'"],
  [{ 'THISISAVERYLON/GNAME': '' }, 'restore the file .Type1'],
  [{ '.Type1': '', 'THISISAVERYLON/GNAME': '', THISISAVERYLONGNAME: '' }, '"THISISAVERYLONGNAME" of F is both'],
])('a scan that would miss a record of %j is refused, even for a page that ends before it', async (files, message) => {
  await expect(setUp({}, { 0: '', ...files }).Model.find({}, { limit: 1 })).rejects.toThrow(message);
});

test.skipIf(lacksPosixNames)('so is a scan of a folder with a control character in a name', async () => {
  await expect(setUp({}, { 0: '', 'a\tb': '' }).Model.find({}, { limit: 1 })).rejects.toThrow(
    "whose name can't be an id",
  );
});

test.skipIf(lacksPosixNames)('a name in another encoding is refused, and read with that encoding', async () => {
  const { root, ids } = setUp();
  writeFileSync(Buffer.concat([Buffer.from(`${root}/F/caf`), Buffer.of(0xe9)]), 'a\n');
  await expect(ids()).rejects.toThrow("the option 'encoding'");
  expect(await collectRecords(directoryStore(root, { encoding: 'latin1' }).scan('F'))).toMatchObject([{ _id: 'café' }]);
});

test.skipIf(lacksLinks)('what is unlikely to be a record is passed over with one warning', async () => {
  const { root, ids, warnings } = setUp({}, { 1: '', '.hidden': '', '.DS_Store': '', 'old/1': '' });
  symlinkSync(`${root}/F/1`, `${root}/F/link`);
  expect([await ids(), await ids()]).toEqual([['1'], ['1']]);
  expect(warnings.sort()).toEqual([
    `A scan passed over ${root}/F/link, which is a link, a folder or a device.`,
    `A scan passed over ${root}/F/old, which is a link, a folder or a device.`,
    `A scan passed over the hidden file ${root}/F/.hidden. If it is a record, give directoryStore the option names: 'plain'.`,
  ]);
});

test('an entry that vanishes while types are looked up does not empty the file', async () => {
  const { ids } = setUp({}, { 1: '', 2: '' });
  vi.mocked(readdir)
    .mockRejectedValueOnce(systemError('ENOENT'))
    .mockResolvedValueOnce(['1', 'gone', '2'] as never);
  expect(await ids()).toEqual(['1', '2']);
});

test('a folder that is missing is an empty file, but one that fails is not', async () => {
  const { store, ids } = setUp({}, { 1: '' });
  expect(await collectRecords(store.scan('NONE'))).toEqual([]);
  vi.mocked(readdir).mockRejectedValueOnce(systemError('EIO')).mockRejectedValueOnce(systemError('EIO'));
  await expect(ids()).rejects.toThrow('EIO');
});
