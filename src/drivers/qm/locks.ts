import type { StoreOptions } from 'mvschema';
import { setTimeout as sleep } from 'node:timers/promises';
import { RecordLockedError } from '../../base/issues/store-errors.js';
import { compareText } from '../../base/values/collections.js';
import { identityOf } from './ids.js';
import { illegalId, lockContent, lockedByOther, release, type Content, type Target } from './records.js';
import type { Step, Turns } from './turns.js';

/** What the records held when their locks were taken. A record with an illegal id is left out. */
export type Locked = Map<Target, Content>;

/**
 * Runs `step` under the locks of `targets`, taken in a fixed order, and releases them whatever happens.
 * A write or a delete frees its own, which `step` tells with `onFreed`.
 * If one is another's, it throws `RecordLockedError` at once: never waiting with a lock in hand rules out deadlock.
 */
export async function underLocks<TResult>(
  targets: readonly Target[],
  step: (locked: Locked, onFreed: (target: Target) => void) => Promise<TResult>,
): Promise<TResult> {
  const ordered = [...targets].sort((a, b) => compareText(identityOf(a.file, a.id), identityOf(b.file, b.id)));
  const locked: Locked = new Map();
  // A read that fails may have taken its lock first.
  const asked = new Set<Target>();
  try {
    for (const target of ordered) {
      asked.add(target);
      const content = await lockContent(target);
      if (typeof content === 'symbol') asked.delete(target);
      if (content === lockedByOther) throw new RecordLockedError({ filename: target.file.name, recordId: target.id });
      if (content !== illegalId) locked.set(target, content);
    }
    return await step(locked, (target) => asked.delete(target));
  } finally {
    // If a release fails, ending the session is the other way to free the lock.
    for (const target of asked) await release(target).catch(target.file.session.quit);
  }
}

const longestPause = 50;

/** Takes a turn again and again while it meets another's lock. Other calls have the session in between. */
export async function waitingForLocks<TResult>(
  turns: Turns,
  lockTimeout: number,
  options: StoreOptions | undefined,
  step: Step<TResult>,
): Promise<TResult> {
  let deadline: number | undefined;
  for (let pause = 1; ; pause = Math.min(pause * 2, longestPause)) {
    try {
      return await turns.take(options, step);
    } catch (error) {
      deadline ??= performance.now() + lockTimeout;
      if (!(error instanceof RecordLockedError) || performance.now() >= deadline) throw error;
    }
    // Uneven, so that two waiters do not keep meeting.
    await sleep(pause * (0.5 + Math.random() / 2));
  }
}
