import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lockNameOf } from '../../../src/drivers/node/change-records.js';
import { hash } from '../../../src/drivers/node/record-file.js';
import { charsetOf } from '../../../src/base/record/charset.js';
import { setUp } from '../../support/directory.js';
import { recordsOf } from '../../support/stores.js';
import { lacksLinks, lacksPosixNames } from '../../support/platform.js';

const foreign = { 1: 'a\n', '1*2': 'b\n', '100001;1': 'c\n', '50%': 'd\n', '.x': 'e\n' };
const type1 = {
  '.Type1': '',
  SHORT: 'a\n',
  'THISISAVERYLON/GNAME': 'b\n',
  'THISISAVERYLON/GNAMEANDEVENLO/NGER': 'c\n',
};
const invalidId = { issues: [{ code: 'invalid_id', path: ['_id'] }] };

test.skipIf(lacksPosixNames)('plain names are read, changed, created and deleted as they are', async () => {
  const { Model, ids, edit, onDisk } = setUp({ names: 'plain' }, foreign);
  expect(await ids()).toEqual(['.x', '1', '1*2', '100001;1', '50%']);
  await edit('1*2', { name: 'new' });
  await new Model({ _id: '3*4', data: { name: 'f' } }).save();
  await Model.deleteById('50%');
  expect(onDisk()).toEqual({ ...foreign, '1*2': 'new\n', '3*4': 'f\n', '50%': undefined });
});

test.skipIf(lacksPosixNames).each([
  ['qm', '1*2', "names: 'plain'"],
  ['plain', '1%A2', "names: 'qm'"],
] as const)('under %s names, the file %s is neither missed nor given a twin', async (names, name, fix) => {
  const { Model, onDisk } = setUp({ names }, { [name]: 'a\n' });
  await expect(Model.findById('1*2')).rejects.toThrow(fix);
  await expect(Model.deleteById('1*2')).rejects.toThrow(fix);
  await expect(new Model({ _id: '1*2', data: {} }).save()).rejects.toThrow(fix);
  expect(onDisk()).toEqual({ [name]: 'a\n' });
});

test.skipIf(lacksPosixNames)(
  'an id that looks like an escape is a record of its own, and a twin that exists already still reads',
  async () => {
    const { store } = setUp({}, { '1%A2': 'escaped\n', '1*2': 'plain\n' });
    await store.write('F', '1%A2', 'literal', null);
    expect(await recordsOf(store, 'F', '1*2', '1%A2')).toEqual(['escaped', 'literal']);
  },
);

test("a folder's name gets no twin either", async () => {
  const qm = setUp();
  const plain = setUp({ names: 'plain' });
  for (const { root } of [qm, plain]) mkdirSync(`${root}/A+B`);
  await expect(qm.store.write('A+B', '1', '', null)).rejects.toThrow("names: 'plain'");
  await plain.store.write('A+B', '1', '', null);
  expect(readdirSync(`${plain.root}/A+B`)).toEqual(['1']);
});

test('a hashed file is not taken for a folder', async () => {
  const { root, store } = setUp();
  writeFileSync(`${root}/HASHED`, '');
  await expect(store.read('HASHED', ['1'])).rejects.toThrow('is not a folder, so it is not a directory file');
});

test.each(['.', '..', '../secret', 'a/b', '.Type1'])('the plain name %s is no record', async (id) => {
  const { root, store, onDisk } = setUp({ names: 'plain' }, { 'a/b': 'x' });
  writeFileSync(`${root}/secret`, 'secret');
  expect([await store.read('F', [id]), await store.delete('F', id)]).toEqual([[null], null]);
  await expect(store.write('F', id, '', null)).rejects.toMatchObject(invalidId);
  expect(onDisk()).toEqual({ 'a/b': 'x' });
});

test.each(['qm', 'plain'] as const)(
  'a type 1 file is read whole and written in its way, with %s names',
  async (names) => {
    const { Model, ids, edit, onDisk } = setUp({ names }, type1);
    expect(await ids()).toEqual(['SHORT', 'THISISAVERYLONGNAME', 'THISISAVERYLONGNAMEANDEVENLONGER']);
    expect(await Model.findById('THISISAVERYLON')).toBeNull();
    await edit('THISISAVERYLONGNAME', { name: 'new' });
    await new Model({ _id: 'ANOTHERVERYLONGNAME', data: { name: 'd' } }).save();
    expect(onDisk()).toEqual({ ...type1, 'THISISAVERYLON/GNAME': 'new\n', 'ANOTHERVERYLON/GNAME': 'd\n' });
  },
);

test('a long name that was left whole in a type 1 file is changed where it is', async () => {
  const { ids, edit, onDisk } = setUp({}, { '.Type1': '', THISISAVERYLONGNAME: 'a\n' });
  await edit('THISISAVERYLONGNAME', { name: 'b' });
  expect([await ids(), onDisk()]).toEqual([['THISISAVERYLONGNAME'], { '.Type1': '', THISISAVERYLONGNAME: 'b\n' }]);
});

test.each([
  ['ends a part exactly', 'THISISAVERYLON'],
  ['is too long', 'x'.repeat(43)],
  ['would climb out of its folder', 'THISISAVERYLON..'],
  ['needs a record to be a folder', 'FOURTEEN.BYTES.AND.MORE'],
])('a type 1 file refuses a new id that %s', async (_, id) => {
  const files = { ...type1, 'FOURTEEN.BYTES': 'd\n' };
  const { store, onDisk } = setUp({}, files);
  await expect(store.write('F', id, '', null)).rejects.toMatchObject(invalidId);
  expect(onDisk()).toEqual(files);
});

test.skipIf(lacksLinks)('a link in a type 1 file is not followed', async () => {
  const { root, store } = setUp({}, { '.Type1': '' });
  symlinkSync(root, `${root}/F/THISISAVERYLON`);
  await expect(store.write('F', 'THISISAVERYLONGNAME', '', null)).rejects.toThrow('symbolic link');
});

test.skipIf(lacksPosixNames)(
  'whatever may reach one file takes one lock, under the name that every version of the store uses',
  () => {
    const lock = (id: string, names: 'qm' | 'plain' = 'qm'): string =>
      lockNameOf({ file: 'F', charset: charsetOf('utf-8'), names }, id);
    expect(new Set([lock('1*2'), lock('1*2', 'plain'), lock('1%A2', 'plain')])).toEqual(new Set([hash('/f/1%a2')]));
    expect(new Set(['é', 'É', 'e\u0301', 'E\u0301'].map((id) => lock(id))).size).toBe(1);
    expect(lock('é')).not.toBe(lock('e'));
  },
);
