import { setTimeout as sleep } from 'node:timers/promises';
import { RecordLockedError, StoreError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { compareText } from '../../base/values/collections.js';
import { recordKeyOf } from './ids.js';
import { results } from './packet.js';
import {
  illegalId,
  lockContent,
  lockedByOther,
  lockTableFull,
  release,
  type Content,
  type QmRecordAddress,
} from './records.js';
import type { Session } from './session.js';

/** What the records held when their locks were taken. A record with an illegal id is left out. */
export type Locked = Map<QmRecordAddress, Content>;

/** The "lock table is full" errors that are worth a retry: the write would fit once other users free their locks. */
const retryableFullTableErrors = new WeakSet<object>();

/** Returns QM's setting NUMLOCKS, or `undefined` if the CONFIG command does not show it. */
async function lockTableSize(session: Session): Promise<number | undefined> {
  const { body } = await session.ask('read NUMLOCKS', 'execute', 'CONFIG', results.failed);
  const size = /\bNUMLOCKS +(\d+)/.exec(body)?.[1];
  return size === undefined ? undefined : Number(size);
}

async function lockTableFullError({ file, id }: QmRecordAddress, needed: number): Promise<StoreError> {
  const size = await lockTableSize(file.session);
  const sizes = size === undefined ? '' : ` It has ${size} places for all users, and this write needs ${needed}.`;
  const error = new StoreError(
    `${describeRecordInFile(file.name, id)} could not be locked: QM's lock table (NUMLOCKS) is full.${sizes} Nothing was written. Write fewer records at once, or raise NUMLOCKS.`,
  );
  if (size !== undefined && needed <= size) retryableFullTableErrors.add(error);
  return error;
}

/**
 * Locks `targets` in a fixed order, runs `step`, and releases the locks whatever happens. A write or a delete frees its
 * record's lock, so `step` calls `onFreed` for that record. If another process has one of the locks, this throws
 * `RecordLockedError` at once: never waiting while holding a lock rules out deadlock.
 */
export async function underLocks<TResult>(
  targets: readonly QmRecordAddress[],
  step: (locked: Locked, onFreed: (target: QmRecordAddress) => void) => Promise<TResult>,
): Promise<TResult> {
  const ordered = [...targets].sort((a, b) => compareText(recordKeyOf(a.file, a.id), recordKeyOf(b.file, b.id)));
  const locked: Locked = new Map();
  // The locks to release. A target is added before its read, since a read that fails may have taken the lock.
  const asked = new Set<QmRecordAddress>();
  try {
    for (const target of ordered) {
      asked.add(target);
      const content = await lockContent(target);
      if (typeof content === 'symbol') asked.delete(target);
      if (content === lockedByOther) throw new RecordLockedError({ filename: target.file.name, recordId: target.id });
      if (content === lockTableFull) throw await lockTableFullError(target, targets.length);
      if (content !== illegalId) locked.set(target, content);
    }
    return await step(locked, (target) => asked.delete(target));
  } finally {
    // If a release fails, ending the session is the other way to free the lock.
    for (const target of asked) await release(target).catch(target.file.session.quit);
  }
}

const longestPause = 50;
/**
 * The longer pause, in milliseconds, for a full lock table. Each try fills the table for a moment, and so holds up
 * every other program.
 */
const fullTablePause = 500;

/**
 * Calls `takeTurn`, and retries for up to `lockTimeout` milliseconds while it fails on another process's lock or on a
 * full lock table. Between tries the session is free for other calls.
 */
export async function retryWhileLocked<TResult>(
  lockTimeout: number,
  takeTurn: () => Promise<TResult>,
): Promise<TResult> {
  let deadline: number | undefined;
  for (let pause = 1; ; pause = Math.min(pause * 2, longestPause)) {
    try {
      return await takeTurn();
    } catch (error) {
      deadline ??= performance.now() + lockTimeout;
      const timeLeft = deadline - performance.now();
      const isTableFull = error instanceof StoreError && retryableFullTableErrors.has(error);
      if (!(isTableFull || error instanceof RecordLockedError) || timeLeft <= 0) throw error;
      if (isTableFull) pause = Math.min(fullTablePause, timeLeft);
    }
    // The pause is partly random, so that two waiters do not keep retrying at the same moment.
    await sleep(pause * (0.5 + Math.random() / 2));
  }
}
