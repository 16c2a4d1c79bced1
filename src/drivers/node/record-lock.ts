import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, readdir, rename, rm, rmdir, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StoreOptions } from 'mvschema';
import { hasCode, ignoreErrorCodes } from '../../files/system-error.js';

// Node has no file locks, so a lock is a folder. Inside it is the staging folder: a private folder, with a random
// name, in which the lock's holder keeps its temporary files.
//
//   <work>/<name>.lock/<random>/
//
// A writer takes the lock by renaming a prepared folder onto `<name>.lock`, which fails unless `<name>.lock` is absent
// or empty. The holder changes a record only by renaming a file into or out of its staging folder. So a waiter can
// safely break a lock that seems stuck, by removing the staging folder: if the holder was only slow, the holder's
// rename fails and it starts again.

/** A waiter breaks a lock after the same holder has had it for this long without touching its staging folder. */
const patienceMs = 2000;
/** How often a holder touches its staging folder, to show waiters that it is still at work. */
const signOfLifeMs = patienceMs / 4;
/** How many EPERM errors in a row are retried on Windows while the lock has no holder. They take about a second. */
const maxUnexplained = 100;
const abandonedAfterMs = 60 * 60 * 1000;

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(ignoreErrorCodes('ENOENT'));
const holderOf = async (lock: string): Promise<string | undefined> =>
  (await readdir(lock).catch(ignoreErrorCodes('ENOENT')))?.[0];

export interface StagingFolders {
  /** The staging folder of one of the locks. */
  of(name: string): string;
  /**
   * Touches the staging folders, to show waiters that the holder is still at work. If that finds a lock broken, it
   * throws, and `withLocks` runs the step again.
   */
  showAlive(): Promise<void>;
}

interface LockedStep<TResult> {
  /** Aborting this signal ends the wait for a lock. */
  readonly signal?: StoreOptions['signal'];
  /** Fills the staging folders before the locks are taken, so that they are held only briefly. */
  prepare?(staging: StagingFolders): Promise<void>;
  /** Runs under the locks. It may change a record only by a rename to or from the staging folder of that record's lock. */
  commit(staging: StagingFolders): Promise<TResult>;
}

/**
 * Takes the locks `names` in the folder `work`, runs `step`, and releases them. If a waiter breaks one of the locks
 * meanwhile, the whole step is run again.
 */
export async function withLocks<TResult>(
  work: string,
  names: readonly string[],
  step: LockedStep<TResult>,
): Promise<TResult> {
  // Every writer takes its locks in the same order, so that two writers never deadlock.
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
      await step.prepare?.({ of: (name) => join(preparedOf(name), token), showAlive: keep });
      for (const name of sorted) {
        await acquire(preparedOf(name), lockOf(name), () => {
          step.signal?.throwIfAborted();
          return keep();
        });
        held.push(stagingOf(name));
      }
      return await step.commit({ of: stagingOf, showAlive: keep });
    } catch (error) {
      if (!hasCode(error, 'ENOENT')) throw error;
      // A lock was broken if its staging folder is gone. The waiter that breaks a lock deletes the files first and the
      // folder last, so the check comes after a short pause.
      await sleep(50);
      const wasBroken = (await Promise.all(held.map(statOf))).includes(undefined);
      if (!wasBroken) throw error;
    } finally {
      for (const name of sorted) {
        await Promise.all([remove(preparedOf(name)), remove(stagingOf(name))]);
        await removeIfEmpty(lockOf(name));
      }
    }
  }
}

/** Waits until `prepared` can be renamed onto `lock`. Breaks the lock if its holder seems to be dead. */
async function acquire(prepared: string, lock: string, beforeEachTry: () => Promise<void>): Promise<void> {
  let seen = { heartbeat: '', since: 0 };
  let unexplained = 0;
  for (let attempt = 1; ; attempt++) {
    await beforeEachTry();
    try {
      await rename(prepared, lock);
      return;
    } catch (error) {
      // Windows reports an existing lock folder as EPERM. If EPERM keeps coming while the lock has no holder, it is a
      // real lack of permission, and is thrown.
      const mayBeHeld = process.platform === 'win32' && hasCode(error, 'EPERM') && ++unexplained <= maxUnexplained;
      if (!mayBeHeld && !hasCode(error, 'ENOTEMPTY', 'EEXIST')) throw error;
    }
    const holder = await holderOf(lock);
    if (holder !== undefined) unexplained = 0;
    const heartbeat = holder && `${holder} ${(await statOf(join(lock, holder)))?.mtimeMs ?? 0}`;
    if (holder === undefined || heartbeat === undefined) await removeIfEmpty(lock);
    else if (heartbeat !== seen.heartbeat) seen = { heartbeat, since: performance.now() };
    else if (performance.now() - seen.since > patienceMs) await remove(join(lock, holder));
    await sleep(Math.random() * Math.min(attempt, 20));
  }
}

/**
 * Whether a lock is held by a live writer, which has taken or touched it within `patienceMs`. A lock that a killed
 * writer left behind does not count.
 */
export async function isLockHeld(work: string, name: string): Promise<boolean> {
  const lock = join(work, `${name}.lock`);
  const holder = await holderOf(lock);
  if (holder === undefined) return false;
  const [taken, staging] = await Promise.all([statOf(lock), statOf(join(lock, holder))]);
  return (
    taken !== undefined && staging !== undefined && Date.now() - Math.max(taken.ctimeMs, staging.mtimeMs) <= patienceMs
  );
}

async function removeIfEmpty(lock: string): Promise<void> {
  await rmdir(lock).catch(ignoreErrorCodes('ENOENT', 'ENOTEMPTY', 'EEXIST'));
}

/** Removes the prepared (`.new`) folders that are over an hour old, which killed writers have left in `work`. */
export async function removeAbandonedFolders(work: string): Promise<void> {
  for (const name of (await readdir(work).catch(ignoreErrorCodes('ENOENT'))) ?? []) {
    const info = name.endsWith('.new') ? await statOf(join(work, name)) : undefined;
    if (info !== undefined && Date.now() - info.mtimeMs > abandonedAfterMs) await remove(join(work, name));
  }
}
