import { execFileSync, spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { open, realpath, rename, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { moveFile } from '../../../src/drivers/node/record-file.js';
import { child, pretendPlatform, setUp, systemError } from '../../support/directory.js';
import { lacksLinks } from '../../support/platform.js';

vi.mock('node:fs/promises', { spy: true });

const group = 4242;
const outsider = 4343;

const isRoot = process.getuid?.() === 0;
const become = (groups: number[]): string =>
  `process.setgroups([${groups.join()}]); process.setgid(${outsider}); process.setuid(${outsider});`;
const twoWrites = `await store.write('F', 'new', 'a', null);
  await store.write('F', 'changed', 'b', (await store.write('F', 'changed', 'a', null)).__v);`;

/** A root with a setgid folder `F`, where another user can reach it. Only root can set that up. */
function sharedRoot(): string {
  const root = mkdtempSync(`${tmpdir()}/mvschema-`);
  onTestFinished(() => {
    rmSync(root, { recursive: true });
  });
  mkdirSync(`${root}/F`);
  chownSync(root, outsider, outsider);
  chownSync(`${root}/F`, outsider, group);
  chmodSync(`${root}/F`, 0o2770);
  return root;
}

test.runIf(isRoot).each([
  ['root', ''],
  ['a member', become([group])],
  ['someone outside the group', become([])],
])("a record that %s writes has a setgid folder's group", (_, becomeUser) => {
  const root = sharedRoot();
  execFileSync(process.execPath, child(root, becomeUser + twoWrites));
  expect(readdirSync(`${root}/F`).map((name) => [name, statSync(`${root}/F/${name}`).gid])).toEqual([
    ['changed', group],
    ['new', group],
  ]);
});

test.runIf(isRoot).for(['rwx', 'rw-'])('a record has the default ACL, whose owner has %s', (owner, { skip }) => {
  const root = sharedRoot();
  const { status } = spawnSync('setfacl', ['-dm', `u::${owner},u:77:rw,g::r,o::-`, `${root}/F`]);
  skip(status !== 0, 'There is no setfacl, or the file system has no ACLs.');
  execFileSync(process.execPath, child(root, become([]) + twoWrites));
  expect(readdirSync(`${root}/F`)).toEqual(['changed', 'new']);

  writeFileSync(`${root}/F/native`, '');
  const accessOf = (name: string) => [
    execFileSync('getfacl', ['-cpn', `${root}/F/${name}`], { encoding: 'utf8' }),
    statSync(`${root}/F/${name}`).gid,
  ];
  expect(accessOf('native')).toEqual([expect.stringMatching(/user:77:rw-.*other::---/s), group]);
  expect([accessOf('new'), accessOf('changed')]).toEqual([accessOf('native'), accessOf('native')]);
});

test('a file is made in a subfolder that has left the folder, so no temporary one is ever a record', async () => {
  const { root, store } = setUp();
  vi.mocked(rename).mockClear();
  vi.mocked(writeFile).mockClear();
  await store.write('F', '1', 'a', null);
  const [from, to] = vi.mocked(rename).mock.calls[0] ?? [];
  expect([from, to]).toEqual([
    expect.stringContaining(join(root, 'F', '.mvschema-')),
    expect.stringContaining(join(root, '.mvschema/')),
  ]);
  expect(vi.mocked(writeFile).mock.calls.map(([path]) => path)).toEqual([join(String(to), 'record')]);
});

test('a subfolder that cannot leave is removed', async () => {
  const { root, store } = setUp();
  vi.mocked(rename).mockRejectedValueOnce(systemError('EXDEV'));
  await expect(store.write('F', '1', 'a', null)).rejects.toThrow('EXDEV');
  expect([readdirSync(`${root}/F`), readdirSync(`${root}/.mvschema`)]).toEqual([[], []]);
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

test.skipIf(lacksLinks)('a link is refused before it is opened, since Windows would follow it', async () => {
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
