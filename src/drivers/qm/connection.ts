import { StoreError } from '../../base/issues/store-errors.js';
import { answerReader, toPackets, type Answer, type Request } from './packet.js';
import type { OpenTransport } from './transport.js';

/** Requests and their answers, in order. After any failure it is closed for good: answers carry no numbers. */
export interface Connection {
  readonly isOpen: () => boolean;
  /** Waits for the byte with which a network server starts. */
  readonly greeting: () => Promise<void>;
  /** Send nothing behind a request that may run a user's BASIC, which would take those bytes for keystrokes. */
  readonly send: (requests: readonly Request[]) => void;
  /** The next answers. One caller waits at a time. */
  readonly receive: (count: number) => Promise<Answer[]>;
  /** The milliseconds since the last answer, or 0 while one is due. */
  readonly idleTime: () => number;
  readonly destroy: () => void;
}

const acknowledge = 6;
const notQmClient = 'it sent something that is not the QMClient protocol';
// QM gives no reason when it turns a user away.
const userLimitHint = "as happens when QM's user limit (NUMUSERS) is reached";

/** `name` is how errors speak of the other end, and `timeout` the most milliseconds to wait for an answer. */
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
    // A process that waits in INPUT outlives its connection, and SIGTERM too. The first packet aborts it. That may
    // make it forget that the connection has ended, and spin for ever with its locks, so the second ends it.
    if (due > 0) transport.send(toPackets([['quit'], ['quit']]));
    transport.destroy();
    wake?.();
  }

  async function until(isDone: () => boolean): Promise<void> {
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
      return until(() => !awaitsGreeting);
    },
    send(requests) {
      if (failure) throw failure;
      due += requests.length;
      transport.send(toPackets(requests));
    },
    async receive(count) {
      await until(() => arrived.length >= count);
      return arrived.splice(0, count);
    },
    idleTime: () => (due > 0 && !failure ? 0 : performance.now() - (lastAnswerAt ?? 0)),
    destroy() {
      fail('the connection was closed');
    },
  };
}
