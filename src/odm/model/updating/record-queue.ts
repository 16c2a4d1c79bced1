import type { RecordStore, StoreOptions } from '../../stores/record-store.js';

// Queues the updates of one record, through one store, once they have begun to conflict. Without a queue, 500
// increments at once would keep making each other's version stale until they ran out of tries. An update "loses a race"
// when its write fails the version check, and its "turn" is the time when it runs while the others wait.
//
// The queue only reduces conflicts. It is the version check that keeps a write safe. So a turn may be cut short: an
// update runs the user's functions, which may await another update of the same record, and that would be a deadlock.
// When a turn lasts too long, the next updates start anyway. If the store was merely slow, the overlapping updates then
// conflict with each other, and the queue responds by allowing longer turns.

export interface RecordAddress {
  readonly store: RecordStore;
  readonly file: string;
  readonly id: string;
}

/**
 * The updates of one record that have lost a race or waited for a turn. The queue is dropped when the last of them
 * ends.
 */
interface Queue {
  /** Removes this queue from `queuesByStore`. */
  readonly forget: () => void;
  members: number;
  lostRaces: number;
  /** How many of its updates have been written. */
  wins: number;
  /** How long a turn may last before the next updates start anyway. */
  longestTurnMs: number;
  /** Whether a turn has been too long since `longestTurnMs` last grew. */
  hasOverrun: boolean;
  /** For each waiting update, in order, the function that starts its turn. */
  readonly waiting: Set<() => void>;
  /**
   * The start functions of the updates whose turn it is. There is more than one only after a turn has lasted too long.
   */
  readonly running: Set<() => void>;
  timer: ReturnType<typeof setTimeout> | undefined;
}

/** What one update uses, through all its tries, to join a queue, wait for its turn and leave. */
export interface QueueTicket {
  /**
   * Joins the queue of the record on which this update lost a race. Returns whether the winner was in that same queue.
   */
  readonly noteLostRace: (record: RecordAddress) => boolean;
  readonly noteWin: () => void;
  /**
   * Waits for this update's turn. An update that is in no queue yet joins one only if one of `records` has a crowded
   * queue. An abort ends the wait. Returns `undefined` if there is nothing to wait for, so that an update without
   * competition is not delayed even by a tick.
   */
  readonly awaitTurn: (records: readonly RecordAddress[]) => Promise<void> | undefined;
  readonly endTurn: () => void;
  readonly leave: () => void;
}

const initialLongestTurnMs = 200;
const maxLongestTurnMs = 3200;
/**
 * Once a queue has seen this many lost races, new updates of its record wait in it too. Otherwise a stream of new
 * updates could keep beating the waiting ones.
 */
const crowdedAt = 3;

const queuesByStore = /* @__PURE__ */ new WeakMap<RecordStore, Map<string, Queue>>();
const queueKey = ({ file, id }: RecordAddress): string => JSON.stringify([file, id]);
const findQueue = (record: RecordAddress): Queue | undefined => queuesByStore.get(record.store)?.get(queueKey(record));

function createQueue(record: RecordAddress): Queue {
  const queues = queuesByStore.get(record.store) ?? new Map<string, Queue>();
  const queue: Queue = {
    forget: () => queues.delete(queueKey(record)),
    members: 0,
    lostRaces: 0,
    wins: 0,
    longestTurnMs: initialLongestTurnMs,
    hasOverrun: false,
    waiting: new Set(),
    running: new Set(),
    timer: undefined,
  };
  queuesByStore.set(record.store, queues.set(queueKey(record), queue));
  return queue;
}

/**
 * Starts the next `count` waiting updates. If they have not all ended in time, as when the record is locked, twice as
 * many are started next.
 */
function startTurns(queue: Queue, count: number): void {
  clearTimeout(queue.timer);
  queue.running.clear();
  for (const start of queue.waiting) {
    if (queue.running.size === count) break;
    queue.waiting.delete(start);
    queue.running.add(start);
    start();
  }
  if (queue.running.size === 0) return;
  queue.timer = setTimeout(() => {
    queue.hasOverrun = true;
    startTurns(queue, count * 2);
  }, queue.longestTurnMs);
}

export function createQueueTicket(signal: StoreOptions['signal']): QueueTicket {
  let queue: Queue | undefined;
  /**
   * The function that starts this update's turn, and that identifies it in the queue. It is set from `awaitTurn` until
   * `endTurn`.
   */
  let start: (() => void) | undefined;
  /** The value of `queue.wins` when this update's last turn began. */
  let winsAtStart = 0;

  function join(next: Queue): void {
    next.members++;
    leave();
    queue = next;
  }

  function endTurn(): void {
    if (queue && start) {
      signal?.removeEventListener('abort', start);
      queue.waiting.delete(start);
      if (queue.running.delete(start) && queue.running.size === 0) startTurns(queue, 1);
    }
    start = undefined;
  }

  function leave(): void {
    endTurn();
    if (queue && --queue.members === 0) queue.forget();
    queue = undefined;
  }

  return {
    noteLostRace(record) {
      const lostIn = findQueue(record) ?? createQueue(record);
      const isLostInQueue = lostIn === queue && lostIn.wins > winsAtStart;
      if (isLostInQueue && lostIn.hasOverrun) {
        lostIn.longestTurnMs = Math.min(lostIn.longestTurnMs * 2, maxLongestTurnMs);
        lostIn.hasOverrun = false;
      }
      lostIn.lostRaces++;
      join(lostIn);
      return isLostInQueue;
    },
    noteWin() {
      if (queue) queue.wins++;
    },
    awaitTurn(records) {
      if (start || signal?.aborted) return undefined;
      const joined = queue ?? records.map(findQueue).find((found) => found && found.lostRaces >= crowdedAt);
      if (joined === undefined) return undefined;
      join(joined);
      return new Promise((resolve) => {
        start = () => {
          winsAtStart = joined.wins;
          resolve();
        };
        signal?.addEventListener('abort', start);
        joined.waiting.add(start);
        if (joined.running.size === 0) startTurns(joined, 1);
      });
    },
    endTurn,
    leave,
  };
}
