import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, readdir, rename, rm, rmdir, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StoreOptions } from 'mvschema';
import { hasCode, ignoring } from '../../files/system-error.js';

// Node has no file locks, so a lock is a folder that holds its holder's staging folder:
//
//   <work>/<name>.lock/<random>/
//
// It is taken by renaming a prepared folder onto `<name>.lock`, which fails unless that is absent or
// empty. The holder changes a record only by renaming to or from its staging folder. So a lock that seems stuck
// can be broken safely by removing that: if the holder was only slow, its rename fails and it starts again.

/** How long a waiter must see one holder, and no sign of life, before it breaks the lock. */
const patienceMs = 2000;
const signOfLifeMs = patienceMs / 4;
/** About a second of tries. */
const maxUnexplained = 100;
const abandonedAfterMs = 60 * 60 * 1000;

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(ignoring('ENOENT'));
const holderOf = async (lock: string): Promise<string | undefined> =>
  (await readdir(lock).catch(ignoring('ENOENT')))?.[0];

export interface StagingFolders {
  /** The staging folder of one of the locks. */
  of(name: string): string;
  /** Shows waiters that the holder is still at work. If a lock has been broken, it throws, and the step starts again. */
  keep(): Promise<void>;
}

export interface LockedStep<TResult> {
  /** Ends the wait for a lock. */
  readonly signal?: StoreOptions['signal'];
  /** Fills the staging folders before the locks are taken, so that they are held only briefly. */
  prepare?(staging: StagingFolders): Promise<void>;
  /** Runs under the locks. It may change a record only by a rename to or from the staging folder of that record's lock. */
  commit(staging: StagingFolders): Promise<TResult>;
}

export async function withLocks<TResult>(
  work: string,
  names: readonly string[],
  step: LockedStep<TResult>,
): Promise<TResult> {
  // In one order, so that no two holders wait for each other.
  const sorted = [...new Set(names)].sort();
  for (;;) {
    const token = randomUUID();
    const preparedOf = (name: string): string => join(work, `${name}.${token}.new`);
    const lockOf = (name: string): string => join(work, `${name}.lock`);
    const stagingOf = (name: string): string => join(lockOf(name), token);
    const held: string[] = [];
    let keptAt = performance.now();

    async function keep(): Promise<void> {
      if (performance.now() - keptAt < signOfLifeMs) return;
      const now = new Date();
      await Promise.all(held.map((staging) => utimes(staging, now, now)));
      keptAt = performance.now();
    }

    try {
      for (const name of sorted) await mkdir(join(preparedOf(name), token), { recursive: true });
      await step.prepare?.({ of: (name) => join(preparedOf(name), token), keep });
      for (const name of sorted) {
        await acquire(preparedOf(name), lockOf(name), () => {
          step.signal?.throwIfAborted();
          return keep();
        });
        held.push(stagingOf(name));
      }
      return await step.commit({ of: stagingOf, keep });
    } catch (error) {
      // A breaker empties the staging folder before it removes it.
      const wasBroken =
        hasCode(error, 'ENOENT') && (await sleep(50).then(() => Promise.all(held.map(statOf)))).includes(undefined);
      if (!wasBroken) throw error;
    } finally {
      for (const name of sorted) {
        await Promise.all([remove(preparedOf(name)), remove(stagingOf(name))]);
        await removeIfEmpty(lockOf(name));
      }
    }
  }
}

async function acquire(prepared: string, lock: string, beforeEachTry: () => Promise<void>): Promise<void> {
  let seen = { sign: '', since: 0 };
  let unexplained = 0;
  for (let attempt = 1; ; attempt++) {
    await beforeEachTry();
    try {
      await rename(prepared, lock);
      return;
    } catch (error) {
      // Windows says EPERM for any folder that is in the way. If time after time none is, it means what it says.
      const mayBeHeld = process.platform === 'win32' && hasCode(error, 'EPERM') && ++unexplained <= maxUnexplained;
      if (!mayBeHeld && !hasCode(error, 'ENOTEMPTY', 'EEXIST')) throw error;
    }
    const holder = await holderOf(lock);
    if (holder !== undefined) unexplained = 0;
    const sign = holder && `${holder} ${(await statOf(join(lock, holder)))?.mtimeMs ?? 0}`;
    if (holder === undefined || sign === undefined) await removeIfEmpty(lock);
    else if (sign !== seen.sign) seen = { sign, since: performance.now() };
    else if (performance.now() - seen.since > patienceMs) await remove(join(lock, holder));
    await sleep(Math.random() * Math.min(attempt, 20));
  }
}

/** Whether a lock is held by someone who has taken it or shown life lately. One that a killed writer left does not count. */
export async function isHeld(work: string, name: string): Promise<boolean> {
  const lock = join(work, `${name}.lock`);
  const holder = await holderOf(lock);
  if (holder === undefined) return false;
  const [taken, staging] = await Promise.all([statOf(lock), statOf(join(lock, holder))]);
  return (
    taken !== undefined && staging !== undefined && Date.now() - Math.max(taken.ctimeMs, staging.mtimeMs) <= patienceMs
  );
}

async function removeIfEmpty(lock: string): Promise<void> {
  await rmdir(lock).catch(ignoring('ENOENT', 'ENOTEMPTY', 'EEXIST'));
}

/** Removes what writers that were killed long ago had prepared. */
export async function sweep(work: string): Promise<void> {
  for (const name of (await readdir(work).catch(ignoring('ENOENT'))) ?? []) {
    const info = name.endsWith('.new') ? await statOf(join(work, name)) : undefined;
    if (info !== undefined && Date.now() - info.mtimeMs > abandonedAfterMs) await remove(join(work, name));
  }
}
