import type { StoreOptions } from 'mvschema';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Session } from './session.js';

/** Where a pool gets its sessions, and what it does with them at its end. */
export interface SessionSource {
  /** The most sessions that may be open at once. */
  readonly most: number;
  readonly open: () => Promise<Session>;
  /** Has the sole use of a new session before any call does. */
  readonly setUp?: ((session: Session) => Promise<unknown>) | undefined;
  readonly end: (session: Session) => Promise<void>;
}

/** What a call asks of a pool. */
export interface Claim {
  /** Whether the caller has given up. Such a claim is dropped when its turn comes, and opens no session. */
  readonly signal?: StoreOptions['signal'];
  /** The records that it writes. Claims that share one are served one after the other, in order. */
  readonly records?: readonly string[] | undefined;
  /** Whether the session goes to a user's function, which may never end. */
  readonly isLoan?: boolean | undefined;
}

export interface Pool {
  /** Waits for a session, and gives `work` the sole use of it until it settles. */
  readonly use: <TResult>(claim: Claim, work: (session: Session) => Promise<TResult>) => Promise<TResult>;
  /** Serves the claims that have been made, and then ends every session. It never rejects. */
  readonly close: () => Promise<void>;
}

interface Waiter extends Claim {
  readonly serve: (session: Session) => void;
  readonly fail: (error: unknown) => void;
}

/** How long a pool makes do with the sessions that it has, after QM would not give it another. */
const growthPauseMs = 5000;

/**
 * Shares sessions among calls, first come first served. It opens one when a call would otherwise wait, and forgets one
 * that has failed. If every session is on loan and none is used for `timeout`, the calls that wait fail, since the
 * borrowers may be waiting for those very calls.
 */
export function createPool(source: SessionSource, timeout: number): Pool {
  const waiters = new Set<Waiter>();
  const recordsInUse = new Set<string>();
  let idle: Session[] = [];
  /** Sessions that a user's function has, by a claim or in `setUp`. */
  const onLoan = new Set<Session>();
  /** How many sessions are being opened, and how many are serving a single call. */
  let opening = 0;
  let serving = 0;
  /** How many of those on loan are in `setUp`, and so will soon serve a waiter. */
  let inSetUp = 0;
  let growsAgainAt = 0;
  let stallTimer: NodeJS.Timeout | undefined;
  let onDrained: (() => void) | undefined;

  /** The waiters that need nothing but a session, in order. */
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

  /** Runs after every change: hands out sessions, and opens those that are lacking. */
  function dispatch(): void {
    idle = idle.filter((session) => session.isOpen());
    let unserved = 0;
    for (const waiter of idle.length > 0 || mayGrow() ? readyWaiters() : []) {
      const session = idle.pop();
      if (session) waiter.serve(session);
      else if (!mayGrow()) break;
      else if (++unserved > opening + inSetUp) void grow();
    }
    watchForStall();
    if (waiters.size + countInUse() === 0) onDrained?.();
  }

  function failFirstWaiter(error: unknown): void {
    const [first] = readyWaiters();
    first?.fail(error);
  }

  async function grow(): Promise<void> {
    opening++;
    const session = await source.open().catch((error: unknown) => {
      growsAgainAt = performance.now() + growthPauseMs;
      // At QM's user limit, a session that is serving a call can do the rest of the work too.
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

  function acquire(claim: Claim): Promise<Session> {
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
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it may be the caller's own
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
