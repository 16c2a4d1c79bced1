import type { StoreOptions } from 'mvschema';
import { StoreError } from '../../base/issues/store-errors.js';
import { closeSpareFiles, openFile, type QmFile } from './files.js';
import type { Settings } from './options.js';
import { createPool, type SessionSource } from './pool.js';
import { openSession, type Session } from './session.js';

/** The sole use of a session for a while. No lock and no select list outlives a turn. */
export interface Turn {
  readonly session: Session;
  readonly open: (file: string) => Promise<QmFile>;
  /** Call before the first change. It throws if the signal is aborted, and after it the signal no longer counts. */
  readonly commit: () => void;
}

export type Step<TResult> = (turn: Turn) => Promise<TResult>;

/** A store's way to its sessions. A lock belongs to a session, so it would not keep apart two calls that shared one. */
export interface Turns {
  /** Runs `step` once. Turns that name the same one of `records` run one after the other, in order. */
  readonly take: <TResult>(
    options: StoreOptions | undefined,
    step: Step<TResult>,
    records?: readonly string[],
  ) => Promise<TResult>;
  /** Gives `use` turns of its own, on one session that nothing else has until `use` settles. */
  readonly lend: <TResult>(use: Borrower<TResult>) => Promise<TResult>;
  readonly close: () => Promise<void>;
}

export type Borrower<TResult> = (turns: Turns) => TResult | PromiseLike<TResult>;

/** Connects once, and again whenever more sessions are needed or one has failed. `setUp` has each new one first. */
export async function openTurns(settings: Settings, setUp?: Borrower<unknown>): Promise<Turns> {
  const source: SessionSource = {
    most: settings.connections,
    open: () => openSession(settings),
    setUp: setUp && ((session) => lendSession(settings, session, setUp)),
    end: (session) => session.quit(),
  };
  const turns = createTurns(settings, source, 'This QM store has been closed.');
  try {
    await turns.take(undefined, () => Promise.resolve());
  } catch (error) {
    // A `setUp` that has stalled still has its session, and may end later.
    void turns.close();
    throw error;
  }
  return turns;
}

const lostMessage =
  'The connection that this store held has been lost, and its named COMMON with it. Start the work again on a new one.';
const returnedMessage =
  'This QM store has given its connection back. Await each of its calls inside the function that was given it.';

async function lendSession<TResult>(settings: Settings, session: Session, use: Borrower<TResult>): Promise<TResult> {
  const source: SessionSource = {
    most: 1,
    open: () => (session.isOpen() ? Promise.resolve(session) : Promise.reject(new StoreError(lostMessage))),
    end: () => Promise.resolve(),
  };
  const turns = createTurns(settings, source, returnedMessage);
  try {
    return await use(turns);
  } finally {
    // A call that was not awaited may still be using the session.
    await turns.close();
  }
}

function createTurns(settings: Settings, source: SessionSource, closedMessage: string): Turns {
  const pool = createPool(source, settings.timeout);
  let closing: Promise<void> | undefined;

  const take: Turns['take'] = async (options, step, records) => {
    const signal = options?.signal;
    signal?.throwIfAborted();
    if (closing) throw new StoreError(closedMessage);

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

    // An aborted call returns at once, but its step keeps the session until the answer that is due has come.
    const done = pool.use({ signal, records }, async (session) => {
      signal?.throwIfAborted();
      await closeSpareFiles(session);
      return step({ session, open: (file) => openFile(session, file, settings.charset), commit });
    });
    try {
      return await Promise.race([done, aborted]);
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  };

  return {
    take,
    async lend(use) {
      if (closing) throw new StoreError(closedMessage);
      return pool.use({ isLoan: true }, (session) => lendSession(settings, session, use));
    },
    close: () => (closing ??= pool.close()),
  };
}
