import type { RecordStore, StoredRecord } from 'mvschema';
import { RecordLockedError, RecordVersionError } from '../../base/issues/store-errors.js';

// The types, record ids and assertions that the checks of `checkStore` share.

/** The options of `checkStore`. */
export interface CheckStoreOptions {
  /** Two files that exist and are empty. The default is `MVSCHEMA.CHECK` and `MVSCHEMA.OTHER`. */
  readonly files?: readonly [string, string] | undefined;
  /** Gives a store over another connection to the files of `first`. Without it, a store that never locks can pass. */
  readonly secondConnection?: ((first: RecordStore) => RecordStore | PromiseLike<RecordStore>) | undefined;
  /** Holds a record's lock, as another program would, until `run` settles. Without it, no check expects `isLocked` to be true. */
  readonly whileLocked?: ((file: string, id: string, run: () => Promise<void>) => PromiseLike<unknown>) | undefined;
  /** Says that every method honours `signal`. Otherwise a method may ignore it. */
  readonly abortable?: boolean | undefined;
}

/** What each check is given besides the store: the options of `checkStore`, and the names of its two files. */
export interface CheckContext extends Omit<CheckStoreOptions, 'files'> {
  readonly file: string;
  readonly otherFile: string;
}

/**
 * A group of checks, keyed by the rule that each tests. A check starts with empty files, and throws if the rule is
 * broken.
 */
export type Checks = Record<string, (store: RecordStore, setting: CheckContext) => Promise<void>>;

export const idA = 'mvschema.a';
export const idB = 'mvschema.b';
/** Every id that a check may write, and so every id that is deleted after each check. */
export const allCheckIds = [idA, idB, 'mvschema c*1/2%', '.mvschema', '__proto__'];

export function expectSame(what: string, actual: unknown, expected: unknown): void {
  const found = JSON.stringify(actual);
  const wanted = JSON.stringify(expected);
  if (found !== wanted) throw new Error(`${what} was ${found}, not ${wanted}`);
}

/** Returns a record's id, version and text, so that a comparison ignores any other property that a store adds. */
export const idVersionAndText = (stored: StoredRecord | null | undefined): unknown =>
  stored && [stored._id, stored.__v, stored.record];

/** Throws unless reading `id` gives the `expected` record. `null` means that there must be no record. */
export async function expectStored(
  store: RecordStore,
  file: string,
  id: string,
  expected: StoredRecord | null,
): Promise<void> {
  expectSame(`reading ${id}`, (await store.read(file, [id])).map(idVersionAndText), [idVersionAndText(expected)]);
}

/**
 * Makes a call and returns its result or its error, as `Promise.allSettled` does. It catches a synchronous throw too.
 */
export async function outcomeOf<TValue>(call: () => PromiseLike<TValue>): Promise<PromiseSettledResult<TValue>> {
  try {
    return { status: 'fulfilled', value: await call() };
  } catch (reason) {
    return { status: 'rejected', reason };
  }
}

export const describeOutcome = (outcome: PromiseSettledResult<unknown>): string =>
  outcome.status === 'fulfilled' ? 'the call went through' : String(outcome.reason);

/**
 * Throws unless the call rejects with `RecordVersionError`. The error may have no `reason`, but must not have a wrong
 * one.
 */
export async function expectVersionError(call: Promise<unknown>, reason: RecordVersionError['reason']): Promise<void> {
  const outcome = await outcomeOf(() => call);
  if (outcome.status === 'fulfilled' || !(outcome.reason instanceof RecordVersionError))
    throw new Error(`expected a RecordVersionError, but: ${describeOutcome(outcome)}`);
  expectSame('the reason', outcome.reason.reason ?? reason, reason);
}

/**
 * Waits for calls that race for a record, and returns the results of the calls that succeeded. Each of the others must
 * reject with `RecordVersionError`, or with `RecordLockedError` if the store does not wait for locks.
 */
export async function winnersOf<TValue>(calls: readonly Promise<TValue>[]): Promise<TValue[]> {
  return (await Promise.allSettled(calls)).flatMap((outcome) => {
    if (outcome.status === 'fulfilled') return [outcome.value];
    if (outcome.reason instanceof RecordVersionError || outcome.reason instanceof RecordLockedError) return [];
    throw new Error(`expected a RecordVersionError, but: ${describeOutcome(outcome)}`);
  });
}

export async function expectOneWinner<TValue>(calls: readonly Promise<TValue>[]): Promise<TValue> {
  const winners = await winnersOf(calls);
  const [winner] = winners;
  if (winner === undefined || winners.length > 1)
    throw new Error(`${winners.length} of ${calls.length} changes to one version went through`);
  return winner;
}

export async function collectRecords(records: AsyncIterable<StoredRecord>): Promise<StoredRecord[]> {
  const all: StoredRecord[] = [];
  for await (const stored of records) all.push(stored);
  return all;
}

/** Returns a SELECT sentence for the file: with upper-case keywords and clauses for UniVerse and jBASE. */
export function sentenceInDialectOf({ dialect }: RecordStore, file: string, clauses: string): string {
  return dialect === 'universe' || dialect === 'jbase'
    ? `SELECT ${file} ${clauses.toUpperCase()}`
    : `select ${file} ${clauses}`;
}
