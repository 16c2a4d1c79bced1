import { StoreError } from '../../base/issues/store-errors.js';
import { answerReader, toPackets, type Answer, type Request } from './packet.js';
import type { OpenTransport } from './transport.js';

/**
 * A connection to one QM process, which answers requests in the order they were sent. Any failure closes it for good:
 * answers are not numbered, so they could no longer be matched to their requests.
 */
export interface Connection {
  readonly isOpen: () => boolean;
  /** Waits for the byte with which a network server starts. */
  readonly greeting: () => Promise<void>;
  /**
   * Sends requests without waiting. A request that may run a user's BASIC must be the last until it is answered, since
   * the program would read later bytes as keystrokes.
   */
  readonly send: (requests: readonly Request[]) => void;
  /** Waits for the next `count` answers. Only one caller may wait at a time. */
  readonly receive: (count: number) => Promise<Answer[]>;
  /** Returns the milliseconds since the last answer, or 0 while an answer is awaited. */
  readonly idleTime: () => number;
  readonly destroy: () => void;
}

const acknowledge = 6;
const notQmClient = 'it sent something that is not the QMClient protocol';
// QM gives no reason when it turns a user away.
const userLimitHint = "as happens when QM's user limit (NUMUSERS) is reached";

/**
 * Opens a connection. `name` stands for the server in error messages, and `timeout` is the most milliseconds to wait
 * for an answer.
 */
export function openConnection(open: OpenTransport, name: string, timeout: number): Connection {
  const read = answerReader();
  const arrived: Answer[] = [];
  let due = 0;
  let awaitsGreeting = false;
  let lastAnswerAt: number | undefined;
  let failure: StoreError | undefined;
  let wake: (() => void) | undefined;

  const transport = open({
    onData(chunk) {
      if (failure) return;
      const isGreeting = awaitsGreeting && chunk.length === 1 && chunk[0] === acknowledge;
      const answers = isGreeting ? [] : read(chunk, due);
      if (answers === undefined) fail(notQmClient);
      else if (isGreeting || answers.length > 0) {
        awaitsGreeting = false;
        if (!isGreeting) lastAnswerAt = performance.now();
        due -= answers.length;
        arrived.push(...answers);
        wake?.();
      }
    },
    onEnd: fail,
    onHangUp(reason, cause) {
      fail(lastAnswerAt === undefined ? `${reason} before its first answer, ${userLimitHint}` : reason, cause);
    },
  });

  function fail(reason: string, cause?: Error): void {
    if (failure) return;
    failure = new StoreError(`${name} failed: ${reason}.`, cause && { cause });
    // A QM process that waits in INPUT survives both a closed connection and SIGTERM. The first `quit` aborts the
    // INPUT. The process may then overlook that the connection has ended, and loop for ever with its locks held, so the
    // second `quit` ends it.
    if (due > 0) transport.send(toPackets([['quit'], ['quit']]));
    transport.destroy();
    wake?.();
  }

  async function waitUntil(isDone: () => boolean): Promise<void> {
    // This timer is also what keeps Node running while an answer is due.
    const timer = setTimeout(fail, timeout, `it gave no answer in ${timeout} ms (the option 'timeout')`);
    while (!isDone() && !failure) {
      await new Promise<void>((resolve) => (wake = resolve));
      timer.refresh();
    }
    clearTimeout(timer);
    if (!isDone() && failure) throw failure;
  }

  return {
    isOpen: () => failure === undefined,
    greeting() {
      awaitsGreeting = true;
      return waitUntil(() => !awaitsGreeting);
    },
    send(requests) {
      if (failure) throw failure;
      due += requests.length;
      transport.send(toPackets(requests));
    },
    async receive(count) {
      await waitUntil(() => arrived.length >= count);
      return arrived.splice(0, count);
    },
    idleTime: () => (due > 0 && !failure ? 0 : performance.now() - (lastAnswerAt ?? 0)),
    destroy() {
      fail('the connection was closed');
    },
  };
}
