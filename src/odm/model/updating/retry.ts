import { RecordLockedError, RecordVersionError } from '../../../base/issues/store-errors.js';
import { stateOf } from '../../document/document-state.js';
import type { StoreOptions } from '../../stores/record-store.js';
import { createPlace, type Place, type RecordAddress } from './record-queue.js';

/** One try of a change. The try fills it in, to say whether starting again is safe. */
export interface Attempt {
  /** The models that the try saves. */
  models: readonly object[];
  /** Whether the try has written something, which starting again would apply twice. */
  isWritten: boolean;
  /** What the write of `models` failed with. A conflict in anything else that the try does is not a lost race. */
  failure: unknown;
  /** Waits behind the other updates of these records, if they are racing. */
  readonly awaitTurn: Place['awaitTurn'];
}

export interface RetryOptions {
  readonly signal: StoreOptions['signal'];
  /** How often to wait for a record that is locked, and for how long. Without it, a lock is an error at once. */
  readonly lockRetry?: { readonly times: number; readonly pauseMs: number } | undefined;
  /** Is given each lost race. It gives the error to stop with, or `undefined` to start again. */
  readonly finalError: (error: RecordVersionError) => Error | undefined;
  /** The record on which a race was lost. The next try takes its turn among the other updates of that record. */
  readonly recordOf: (error: RecordVersionError) => RecordAddress;
}

/** A race that was lost to an update in the same queue does not count, since the queue has then got shorter. */
const maxAttempts = 30;
/** The first few are made at once, since one lost race is the usual case. */
const quickAttempts = 3;
const longestPauseMs = 200;

/** Ends early at an abort. */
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

/** Notes the models that a try is about to save. One that was saved on the way can conflict only with itself. */
export function noteModels(attempt: Attempt, models: readonly object[]): void {
  attempt.models = models;
  attempt.isWritten = models.some((model) => stateOf(model).isSaved);
}

function isOwnFailure({ models, isWritten, failure }: Attempt, error: unknown): boolean {
  return error === failure && !isWritten && models.every((model) => stateOf(model).hookFailure !== error);
}

/** Calls `tryOnce`, and calls it again for as long as its own write loses a race with another writer. */
export async function retryLostRaces<TResult>(
  { signal, lockRetry, finalError, recordOf }: RetryOptions,
  tryOnce: (attempt: Attempt) => Promise<TResult>,
): Promise<TResult> {
  const place = createPlace(signal);
  let waits = 0;
  let lostInQueue = 0;
  try {
    for (let count = 1; ; count++) {
      if (count > 1) await place.awaitTurn([]);
      const attempt: Attempt = { models: [], isWritten: false, failure: undefined, awaitTurn: place.awaitTurn };
      try {
        const result = await tryOnce(attempt);
        place.noteWin();
        return result;
      } catch (error) {
        place.endTurn();
        if (!isOwnFailure(attempt, error)) throw error;
        if (error instanceof RecordLockedError && lockRetry && waits++ < lockRetry.times) {
          await pause(lockRetry.pauseMs, signal);
          continue;
        }
        if (!(error instanceof RecordVersionError)) throw error;
        const final = finalError(error);
        if (final !== undefined) throw final;
        if (place.noteLostRace(recordOf(error))) lostInQueue++;
        if (count - lostInQueue >= maxAttempts) throw error;
      }
      // At random, so that writers who collided don't do so again.
      if (count >= quickAttempts) await pause(Math.random() * Math.min(2 ** count, longestPauseMs), signal);
    }
  } finally {
    place.leave();
  }
}
