// Retries a change that "lost a race": another writer changed the record after it was read, so its write failed with
// `RecordVersionError`.

import { RecordLockedError, RecordVersionError } from '../../../base/issues/store-errors.js';
import { stateOf } from '../../document/document-state.js';
import type { StoreOptions } from '../../stores/record-store.js';
import { createQueueTicket, type QueueTicket, type RecordAddress } from './record-queue.js';

/** One try of a change. The try sets these properties as it runs, and they decide whether a retry is safe. */
export interface Attempt {
  /** Whether the try has written something, which starting again would apply twice. */
  isWritten: boolean;
  /**
   * The error from the try's own write. Only this error is retried, not a conflict in other work that the try does.
   */
  failure: unknown;
  /** Waits for a turn if other updates of these records are conflicting with each other. */
  readonly awaitTurn: QueueTicket['awaitTurn'];
}

interface RetryOptions {
  readonly signal: StoreOptions['signal'];
  /**
   * How many times to retry when the record is locked, and the pause before each. Without it, a lock is an error at
   * once.
   */
  readonly lockRetry?: { readonly times: number; readonly pauseMs: number } | undefined;
  /** Is called with each version conflict. Returns the error to stop with, or `undefined` to try again. */
  readonly finalError: (error: RecordVersionError) => Error | undefined;
  /** Returns the record that a conflict was on. The next try waits its turn among the other updates of that record. */
  readonly recordOf: (error: RecordVersionError) => RecordAddress;
}

/**
 * The most tries of one change. A try that lost to an update in its own queue is not counted, since that queue is
 * making progress.
 */
const maxAttempts = 30;
/** This many tries are made with no pause between them, since a single lost race is the usual case. */
const quickAttempts = 3;
const longestPauseMs = 200;

/** Resolves after `ms` milliseconds, or as soon as `signal` is aborted. */
function pause(ms: number, signal: StoreOptions['signal']): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    function end(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    }
    signal?.addEventListener('abort', end);
  });
}

/**
 * Looks at the models that a try is about to save. If the user's function has already saved one of them itself, the try
 * counts as having written, and is not repeated.
 */
export function noteModelsToSave(attempt: Attempt, models: readonly object[]): void {
  attempt.isWritten = models.some((model) => stateOf(model).isSaved);
}

/**
 * Records what the write of `models` failed with, unless a `beforeWrite` hook threw it. The attempt does not keep the
 * models: it is a value in a `WeakMap` whose key is one of them, and such an entry is slow to collect.
 */
export function noteWriteFailure(attempt: Attempt, models: readonly object[], error: unknown): void {
  if (models.every((model) => stateOf(model).hookFailure !== error)) attempt.failure = error;
}

/**
 * Calls `tryOnce` and returns its result. If its own write loses a race with another writer, this calls it again, up to
 * `maxAttempts` times.
 */
export async function retryLostRaces<TResult>(
  { signal, lockRetry, finalError, recordOf }: RetryOptions,
  tryOnce: (attempt: Attempt) => Promise<TResult>,
): Promise<TResult> {
  const ticket = createQueueTicket(signal);
  let waits = 0;
  let lostInQueue = 0;
  try {
    for (let count = 1; ; count++) {
      if (count > 1) await ticket.awaitTurn([]);
      const attempt: Attempt = { isWritten: false, failure: undefined, awaitTurn: ticket.awaitTurn };
      try {
        const result = await tryOnce(attempt);
        ticket.noteWin();
        return result;
      } catch (error) {
        ticket.endTurn();
        if (error !== attempt.failure || attempt.isWritten) throw error;
        if (error instanceof RecordLockedError && lockRetry && waits++ < lockRetry.times) {
          await pause(lockRetry.pauseMs, signal);
          continue;
        }
        if (!(error instanceof RecordVersionError)) throw error;
        const final = finalError(error);
        if (final !== undefined) throw final;
        if (ticket.noteLostRace(recordOf(error))) lostInQueue++;
        if (count - lostInQueue >= maxAttempts) throw error;
      }
      // The pause is random, so that writers that collided are unlikely to collide again.
      if (count >= quickAttempts) await pause(Math.random() * Math.min(2 ** count, longestPauseMs), signal);
    }
  } finally {
    ticket.leave();
  }
}
