import { readdirSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { relative } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { StoreError } from '../../../src/index.js';
import { pretendPlatform, setUp, systemError } from '../../support/directory.js';

vi.mock('node:fs/promises', { spy: true });
const actual = await vi.importActual<{ open: typeof open }>('node:fs/promises');

/** Records each folder that is synced, with the names in it at that moment. With `code`, each such sync fails. */
function watchSyncs(root: string, code?: string): string[] {
  const synced: string[] = [];
  vi.mocked(open).mockImplementation(async (path, flags) => {
    const handle = await actual.open(path, flags);
    if (!(await handle.stat()).isDirectory()) return handle;
    vi.spyOn(handle, 'sync').mockImplementation(() => {
      synced.push(`${relative(root, String(path))}: ${readdirSync(path).join()}`);
      return code === undefined ? Promise.resolve() : Promise.reject(systemError(code));
    });
    return handle;
  });
  onTestFinished(() => void vi.mocked(open).mockReset());
  return synced;
}

describe.skipIf(process.platform === 'win32')('where folders can be synced', () => {
  test('a folder is synced after each change, and not after a write that changes nothing', async () => {
    const { root, store } = setUp();
    const synced = watchSyncs(root);
    const created = await store.write('F', '1', 'a', null);
    const changed = await store.write('F', '1', 'b', created.__v);
    await store.write('F', '1', 'b', changed.__v);
    await store.delete('F', '1');
    expect(synced).toEqual(['F: 1', 'F: 1', 'F: ']);
  });

  test('writeAll syncs each folder once, with those that gained a folder', async () => {
    const { root, store } = setUp({}, { '.Type1': '' });
    const synced = watchSyncs(root);
    const places = [
      ['F', 'THISISAVERYLONGNAME'],
      ['NEW', '1'],
      ['NEW', '2'],
    ] as const;
    await store.writeAll(places.map(([file, id]) => ({ file, id, record: 'a', expectedVersion: null })));
    expect(synced).toEqual([': .mvschema,F,NEW', 'F: .Type1,THISISAVERYLON', 'F/THISISAVERYLON: GNAME', 'NEW: 1,2']);
  });

  test('a file system that syncs no folders is written all the same', async () => {
    const { root, store } = setUp();
    const synced = watchSyncs(root, 'EINVAL');
    expect([(await store.write('F', '1', 'a', null)).record, synced]).toEqual(['a', ['F: 1']]);
  });

  test('a disk that fails is reported, with the fact that the record was written', async () => {
    const { root, store, onDisk } = setUp();
    watchSyncs(root, 'EIO');
    const written = store.write('F', '1', 'a', null);
    await expect(written).rejects.toThrow(StoreError);
    await expect(written).rejects.toThrow(/^The change was made, but .*EIO/);
    expect(onDisk()).toEqual({ 1: 'a\n' });
  });
});

test('on Windows no folder is synced', async () => {
  const { root, store, onDisk } = setUp();
  const synced = watchSyncs(root);
  pretendPlatform('win32');
  await store.write('F', '1', 'a', null);
  expect([synced, onDisk()]).toEqual([[], { 1: 'a\n' }]);
});
