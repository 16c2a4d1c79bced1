import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { open, realpath, rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { moveFile } from '../../../src/drivers/node/record-file.js';
import { child, pretendPlatform, setUp, systemError } from '../../support/directory.js';

vi.mock('node:fs/promises', { spy: true });

const [group, outsider] = [4242, 4343];

// Only root can set up another user and group.
test.runIf(process.getuid?.() === 0).each([
  ['root', ''],
  ['a member', `process.setgroups([${group}]); process.setgid(${outsider}); process.setuid(${outsider});`],
  ['someone outside the group', `process.setgroups([]); process.setgid(${outsider}); process.setuid(${outsider});`],
])("a record that %s writes has a setgid folder's group", (_, becomeUser) => {
  const root = mkdtempSync(`${tmpdir()}/mvschema-`);
  onTestFinished(() => {
    rmSync(root, { recursive: true });
  });
  mkdirSync(`${root}/F`);
  chownSync(root, outsider, outsider);
  chownSync(`${root}/F`, outsider, group);
  chmodSync(`${root}/F`, 0o2770);
  const body = `await store.write('F', 'new', 'a', null);
    await store.write('F', 'changed', 'b', (await store.write('F', 'changed', 'a', null)).__v);`;
  execFileSync(process.execPath, child(root, becomeUser + body));
  expect(readdirSync(`${root}/F`).map((name) => [name, statSync(`${root}/F/${name}`).gid])).toEqual([
    ['changed', group],
    ['new', group],
  ]);
});

test('on Windows a rename waits for a file that is open, but not for ever', async () => {
  const { root, onDisk } = setUp({}, { a: 'x' });
  pretendPlatform('win32');
  vi.mocked(rename).mockRejectedValueOnce(systemError('EPERM')).mockRejectedValueOnce(systemError('EBUSY'));
  await moveFile(`${root}/F/a`, `${root}/F/b`);
  expect(onDisk()).toEqual({ b: 'x' });

  vi.mocked(rename).mockRejectedValue(systemError('EPERM'));
  onTestFinished(() => void vi.mocked(rename).mockReset());
  await expect(moveFile(`${root}/F/b`, `${root}/F/a`)).rejects.toThrow('EPERM');
});

test('a link is refused before it is opened, since Windows would follow it', async () => {
  const { root, store } = setUp({}, { 1: 'x' });
  symlinkSync('1', `${root}/F/link`);
  vi.mocked(open).mockClear();
  await expect(store.read('F', ['link'])).rejects.toThrow('not a record');
  await store.read('F', ['1']);
  // And the path is a string, which Windows takes literally.
  expect(vi.mocked(open).mock.calls.map(([path]) => path)).toEqual([`${root}/F/1`]);
});

test('where case is ignored, a save keeps the spelling that the file has', async () => {
  const { root, edit, bytesOf } = setUp({}, { abc: 'old\n' });
  pretendPlatform('darwin');
  vi.mocked(realpath).mockResolvedValueOnce(`${root}/F/ABC`);
  await edit('abc', { name: 'new' });
  expect(bytesOf('ABC')).toBe('new\n');
});
