import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isLockHeld, withLocks } from '../../../src/drivers/node/record-lock.js';
import { pretendPlatform, systemError } from '../../support/directory.js';
import { scratchFolder } from '../../support/scratch.js';

vi.mock('node:fs/promises', { spy: true });

test('a stuck lock is broken, and its holder then starts again instead of overwriting', async () => {
  const work = scratchFolder();
  const events: string[] = [];
  let second: Promise<unknown> | undefined;
  await withLocks(work, ['a', 'b'], {
    async commit(staging) {
      await (second ??= withLocks(work, ['b'], { commit: () => Promise.resolve(events.push('second')) }));
      events.push(existsSync(staging.of('b')) ? 'first' : 'first is fenced off');
      statSync(staging.of('b'));
    },
  });
  expect([events, readdirSync(work)]).toEqual([['second', 'first is fenced off', 'first'], []]);
});

test('a holder that is at work keeps its lock, and what a killed one left is no lock for long', async () => {
  const work = scratchFolder();
  mkdirSync(`${work}/dead.lock/holder`, { recursive: true });
  const events: unknown[] = [await isLockHeld(work, 'dead')];
  let second: Promise<unknown> | undefined;
  await withLocks(work, ['a'], {
    async commit(staging) {
      second ??= withLocks(work, ['a'], { commit: () => Promise.resolve(events.push('second')) });
      for (let step = 0; step < 25; step++) await sleep(100).then(() => staging.showAlive());
      events.push(await isLockHeld(work, 'a'), await isLockHeld(work, 'dead'));
    },
  });
  await second;
  expect(events).toEqual([true, true, false, 'second']);
});

test('an abort ends the wait for a lock, and frees those already taken', async () => {
  const work = scratchFolder();
  const controller = new AbortController();
  await withLocks(work, ['b'], {
    async commit() {
      const waiting = withLocks(work, ['a', 'b'], { signal: controller.signal, commit: () => expect.unreachable() });
      while (!(await isLockHeld(work, 'a'))) await sleep(1);
      controller.abort(new Error('enough'));
      await expect(waiting).rejects.toThrow('enough');
      expect(readdirSync(work)).toEqual(['b.lock']);
    },
  });
});

test('on Windows, EPERM means to wait while the lock has a holder, and is an error if it lasts without one', async () => {
  const work = scratchFolder();
  pretendPlatform('win32');
  mkdirSync(`${work}/a.lock/holder`, { recursive: true });
  vi.mocked(rename).mockRejectedValue(systemError('EPERM'));
  onTestFinished(() => void vi.mocked(rename).mockReset());
  await expect(withLocks(work, ['a'], { commit: () => expect.unreachable() })).rejects.toThrow('EPERM');
  // The holder is gone, so the wait lasted until its lock was broken.
  expect(readdirSync(work)).toEqual([]);
});
