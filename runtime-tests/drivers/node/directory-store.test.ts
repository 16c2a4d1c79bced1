import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Encoding } from '../../../src/index.js';
import { directoryStore, type DirectoryStoreOptions } from '../../../src/node.js';
import { lockNameOf } from '../../../src/drivers/node/change-records.js';
import { withLocks } from '../../../src/drivers/node/record-lock.js';
import { charsetOf } from '../../../src/base/record/charset.js';
import { recordTextToBytes, bytesToRecordText } from '../../../src/base/record/store-text.js';
import { checkStore } from '../../../src/testing.js';
import { runs } from '../../support/arbitraries.js';
import { child, setUp } from '../../support/directory.js';
import { lacksLinks, lacksModes, lacksPosixNames } from '../../support/platform.js';

test.each<[DirectoryStoreOptions, Record<string, string>?]>([
  [{}],
  [{ encoding: 'latin1' }],
  [{ encoding: 'windows-1252', lineEnd: '\r\n' }],
  [{ names: 'plain' }],
  [{}, { '.Type1': '' }],
])('it keeps the contract with %j over %j', async (options, files?) => {
  const { root, store } = setUp(options, files);
  const checked = checkStore(() => store, {
    files: ['F', 'G'],
    abortable: true,
    secondConnection: () => directoryStore(root, options),
    whileLocked: (file, id, commit) =>
      withLocks(`${root}/.mvschema`, [lockNameOf({ file, names: 'qm', charset: charsetOf('utf-8') }, id)], { commit }),
  });
  await expect(checked).resolves.toBeUndefined();
});

test.each([
  [{ names: 'jbase' }, `Option 'names' must be 'qm' or 'plain' (found "jbase").`],
  [{ lineEnd: 'crlf' }, String.raw`Option 'lineEnd' must be '\n' or '\r\n' (found "crlf").`],
])('the options %j are refused', (options, message) => {
  expect(() => directoryStore('.', options as DirectoryStoreOptions)).toThrow(message);
});

test.skipIf(lacksPosixNames)('it writes the format of a directory file', async () => {
  const { root, Model, bytesOf } = setUp();
  await new Model({ _id: '.a*,=><%/+:;?\\" ~.', data: { name: 'ü', notes: ['x', 'y'] } }).save();
  await new Model({ _id: '~', data: {} }).save();
  const names = readdirSync(`${root}/F`).sort();
  expect(names.map((name) => [name, bytesOf(name)])).toEqual([
    ['%da%A%C%E%G%L%P%S%V%X%Y%Z%B%Q ~.', '\xc3\xbc\nx\xfdy\n'],
    ['%t', ''],
  ]);
  expect((await Model.find()).map(({ _id }) => _id)).toEqual(['.a*,=><%/+:;?\\" ~.', '~']);
  expect(readdirSync(`${root}/.mvschema`)).toEqual([]);
});

test.skipIf(lacksModes)(
  'bytes that were not changed stay, and those that are not text are not guessed at',
  async () => {
    const { root, Model, put, bytesOf } = setUp();
    put('1', 'old\ncaf\xe9\xfd\xc3\xa9\n\x93\xff\xef\xa3\xbe\r\n\n');
    chmodSync(`${root}/F/1`, 0o660);
    const model = (await Model.findById('1')) ?? expect.unreachable();
    expect([model.notes, model._transformationErrors.map(({ code }) => code)]).toEqual([
      [null, 'é'],
      ['invalid_encoding'],
    ]);
    model.name = 'new';
    await model.save();
    expect([bytesOf('1'), statSync(`${root}/F/1`).mode & 0o777]).toEqual([
      'new\ncaf\xe9\xfd\xc3\xa9\n\x93\xff\xef\xa3\xbe\r\n\n',
      0o660,
    ]);
  },
);

test('any bytes survive the trip through a string', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('é', '\uf8fe', '💀', '\ufeff').map((character) => Buffer.from(character)),
  );
  fc.assert(
    fc.property(fc.array(piece), fc.constantFrom<Encoding[]>('utf-8', 'latin1', 'windows-1252'), (pieces, encoding) => {
      const stored = Buffer.concat(pieces).toString('latin1').replaceAll('\n', '\xfe');
      expect(recordTextToBytes(bytesToRecordText(stored, charsetOf(encoding)), charsetOf(encoding))).toBe(stored);
    }),
    runs(1000),
  );
});

test.each<[Encoding, string, string]>([
  ['utf-8', 'a\nb', 'unencodable'],
  ['utf-8', '\udc80', 'unencodable'],
  ['utf-8', '\ud800', 'unencodable'],
  ['latin1', '€', 'unencodable'],
  ['latin1', 'ü', 'contains_mark'],
])('in %s, %j is refused by field', async (encoding, note, code) => {
  const { root, Model } = setUp({ encoding });
  await expect(new Model({ _id: '1', data: { notes: ['ok', note] } }).save()).rejects.toMatchObject({
    issues: [{ code, path: ['notes', 1], message: expect.stringMatching(/^Field 'notes.1'/) as unknown }],
  });
  expect(readdirSync(`${root}/F`)).toEqual([]);
});

test.skipIf(lacksLinks)('no id or file name leaves the root', async () => {
  const { root, store, put, Model } = setUp();
  writeFileSync(`${root}/../secret`, 'secret');
  for (const name of ['..', '../secret', '../../secret', `${root}/../secret`, '.mvschema']) {
    expect(await store.read(name, [name, 'secret'])).toEqual([null, null]);
    await store.write(name, name, 'x', null);
  }
  expect([readdirSync(`${root}/..`), readFileSync(`${root}/../secret`, 'utf8')]).toEqual([
    ['root', 'secret'],
    'secret',
  ]);
  for (const id of ['', 'a\0', 'x'.repeat(256)])
    await expect(store.write('F', id, '', null)).rejects.toMatchObject({ issues: [{ code: 'invalid_id' }] });
  symlinkSync(`${root}/../secret`, `${root}/F/link`);
  symlinkSync(`${root}/..`, `${root}/UP`);
  await expect(store.read('F', ['link'])).rejects.toThrow('not a record');
  await expect(store.read('UP', ['secret'])).rejects.toThrow('symbolic link');
  put('.hidden', 'x');
  put('1', 'no final line feed');
  expect((await Model.find()).map(({ name }) => name)).toEqual(['no final line feed']);
});

test('eight processes that each add 1 fifty times end at 400', async () => {
  const { root, put, bytesOf } = setUp();
  put('n', '0\n');
  const body = `for (let done = 0; done < 50; ) {
    const [{ record, __v }] = await store.read('F', ['n']);
    await store.write('F', 'n', String(Number(record) + 1), __v).then(() => done++, (error) => { if (!(error instanceof RecordVersionError)) throw error; });
  }`;
  await Promise.all(Array.from({ length: 8 }, () => promisify(execFile)(process.execPath, child(root, body))));
  expect(bytesOf('n')).toBe('400\n');
});

test('a killed writer leaves a whole record, and no lock that lasts', async () => {
  const { root, store, Model } = setUp();
  const body = `let version = (await store.read('F', ['k']))[0]?.__v ?? null;
    for (let turn = 0; turn < 5000; turn++) { version = (await store.write('F', 'k', 'ab'[turn % 2].repeat(500000), version)).__v; console.log(); }`;
  for (const delay of [0, 3, 7, 12]) {
    const writer = spawn(process.execPath, child(root, body));
    await once(writer.stdout, 'data');
    await sleep(delay);
    writer.kill('SIGKILL');
    await once(writer, 'exit');
    const found = await Model.find();
    expect(found.map(({ _id, name }) => [_id, name?.length, new Set(name).size])).toEqual([['k', 500_000, 1]]);
    await store.write('F', 'k', 'mine', found[0]?.__v ?? null);
  }
});

test('what a writer abandoned long ago is swept away', async () => {
  const { root, store } = setUp();
  for (const name of ['old.new', 'fresh.new']) mkdirSync(`${root}/.mvschema/${name}`, { recursive: true });
  utimesSync(`${root}/.mvschema/old.new`, 0, 0);
  await store.write('F', '1', '', null);
  expect(readdirSync(`${root}/.mvschema`)).toEqual(['fresh.new']);
});

test('a very long cell is stored whole', async () => {
  const record = '😀é'.repeat(4_000_000);
  expect((await setUp().store.write('F', '1', record, null)).record === record).toBe(true);
});
