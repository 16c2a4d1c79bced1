import { spawnSync } from 'node:child_process';
import fs, {
  chmodSync,
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { hostname } from 'node:os';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { directoryStore } from '../../../src/node.js';
import { lacksLinks, lacksModes } from '../../support/platform.js';
import { migrating, outcome, priceModule } from './migrating.js';
import { run } from './run.js';

/** Lets modules that import from `node:fs` by name see its mocks, until the test ends. */
function applyMocks(): void {
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
}

/** Gives the disk a limited `room`, and lists what is written and synced, for one test. */
function watchDisk(): { room: number; events: string[] } {
  const disk = { room: Infinity, events: [] as string[] };
  const { appendFileSync } = fs;
  vi.spyOn(fs, 'appendFileSync').mockImplementation((file, data) => {
    const bytes = Buffer.from(data);
    appendFileSync(file, bytes.subarray(0, Math.max(disk.room, 0)));
    if ((disk.room -= bytes.length) < 0) throw new Error('ENOSPC: no space left on device');
    disk.events.push(/"step":"(\w+)"/.exec(bytes.toString())?.[1] ?? 'header');
  });
  vi.spyOn(fs, 'fdatasyncSync').mockImplementation(() => void disk.events.push('sync'));
  applyMocks();
  return disk;
}

const old = { a: '1', b: '2' };
const converted = { a: '10', b: '20' };
const refusal = (message: string): object => ({ status: 2, err: expect.stringContaining(message) as unknown });

const secretModule = (key: string): string => `import { Schema } from 'mvschema';
export default new Schema({ price: { type: 'number', path: 1, dbDecimals: 3, encrypted: true } }, {
  encrypt: (plain) => '${key}' + plain, decrypt: (stored) => stored.replace('${key}', '') });`;

// Users keep journals like this one, so it must never be changed.
const format1 = new URL('fixtures/journal-format-1.jsonl', import.meta.url);

test('format 1 is what is written', async () => {
  const { file, write, stopAt, hooks, put, journal } = migrating({ a: '1^é\udce9', b: '2', c: '3', d: '4', z: '' });
  file('new.ts', secretModule('k'));
  hooks.onWrite = async (id, make) => (id === 'b' ? put('b', '7').then(make) : make());
  await write();
  await stopAt('c', false, '--undo');

  expect(readFileSync(journal, 'utf8')).toBe(readFileSync(format1, 'utf8'));
});

test('a journal of format 1 resumes and undoes', async () => {
  const { file, write, contents, journal } = migrating({ a: '1^é\udce9', b: '7', c: 'k30', d: 'k40', z: '' });
  file('new.ts', secretModule('k'));
  copyFileSync(format1, journal);
  expect(await write()).toEqual(outcome(1, 1, ['b changed']));
  expect(await contents()).toEqual({ a: 'k10^é\udce9', b: '7', c: 'k30', d: 'k40', z: '' });
  expect(await write('--undo')).toEqual(outcome(1, 3, ['b changed'], ['c retried']));
  expect(await contents()).toEqual({ a: '1^é\udce9', b: '7', c: '3', d: '4', z: '' });
});

// A release wrote this journal and these records, and was killed between the write of record 3 and its note.
const killedRun = fileURLToPath(new URL('fixtures/killed-run-format-1', import.meta.url));

test.each([true, false])('the journal of a release that was killed undoes (resumed first: %s)', async (resumes) => {
  const { folder, file, store, command, journal } = migrating({});
  cpSync(killedRun, folder, { recursive: true });
  for (const side of ['old', 'new']) file(`${side}.ts`, readFileSync(`${folder}/${side}.txt`));
  Object.assign(store, directoryStore(folder));
  const migrate = (...more: string[]) => run([...command('ORDERS'), '--write', '--journal', journal, ...more]);
  const bytesIn = (name: string): string[] =>
    ['1', '2', '3', '4'].map((id) => readFileSync(`${folder}/${name}/${id}`, 'latin1'));

  if (resumes) {
    const converted = bytesIn('ORDERS').slice(0, 3);
    expect(await migrate()).toMatchObject({ status: 0, out: expect.stringContaining('Converted 1 of 4') as unknown });
    expect(bytesIn('ORDERS')).toEqual([...converted, '\nN\nPEN\n990\n\nCy\n']);
  }
  expect((await migrate('--undo')).status).toBe(0);
  expect(bytesIn('ORDERS')).toEqual(bytesIn('before'));
});

/** Makes the file system refuse what that of Windows does, for one test. */
function refuseAsWindows(): void {
  const { openSync, closeSync, ftruncateSync, fsyncSync, fdatasyncSync, renameSync } = fs;
  const open = new Map<number, { path: string; flags: string }>();
  function refuseIf(isRefused: boolean | undefined, call: string): void {
    if (isRefused) throw new Error(`EPERM: operation not permitted, ${call}`);
  }
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  vi.spyOn(fs, 'openSync').mockImplementation((path, flags, mode) => {
    const file = openSync(path, flags, mode);
    open.set(file, { path: String(path), flags: String(flags) });
    return file;
  });
  vi.spyOn(fs, 'closeSync').mockImplementation((file) => {
    open.delete(file);
    closeSync(file);
  });
  vi.spyOn(fs, 'ftruncateSync').mockImplementation((file, size) => {
    refuseIf(open.get(file)?.flags.includes('a'), 'ftruncate');
    ftruncateSync(file, size);
  });
  for (const [name, sync] of [
    ['fsyncSync', fsyncSync],
    ['fdatasyncSync', fdatasyncSync],
  ] as const)
    vi.spyOn(fs, name).mockImplementation((file) => {
      // A folder is opened for reading too.
      refuseIf(open.get(file)?.flags === 'r', name);
      sync(file);
    });
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    refuseIf(
      [...open.values()].some(({ path }) => path === from || path === to),
      'rename',
    );
    renameSync(from, to);
  });
  applyMocks();
}

test('a run, its resumption after a cut line, and its undo do nothing that Windows refuses', async () => {
  const { write, stopAt, contents, journal } = migrating(old);
  refuseAsWindows();
  expect(await stopAt('b', false)).toEqual(refusal('may or may not'));
  writeFileSync(journal, '{"step":"do', { flag: 'a' });
  expect([await write(), await contents()]).toEqual([outcome(0, 1, [], ['b retried']), converted]);
  expect([await write('--undo'), await contents()]).toEqual([outcome(0, 2), old]);
});

test('a lock is seen whatever the letter case that the system lists it in', async () => {
  const { write, file, folder } = migrating(old);
  const owner = `lock-${process.ppid}@${encodeURIComponent(hostname())}`;
  // The lock of another journal holds up nothing.
  file(`other.${owner}`, '');
  expect((await write()).status).toBe(0);

  file(`journal.${owner}`, '');
  const names = readdirSync(folder).map((name) => name.replace('journal', 'JOURNAL'));
  vi.spyOn(fs, 'readdirSync').mockReturnValue(names as never);
  applyMocks();
  expect(await write('--undo')).toEqual(refusal('Another run is using'));
});

test.skipIf(lacksModes)('each write is announced on disk first, in a file that only its owner reads', async () => {
  const { write, hooks, journal } = migrating(old);
  const disk = watchDisk();
  hooks.onWrite = (id, make) => make().finally(() => disk.events.push(id));

  await write();
  expect(disk.events.join(' ')).toBe('header seen seen convert sync a done convert sync b done sync');
  expect(statSync(journal).mode & 0o777).toBe(0o600);
  chmodSync(journal, 0o644);
  await write();
  expect(statSync(journal).mode & 0o777).toBe(0o600);
});

test('a disk that fills up in any line stops the run before an unannounced write, and the run resumes', async () => {
  const disk = watchDisk();
  const whole = migrating(old);
  await whole.write();
  const text = readFileSync(whole.journal, 'utf8');
  for (const { index: end } of text.matchAll(/\n/g)) {
    const { write, contents, folder } = migrating(old);
    disk.room = end - 3;
    expect(await write()).toEqual(refusal('could not be written'));
    const announced = text.slice(0, end - 3).match(/"convert".*\n/g)?.length;
    expect(Object.values(await contents())).toEqual([announced ? '10' : '1', announced === 2 ? '20' : '2']);
    disk.room = Infinity;
    expect([(await write()).status, await contents(), readdirSync(folder).length]).toEqual([0, converted, 4]);
    expect([(await write('--undo')).status, await contents()]).toEqual([0, old]);
  }
});

test('a journal that has lost any of its end converts nothing twice', async () => {
  const { write, contents, journal } = migrating(old);
  await write();
  const text = readFileSync(journal, 'utf8');
  const statuses: number[] = [];
  for (const { index: end } of text.matchAll(/\n/g)) {
    writeFileSync(journal, text.slice(0, end));
    statuses.push((await write()).status);
    expect(await contents()).toEqual(converted);
  }
  expect(statuses).toEqual([2, 1, 1, 1, 1, 1, 0]);
});

test('a journal is refused for another file, schema or key, and so is one that is damaged', async () => {
  const { file, write, contents, journal, command } = migrating(old);
  file('new.ts', secretModule('k'));
  await write();
  const text = readFileSync(journal, 'utf8');
  expect(await run([...command('G'), '--write', '--journal', journal])).toMatchObject(
    refusal('of the file F, not of G'),
  );
  for (const [name, content, message] of [
    ['new.ts', secretModule('l'), "another key or cipher for 'price' in the new schema"],
    ['new.ts', priceModule(3), 'another new schema'],
    ['old.ts', priceModule(1), 'another old schema'],
    ['journal', text.replace('"format":1', '"format":2'), 'has format 2, but its first line has no convert'],
    ['journal', text.replace('"format":1', '"format":3'), 'has format 3'],
    ['journal', text.replace('ÿþ', 'þÿ'), 'other marks'],
    ['journal', text.replace('"old":"1"', '"old":"9"'), 'damaged at line 4'],
    ['journal', text.replace(/.*"convert".*\n/, ''), 'damaged at line 4'],
    ['journal', text.replace('"done"', '\0'), 'damaged at line 5'],
    ['journal', 'my notes\n', 'is not a journal'],
  ] as const) {
    const original = readFileSync(journal.replace(/journal$/, name));
    const path = file(name, content);
    expect([await write('--undo'), readFileSync(path, 'utf8')]).toEqual([refusal(message), content]);
    file(name, original);
  }
  expect(await contents()).toEqual({ a: 'k10', b: 'k20' });
});

test.skipIf(lacksLinks)('a journal that may be out of reach is not begun anew', async () => {
  const { attempt, folder, journal, contents } = migrating(old);
  symlinkSync(`${folder}/gone`, journal);
  for (const [path, message] of [
    [journal, 'a plain file'],
    [folder, 'a plain file'],
    [`${folder}/gone/journal`, 'does not exist'],
  ] as const)
    expect(await attempt('--write', '--journal', path)).toEqual(refusal(message));
  expect(await contents()).toEqual(old);
});

test('two runs do not share a journal, but a dead one holds up none', async () => {
  const { write, file, hooks, folder, contents } = migrating(old);
  const lockOf = (pid: number, host = encodeURIComponent(hostname())): string => `journal.lock-${pid}@${host}`;
  const { pid: dead } = spawnSync(process.execPath, ['--version']);
  file(lockOf(dead), '');
  hooks.onWrite = async (_, make) => {
    expect(await write()).toEqual(refusal('Another run is using'));
    return make();
  };
  expect([await write(), await contents(), readdirSync(folder).length]).toEqual([outcome(0, 2), converted, 4]);
  for (const lock of [lockOf(process.ppid), lockOf(dead, 'elsewhere')]) {
    const path = file(lock, '');
    expect(await write('--undo')).toEqual(refusal(`delete ${normalize(path)}`));
    rmSync(path);
  }
});
