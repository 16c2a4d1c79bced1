import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DataValidationError, InvalidParameterError, RecordLockedError, StoreError } from '../../../src/index.js';
import { directoryStore } from '../../../src/node.js';
import { migrating, outcome } from './migrating.js';
import { run } from './run.js';

const old = { a: '1^x', b: '2', c: '3', z: '' };
const converted = { a: '10^x', b: '20', c: '30', z: '' };

test('it only reports, then writes once however often it runs, undoes, and can go forward again', async () => {
  const { attempt, write, contents, journal } = migrating(old);
  expect([await attempt(), await attempt('--journal', journal), existsSync(journal)]).toEqual([
    outcome(0, 0),
    outcome(0, 0),
    false,
  ]);
  expect((await attempt('--write')).err).toContain('--write needs --journal');
  expect((await write('--undo')).err).toContain('nothing to undo');
  expect([await write(), await write(), await attempt('--journal', journal, '--undo'), await contents()]).toEqual([
    outcome(0, 3),
    outcome(0, 0),
    outcome(0, 0),
    converted,
  ]);
  expect([await write('--undo'), await write('--undo'), await contents()]).toEqual([outcome(0, 3), outcome(0, 0), old]);
  expect([await write(), await contents()]).toEqual([outcome(0, 3), converted]);
});

test("a run that finds none of its journal's records fails", async () => {
  const { write, attempt, store, put, journal } = migrating(old);
  await write();
  const text = readFileSync(journal, 'utf8');
  for (const id of Object.keys(old)) await store.delete('F', id);
  const failure = { status: 2, err: expect.stringContaining('F has none of the records of the journal') as unknown };
  expect([await write(), await write('--undo'), await attempt('--journal', journal)]).toEqual([
    failure,
    failure,
    failure,
  ]);
  await put('other', '1');
  expect([await write('--undo'), readFileSync(journal, 'utf8')]).toEqual([failure, text]);
});

test('the journal of an empty file is no failure, but gets a warning', async () => {
  const warned = { ...outcome(0, 0), err: expect.stringContaining('F has no records') as unknown };
  const { write } = migrating({});
  expect([await write(), await write(), await write('--undo')]).toEqual([warned, warned, warned]);
});

test('one record with an issue keeps all from being written', async () => {
  const records = { ...old, last: '999999999999999' };
  const { write, contents, journal } = migrating(records);
  expect([await write(), await contents(), existsSync(journal)]).toEqual([outcome(1, 0), records, false]);
});

test.each([
  [true, 1, 'b landed'],
  [false, 2, 'b retried'],
])('a run that stopped at a write (made: %s) resumes, and so does an undo', async (isMade, written, note) => {
  const { stopAt, write, contents } = migrating(old);
  expect(await stopAt('b', isMade)).toEqual({
    status: 2,
    err: expect.stringContaining('"b" of F may or may not') as unknown,
  });
  expect([await write(), await contents()]).toEqual([outcome(0, written, [], [note]), converted]);
  await stopAt('b', isMade, '--undo');
  expect([await write('--undo'), await contents()]).toEqual([outcome(0, written, [], [note]), old]);
});

test('an undo restores a write that was never noted as done', async () => {
  const { stopAt, write, contents } = migrating(old);
  await stopAt('b', true);
  expect([await write('--undo'), await contents()]).toEqual([outcome(0, 2, [], ['b landed']), old]);
});

test('what others did while a run was stopped is named and left, and --only gets past that', async () => {
  const { stopAt, write, attempt, put, store, contents, file, folder, command, journal } = migrating({
    ...old,
    d: '4',
  });
  await stopAt('b', true);
  const theirs = { a: '15', b: '25', c: '35', e: '55' };
  for (const [id, record] of Object.entries(theirs)) await put(id, record);
  await store.delete('F', 'd');
  expect(await write()).toEqual(outcome(1, 0, ['b interrupted', 'c changed', 'e created'], ['a edited', 'd deleted']));
  expect(await write('--undo')).toEqual(
    outcome(1, 0, ['a edited', 'b interrupted', 'c changed', 'e created'], ['d deleted']),
  );
  expect(await contents()).toEqual({ ...theirs, z: '' });
  expect((await run([...command(), '--journal', journal])).out).toMatch(
    /^left: e was created after.*--only.*3 left\./ms,
  );

  const only = (ids: string): string[] => ['--write', '--journal', `${folder}/second`, '--only', file('ids', ids)];
  expect((await attempt(...only('c\nnone\n'))).err).toContain('"none", which is not a record of F');
  expect([await attempt(...only('\ufeffc\r\n')), await attempt(...only('c')), await contents()]).toEqual([
    outcome(0, 1),
    outcome(0, 0),
    { ...theirs, c: '350', z: '' },
  ]);
});

test('a converted record that gets its old bytes again is not converted again', async () => {
  const { write, put, contents } = migrating(old);
  await write();
  await put('b', '2');
  expect([await write(), await contents()]).toEqual([outcome(1, 0, ['b reverted']), { ...converted, b: '2' }]);
  expect([await write('--undo'), await contents()]).toEqual([outcome(0, 2, [], ['b reverted']), old]);
});

test('a restored record that gets the new bytes again is not restored again', async () => {
  const { write, put, contents } = migrating(old);
  await write();
  await write('--undo');
  await put('b', '20');
  expect([await write('--undo'), await contents()]).toEqual([outcome(1, 0, ['b changed']), { ...old, b: '20' }]);
});

test('a counted version shows that the old bytes were put back after a write in doubt', async () => {
  const { stopAt, write, put, contents } = migrating(old, 'count');
  await stopAt('b', true);
  await put('b', '2');
  expect(await write()).toMatchObject({ status: 1, written: 1, left: ['b interrupted'] });
  expect(await contents()).toEqual({ ...converted, b: '2' });
});

test('a write of a stopped run that lands during the next is not repeated, and can be undone', async () => {
  const { stopAt, write, put, hooks, contents } = migrating(old);
  await stopAt('b', false);
  hooks.onWrite = async (id, make) => (id === 'b' ? put('b', '20').then(make) : make());
  expect([(await write()).status, await contents()]).toEqual([0, converted]);
  hooks.onWrite = (_, make) => make();
  expect([(await write('--undo')).status, await contents()]).toEqual([0, old]);
});

test('what others do during a run is kept and named', async () => {
  const { write, put, hooks, contents } = migrating(old);
  hooks.onWrite = async (id, make) => {
    if (id === 'b') for (const other of ['a', 'b', 'e', 'z']) await put(other, '7');
    return make();
  };
  expect(await write()).toEqual(outcome(1, 2, ['b changed', 'e created', 'z changed'], ['a edited']));
  expect(await contents()).toEqual({ a: '7', b: '7', c: '30', e: '7', z: '7' });
});

test('a record that the store refuses is named, and the next run takes it', async () => {
  const { write, hooks, contents } = migrating(old);
  const errors: Record<string, Error> = {
    a: new RecordLockedError({ filename: 'F', recordId: 'a' }),
    b: new DataValidationError([]),
  };
  hooks.onWrite = (id, make) => (errors[id] ? Promise.reject(errors[id]) : make());
  expect(await write()).toEqual(outcome(1, 1, ['a locked', 'b rejected']));
  hooks.onWrite = (_, make) => make();
  expect([await write(), await contents()]).toEqual([outcome(0, 2), converted]);
});

test("a trigger's refusal is rejected with its reason, and the run goes on", async () => {
  const { write, hooks, contents } = migrating(old);
  const refusal = Object.assign(new StoreError('A trigger refused "a": too dear.'), { triggerReturnCode: '' });
  hooks.onWrite = (id, make) => (id === 'a' ? Promise.reject(refusal) : make());
  expect(await write()).toEqual({ ...outcome(1, 2, ['a rejected']), err: `${refusal.message}\n` });
  hooks.onWrite = (_, make) => make();
  expect([await write(), await contents()]).toEqual([outcome(0, 1), converted]);
});

test('what a trigger stores is named, and counts as what the migration wrote', async () => {
  const { write, put, hooks, contents } = migrating({ a: '1' });
  hooks.onWrite = (id, make) => make().then(() => put(id, '10^stamp'));
  expect(await write()).toEqual(outcome(0, 1, [], ['a altered']));
  hooks.onWrite = (_, make) => make();
  expect([await write(), await write('--undo'), await contents()]).toEqual([outcome(0, 0), outcome(0, 1), { a: '1' }]);
});

test('a listing that misses one record and repeats another changes nothing', async () => {
  const { stopAt, write, store, contents } = migrating(old);
  await stopAt('a', true);
  store.scan = async function* () {
    for (const found of await store.read('F', ['a', 'b', 'b', 'z'])) if (found) yield found;
  };
  expect([await write(), await contents()]).toEqual([outcome(0, 2, [], ['a landed']), converted]);
});

test('a directory file whose Unicode marks the store reads as bytes is refused whole', async () => {
  const { folder, file, store, write } = migrating({});
  Object.assign(store, directoryStore(folder));
  const paths = [file('F/1', '1\uf8fd2\n'), file('F/2', '3\n')];
  expect([await write(), paths.map((path) => readFileSync(path, 'utf8'))]).toEqual([
    outcome(1, 0),
    ['1\uf8fd2\n', '3\n'],
  ]);
});

test('a write that is refused for the options of the store is told as not made', async () => {
  const { write, hooks, contents, journal } = migrating(old);
  const refuseAt = (refused: string): void => {
    hooks.onWrite = (id, make) => (id === refused ? Promise.reject(new InvalidParameterError('Say so.')) : make());
  };
  refuseAt('a');
  expect((await write()).err).toContain('"a" of F was not written, and the run stops: Say so. Nothing was written');
  expect(existsSync(journal)).toBe(false);
  refuseAt('b');
  expect((await write()).err).toMatch(/"b" of F was not written.* --undo/);
  expect([await write('--undo'), await contents()]).toEqual([outcome(0, 1), old]);
});
