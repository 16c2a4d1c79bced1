import type { StoreOptions } from 'mvschema';
import { StoreError } from '../../base/issues/store-errors.js';
import { closeSpareFiles, openFile, type QmFile } from './files.js';
import type { Settings } from './options.js';
import { openSession, type Session } from './session.js';

/** The sole use of the session for a while. No lock and no select list outlives a turn. */
export interface Turn {
  readonly session: Session;
  readonly open: (file: string) => Promise<QmFile>;
  /** Call before the first change. It throws if the signal is aborted, and after it the signal no longer counts. */
  readonly commit: () => void;
}

export type Step<TResult> = (turn: Turn) => Promise<TResult>;

export interface Turns {
  readonly take: <TResult>(options: StoreOptions | undefined, step: Step<TResult>) => Promise<TResult>;
  readonly close: () => Promise<void>;
}

/**
 * Connects, and gives a queue for the use of the session. A lock belongs to the session, so it would not keep
 * apart two calls of one store. A session that has failed is replaced at the next turn; no step is run twice.
 */
export async function openTurns(settings: Settings): Promise<Turns> {
  let session: Session = await openSession(settings);
  let last: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  async function take<TResult>(options: StoreOptions | undefined, step: Step<TResult>): Promise<TResult> {
    const signal = options?.signal;
    signal?.throwIfAborted();
    if (closing) throw new StoreError('This QM store has been closed.');

    let onAbort = (): void => undefined;
    const aborted = new Promise<never>((_, reject) => {
      onAbort = () => {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the reason is the caller's own
        reject(signal?.reason);
      };
    });
    signal?.addEventListener('abort', onAbort);

    function commit(): void {
      signal?.throwIfAborted();
      signal?.removeEventListener('abort', onAbort);
    }

    // An aborted call returns at once, but its step keeps the turn until the answer that is due has come.
    const done = last.then(async () => {
      signal?.throwIfAborted();
      if (!session.isOpen()) session = await openSession(settings);
      await closeSpareFiles(session);
      return step({ session, open: (file) => openFile(session, file, settings.charset), commit });
    });
    last = done.catch(() => undefined);
    try {
      return await Promise.race([done, aborted]);
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  return { take, close: () => (closing ??= last.then(() => session.quit())) };
}
