import { StoreError } from '../../base/issues/store-errors.js';
import { answerReader, toRequest, type Answer, type Message } from './packet.js';
import type { OpenTransport } from './transport.js';

/** Requests and their answers, one at a time. After any failure it is closed for good: answers carry no numbers. */
export interface Connection {
  readonly isOpen: () => boolean;
  /** Waits for the byte with which a network server starts. */
  readonly greeting: () => Promise<void>;
  readonly exchange: (message: Message, body?: string) => Promise<Answer>;
  readonly destroy: () => void;
}

const acknowledge = 6;
const notQmClient = 'it sent something that is not the QMClient protocol';

/** `name` is how errors speak of the other end, and `timeout` the most milliseconds to wait for an answer. */
export function openConnection(open: OpenTransport, name: string, timeout: number): Connection {
  let failure: StoreError | undefined;
  let waiting: { readonly take: (chunk: Buffer) => void; readonly reject: (error: StoreError) => void } | undefined;

  const transport = open({
    onData(chunk) {
      if (waiting) waiting.take(chunk);
      else fail(notQmClient);
    },
    onEnd: fail,
  });

  function fail(reason: string, cause?: Error): void {
    if (failure) return;
    failure = new StoreError(`${name} failed: ${reason}.`, cause && { cause });
    transport.destroy();
    waiting?.reject(failure);
  }

  async function receive<TResult>(read: (chunk: Buffer) => TResult | 'partial' | 'malformed'): Promise<TResult> {
    if (failure) throw failure;
    // This timer is also what keeps Node running while an answer is due.
    const timer = setTimeout(fail, timeout, `it gave no answer in ${timeout} ms (the option 'timeout')`);
    try {
      return await new Promise<TResult>((resolve, reject) => {
        function take(chunk: Buffer): void {
          const outcome = read(chunk);
          if (outcome === 'malformed') fail(notQmClient);
          else if (outcome !== 'partial') {
            waiting = undefined;
            resolve(outcome);
          }
        }
        waiting = { take, reject };
      });
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    isOpen: () => failure === undefined,
    greeting: () => receive((chunk) => (chunk.length === 1 && chunk[0] === acknowledge ? undefined : 'malformed')),
    exchange(message, body = '') {
      if (!failure) transport.send(toRequest(message, body));
      return receive<Answer>(answerReader());
    },
    destroy() {
      fail('the connection was closed');
    },
  };
}
