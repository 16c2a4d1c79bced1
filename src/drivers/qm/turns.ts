import type { StoreOptions } from 'mvschema';
import { StoreError } from '../../base/issues/store-errors.js';
import { closeSpareFiles, openFile, type QmFile } from './files.js';
import type { QmSettings } from './options.js';
import { createPool, type SessionSource } from './pool.js';
import { openSession, type Session } from './session.js';

/** One call's exclusive use of a session. No lock and no select list outlives a turn. */
export interface Turn {
  readonly session: Session;
  readonly open: (file: string) => Promise<QmFile>;
  /**
   * Call this just before the first change to the database. It throws if the call's signal is aborted. Afterwards an
   * abort is ignored, so that the caller learns whether the change was made.
   */
  readonly beginChange: () => void;
}

export type TurnTask<TResult> = (turn: Turn) => Promise<TResult>;

/**
 * Gives each call of a store a session to itself. A QM lock belongs to a session, so locks would not keep apart two
 * calls that used one session at the same time.
 */
export interface Turns {
  /**
   * Waits for a session and runs `step` on it, once. Turns whose `records` overlap run one after the other, in order.
   */
  readonly take: <TResult>(
    options: StoreOptions | undefined,
    step: TurnTask<TResult>,
    records?: readonly string[],
  ) => Promise<TResult>;
  /** Reserves one session until `use` settles, and passes `use` a `Turns` that runs every step on that session. */
  readonly lend: <TResult>(use: Borrower<TResult>) => Promise<TResult>;
  readonly close: () => Promise<void>;
}

type Borrower<TResult> = (turns: Turns) => TResult | PromiseLike<TResult>;

/**
 * Opens the first session now, and others when more are needed or one has failed. `setUp` runs on each new session
 * before any call does.
 */
export async function openSessionPool(settings: QmSettings, setUp?: Borrower<unknown>): Promise<Turns> {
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
    // This is not awaited: a `setUp` that has stalled still holds its session, and `close` waits until it ends.
    void turns.close();
    throw error;
  }
  return turns;
}

const lostMessage =
  'The connection that this store held has been lost, and its named COMMON with it. Start the work again on a new one.';
const returnedMessage =
  'This QM store has given its connection back. Await each of its calls inside the function that was given it.';

async function lendSession<TResult>(settings: QmSettings, session: Session, use: Borrower<TResult>): Promise<TResult> {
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

function createTurns(settings: QmSettings, source: SessionSource, closedMessage: string): Turns {
  const pool = createPool(source, settings.timeout);
  let closing: Promise<void> | undefined;

  const take: Turns['take'] = async (options, step, records) => {
    const signal = options?.signal;
    signal?.throwIfAborted();
    if (closing) throw new StoreError(closedMessage);

    let onAbort = (): void => undefined;
    const aborted = new Promise<never>((_, reject) => {
      onAbort = () => {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- an abort reason may be any value
        reject(signal?.reason);
      };
    });
    signal?.addEventListener('abort', onAbort);

    function commit(): void {
      signal?.throwIfAborted();
      signal?.removeEventListener('abort', onAbort);
    }

    // An aborted call rejects at once, but its step keeps the session until the step ends, so that the next call does
    // not receive this call's answers.
    const done = pool.use({ signal, records }, async (session) => {
      signal?.throwIfAborted();
      await closeSpareFiles(session);
      return step({ session, open: (file) => openFile(session, file, settings.charset), beginChange: commit });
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
