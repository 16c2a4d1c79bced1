import { expect, test } from 'vitest';
import { setUp } from '../../support/directory.js';
import { lacksPosixNames } from '../../support/platform.js';
import { jsonLines, run } from '../../tools/cli/run.js';

async function idsOnCommandLine(root: string): Promise<string[]> {
  const { out } = await run(['decode', `${root}/F`, '--dictionary', '-'], [Buffer.from(jsonLines({ NAME: 'D^1' }))]);
  return Array.from(out.matchAll(/"_id":"([^"]+)"/g), ([, id = '']) => id).sort();
}

test('the command line gives the ids under which the store wrote a type 1 file', async () => {
  const { root, store, ids, onDisk } = setUp({}, { '.Type1': '' });
  const written = ['.A', '1*2', '50%', 'THIRTEENBYTES/MORE', 'THISISAVERYLON?'];
  for (const id of written) await store.write('F', id, 'a', null);
  expect(Object.keys(onDisk())).toHaveLength(written.length + 1);
  expect([(await ids()).sort(), await idsOnCommandLine(root)]).toEqual([written, written]);
});

test("with a name outside QM's scheme, both take every name as it is", async () => {
  const { root, ids } = setUp(
    { names: 'plain' },
    { '.Type1': '', '1%A2': '', '100001;1': '', 'THISISAVERYLON/G+H': '' },
  );
  const plain = ['1%A2', '100001;1', 'THISISAVERYLONG+H'];
  expect([await ids(), await idsOnCommandLine(root)]).toEqual([plain, plain]);
});

test.skipIf(lacksPosixNames)('a record whose id ends with a folder is listed, changed and deleted there', async () => {
  const files = { '.Type1': '', 'THISISAVERYLON/?': 'a\n', 'THISISAVERYLON/GNAMEANDEVENLO/?': 'b\n' };
  const { root, Model, ids, edit, onDisk } = setUp({}, files);
  const expected = ['THISISAVERYLON', 'THISISAVERYLONGNAMEANDEVENLO'];
  expect([await ids(), await idsOnCommandLine(root)]).toEqual([expected, expected]);
  await edit('THISISAVERYLON', { name: 'new' });
  await Model.deleteById('THISISAVERYLONGNAMEANDEVENLO');
  expect(onDisk()).toEqual({ '.Type1': '', 'THISISAVERYLON/?': 'new\n' });
});

test.skipIf(lacksPosixNames)('a plain id that ends in ? stays the id that was written, with a warning', async () => {
  const { store, ids, onDisk, warnings } = setUp({ names: 'plain' }, { '.Type1': '' });
  await store.write('F', 'THISISAVERYLON?', 'a', null);
  expect([onDisk(), await ids()]).toEqual([{ '.Type1': '', 'THISISAVERYLON/?': 'a\n' }, ['THISISAVERYLON?']]);
  expect(warnings).toEqual([expect.stringContaining('If UniVerse wrote it, its id there has no "?"')]);
});
