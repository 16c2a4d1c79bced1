import type { RecordStore, StoreOptions } from '../../stores/record-store.js';

// Updates of one record through one store take turns, once they have begun to race. Without that, 500 increments at
// once would each lose to the other 499 until they ran out of tries.
//
// A turn is only a courtesy: the version check is what keeps a write safe. An update runs a user's functions, which may
// wait for another update of the same record, or for one that waits in turn for this. Nothing shows that from outside,
// so a turn that lasts too long stops holding up the rest. But the store may just be slow. Then the updates that overlap
// lose to each other, and the queue allows longer turns.

export interface RecordAddress {
  readonly store: RecordStore;
  readonly file: string;
  readonly id: string;
}

/** It exists while an update of the record has lost a race, or waited for a turn, and has not ended. */
interface Queue {
  readonly forget: () => void;
  members: number;
  lostRaces: number;
  /** How many of its updates have been written. */
  wins: number;
  /** How long a turn may hold up the next. */
  longestTurnMs: number;
  /** Whether a turn has been too long since `longestTurnMs` last grew. */
  hasOverrun: boolean;
  /** The function that starts each update that waits, in order. */
  readonly waiting: Set<() => void>;
  /** The updates whose turn it is, by the same function. There are several only after a turn was too long. */
  readonly running: Set<() => void>;
  timer: ReturnType<typeof setTimeout> | undefined;
}

/** One update's dealings with the queues. */
export interface Place {
  /** Joins the queue of the record on which a race was lost. Tells whether an update of that queue won the race. */
  readonly noteLostRace: (record: RecordAddress) => boolean;
  readonly noteWin: () => void;
  /**
   * Waits for a turn in the queue that was joined, or else in a crowded queue of one of `records`. An abort ends the wait.
   * It gives no promise if there is nothing to wait for, so that an update without rivals is not delayed at all.
   */
  readonly awaitTurn: (records: readonly RecordAddress[]) => Promise<void> | undefined;
  readonly endTurn: () => void;
  readonly leave: () => void;
}

const firstLongestTurnMs = 200;
const lastLongestTurnMs = 3200;
/** From this many lost races on, a new update waits too. If it went ahead, it could beat those that wait for ever. */
const crowdedAt = 3;

const queuesByStore = /* @__PURE__ */ new WeakMap<RecordStore, Map<string, Queue>>();
const keyOf = ({ file, id }: RecordAddress): string => JSON.stringify([file, id]);
const findQueue = (record: RecordAddress): Queue | undefined => queuesByStore.get(record.store)?.get(keyOf(record));

function createQueue(record: RecordAddress): Queue {
  const queues = queuesByStore.get(record.store) ?? new Map<string, Queue>();
  const queue: Queue = {
    forget: () => queues.delete(keyOf(record)),
    members: 0,
    lostRaces: 0,
    wins: 0,
    longestTurnMs: firstLongestTurnMs,
    hasOverrun: false,
    waiting: new Set(),
    running: new Set(),
    timer: undefined,
  };
  queuesByStore.set(record.store, queues.set(keyOf(record), queue));
  return queue;
}

/** Starts the next `count` updates. If none ends in time, as behind a locked record, twice as many follow. */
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

export function createPlace(signal: StoreOptions['signal']): Place {
  let queue: Queue | undefined;
  /** Starts this update, and stands for it in its queue, from `awaitTurn` until `endTurn`. */
  let start: (() => void) | undefined;
  /** The wins of the queue when this update's last turn began. */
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
        lostIn.longestTurnMs = Math.min(lostIn.longestTurnMs * 2, lastLongestTurnMs);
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
