import type { StoreOptions } from 'mvschema';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Session } from './session.js';

/** How a pool opens, sets up and ends its sessions. */
export interface SessionSource {
  /** The most sessions that may be open at once. */
  readonly most: number;
  readonly open: () => Promise<Session>;
  /** Runs on each new session, before any call may use that session. */
  readonly setUp?: ((session: Session) => Promise<unknown>) | undefined;
  readonly end: (session: Session) => Promise<void>;
}

/** One call's request for a session. */
export interface ConnectionClaim {
  /** If this signal is aborted, the claim is rejected while it waits, and no session is opened for it. */
  readonly signal?: StoreOptions['signal'];
  /** The records that the call writes. Claims that name the same record are served one after the other, in order. */
  readonly records?: readonly string[] | undefined;
  /** Whether the session is lent to a user's function, as in `withConnection`, which might never give it back. */
  readonly isLoan?: boolean | undefined;
}

interface Pool {
  /** Waits for a session, and gives `work` the sole use of the session until the promise of `work` settles. */
  readonly use: <TResult>(claim: ConnectionClaim, work: (session: Session) => Promise<TResult>) => Promise<TResult>;
  /** Serves the claims that have been made, and then ends every session. It never rejects. */
  readonly close: () => Promise<void>;
}

interface Waiter extends ConnectionClaim {
  readonly serve: (session: Session) => void;
  readonly fail: (error: unknown) => void;
}

/** After a new session could not be opened, the pool tries no other for this long, as long as one is serving a call. */
const growthPauseMs = 5000;

/**
 * Creates a pool that shares sessions among calls, first come first served. It opens a session when a call would
 * otherwise wait, and drops a session that has failed. If every session is lent to a user's function and all stay idle
 * for `timeout` milliseconds, the waiting calls fail: those functions may be awaiting the very calls that wait, which
 * is a deadlock.
 */
export function createPool(source: SessionSource, timeout: number): Pool {
  const waiters = new Set<Waiter>();
  const recordsInUse = new Set<string>();
  let idle: Session[] = [];
  /** The sessions that are lent to a user's function: by a claim with `isLoan`, or during `setUp`. */
  const onLoan = new Set<Session>();
  /** How many sessions are being opened, and how many are serving a single call. */
  let opening = 0;
  let serving = 0;
  /** How many of the sessions in `onLoan` are in `setUp`, and so will soon be free for a waiter. */
  let inSetUp = 0;
  let growsAgainAt = 0;
  let stallTimer: NodeJS.Timeout | undefined;
  let onDrained: (() => void) | undefined;

  /**
   * Yields, in order, the waiters whose records are neither in use nor claimed by an earlier waiter. Rejects the
   * aborted waiters that it passes.
   */
  function* readyWaiters(): Generator<Waiter> {
    const claimedEarlier = new Set<string>();
    for (const waiter of waiters) {
      const { signal, records = [] } = waiter;
      if (signal?.aborted) {
        waiter.fail(signal.reason);
        continue;
      }
      if (!records.some((record) => recordsInUse.has(record) || claimedEarlier.has(record))) yield waiter;
      for (const record of records) claimedEarlier.add(record);
    }
  }

  const countInUse = (): number => onLoan.size + serving + opening;
  const mayGrow = (): boolean =>
    idle.length + countInUse() < source.most && (serving === 0 || performance.now() >= growsAgainAt);

  /** Hands idle sessions to waiters, and opens more sessions if needed. It runs after every change to the pool. */
  function dispatch(): void {
    idle = idle.filter((session) => session.isOpen());
    let unserved = 0;
    for (const waiter of idle.length > 0 || mayGrow() ? readyWaiters() : []) {
      const session = idle.pop();
      if (session) waiter.serve(session);
      else if (!mayGrow()) break;
      else if (++unserved > opening + inSetUp) void addSession();
    }
    watchForStall();
    if (waiters.size + countInUse() === 0) onDrained?.();
  }

  function failFirstWaiter(error: unknown): void {
    const [first] = readyWaiters();
    first?.fail(error);
  }

  async function addSession(): Promise<void> {
    opening++;
    const session = await source.open().catch((error: unknown) => {
      growsAgainAt = performance.now() + growthPauseMs;
      // QM may be at its user limit. That is no error while another session is serving a call, since that session can
      // serve the waiters afterwards.
      if (serving === 0) failFirstWaiter(error);
    });
    opening--;
    if (session) await setUp(session);
    dispatch();
  }

  async function setUp(session: Session): Promise<void> {
    inSetUp++;
    onLoan.add(session);
    watchForStall();
    try {
      await source.setUp?.(session);
      if (!session.isOpen()) throw new StoreError('The new connection to QM was lost before it could be used.');
      idle.push(session);
    } catch (error) {
      await source.end(session);
      failFirstWaiter(error);
    }
    onLoan.delete(session);
    inSetUp--;
  }

  /** Keeps the deadlock timer running while calls are waiting and every session is on loan. */
  function watchForStall(): void {
    if (waiters.size > 0 && onLoan.size === source.most) stallTimer ??= setTimeout(checkStall, timeout);
    else stopStallTimer();
  }

  function stopStallTimer(): void {
    clearTimeout(stallTimer);
    stallTimer = undefined;
  }

  function checkStall(): void {
    const idleTime = Math.min(...Array.from(onLoan, (session) => session.idleTime()));
    if (idleTime < timeout) {
      stallTimer = setTimeout(checkStall, timeout - idleTime);
      return;
    }
    const message = `No connection to QM came free: withConnection or onConnect holds every one, and has used none for ${timeout} ms (the option 'timeout'). Inside their functions, call only the store that they are given.`;
    for (const waiter of waiters) waiter.fail(new StoreError(message));
    dispatch();
  }

  function acquire(claim: ConnectionClaim): Promise<Session> {
    const { signal, records = [], isLoan } = claim;
    return new Promise((resolve, reject) => {
      const waiter: Waiter = {
        signal,
        records,
        serve(session) {
          waiters.delete(waiter);
          if (isLoan) onLoan.add(session);
          else serving++;
          for (const record of records) recordsInUse.add(record);
          stopStallTimer();
          resolve(session);
        },
        fail(error) {
          waiters.delete(waiter);
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- an abort reason may be any value
          reject(error);
        },
      };
      waiters.add(waiter);
      dispatch();
    });
  }

  return {
    async use(claim, work) {
      const session = await acquire(claim);
      try {
        return await work(session);
      } finally {
        if (claim.isLoan) onLoan.delete(session);
        else serving--;
        for (const record of claim.records ?? []) recordsInUse.delete(record);
        idle.push(session);
        dispatch();
      }
    },
    async close() {
      await new Promise<void>((resolve) => {
        onDrained = resolve;
        dispatch();
      });
      await Promise.all(idle.splice(0).map(source.end));
    },
  };
}
