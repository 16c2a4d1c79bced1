import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, rmdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, ignoring } from './system-error.js';

// Node has no file locks, so a lock is a folder with one folder in it, the holder's desk:
//
//   <work>/<name>.lock/<random>/
//
// It is taken by renaming a prepared folder onto `<name>.lock`, which fails unless that is absent or
// empty. The holder changes a record only by renaming to or from its desk. So a lock that seems stuck
// can be broken safely by removing the desk: if the holder was only slow, its rename fails and it starts again.

/** How long a waiter must see one holder before it breaks the lock. */
const patienceMs = 2000;
const abandonedAfterMs = 60 * 60 * 1000;

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

export interface LockedStep<TResult> {
  /** Fills the desk before the lock is taken, so that the lock is held only briefly. */
  prepare?(desk: string): Promise<void>;
  /** Runs under the lock. Its one change must be a rename to or from the desk. */
  commit(desk: string): Promise<TResult>;
}

export async function withLock<TResult>(work: string, name: string, step: LockedStep<TResult>): Promise<TResult> {
  const lock = join(work, `${name}.lock`);
  for (;;) {
    const token = randomUUID();
    const [prepared, desk] = [join(work, `${token}.new`), join(lock, token)];
    try {
      await mkdir(join(prepared, token), { recursive: true });
      await step.prepare?.(join(prepared, token));
      await acquire(prepared, lock);
      try {
        return await step.commit(desk);
      } catch (error) {
        // A breaker empties the desk before it removes it.
        const wasBroken =
          hasCode(error, 'ENOENT') && (await sleep(50).then(() => stat(desk).catch(ignoring('ENOENT')))) === undefined;
        if (!wasBroken) throw error;
      }
    } finally {
      await Promise.all([remove(prepared), remove(desk)]);
      await removeIfEmpty(lock);
    }
  }
}

async function acquire(prepared: string, lock: string): Promise<void> {
  let seen = { holder: '', since: 0 };
  for (let attempt = 1; ; attempt++) {
    try {
      await rename(prepared, lock);
      return;
    } catch (error) {
      // Windows says EPERM for any folder that is in the way.
      if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', ...(process.platform === 'win32' ? ['EPERM'] : []))) throw error;
    }
    const [holder] = (await readdir(lock).catch(ignoring('ENOENT'))) ?? [];
    if (holder === undefined) await removeIfEmpty(lock);
    else if (holder !== seen.holder) seen = { holder, since: performance.now() };
    else if (performance.now() - seen.since > patienceMs) await remove(join(lock, holder));
    await sleep(Math.random() * Math.min(attempt, 20));
  }
}

async function removeIfEmpty(lock: string): Promise<void> {
  await rmdir(lock).catch(ignoring('ENOENT', 'ENOTEMPTY', 'EEXIST'));
}

/** Removes what writers that were killed long ago had prepared. */
export async function sweep(work: string): Promise<void> {
  for (const name of (await readdir(work).catch(ignoring('ENOENT'))) ?? []) {
    const info = name.endsWith('.new') ? await stat(join(work, name)).catch(ignoring('ENOENT')) : undefined;
    if (info !== undefined && Date.now() - info.mtimeMs > abandonedAfterMs) await remove(join(work, name));
  }
}
