import { constants } from 'node:buffer';

// The packets of the QMClient protocol. Integers are little-endian, and a body is held as a string of
// one character per byte. A request is int32 whole length, int16 message, body. An answer is int32
// whole length, int16 result, int32 status, body.

export const messages = {
  quit: 1,
  lastError: 2,
  enterAccount: 3,
  open: 4,
  close: 5,
  read: 6,
  readLocking: 9,
  clearList: 13,
  takeList: 14,
  release: 15,
  write: 16,
  delete: 18,
  call: 20,
  execute: 21,
  abandon: 23,
  networkLogin: 24,
  localLogin: 25,
  lockState: 34,
  indexNames: 35,
  describeIndex: 36,
  listIds: 37,
  indexKeys: 38,
  idsUnderKey: 39,
  fileInfo: 40,
} as const;

export type Message = keyof typeof messages;

export const results = { done: 0, failed: 1, notFound: 2, badRequest: 3, locked: 4, prompting: 5 } as const;

export const statuses = {
  lockTableFull: -1,
  illegalId: 3000,
  noRecord: 3006,
  noFile: 3007,
  triggerRefused: 3022,
} as const;

export interface Answer {
  readonly result: number;
  readonly status: number;
  readonly body: string;
}

export const int16 = (value: number): string => String.fromCharCode(value & 0xff, (value >> 8) & 0xff);
export const int32 = (value: number): string => int16(value) + int16(value >> 16);

/** Encodes a string as the protocol does: its length as an int16, its bytes, and a NUL if the length is odd. */
export const withLengthPrefix = (bytes: string): string => int16(bytes.length) + bytes + '\0'.repeat(bytes.length % 2);

export type Request = readonly [message: Message, body?: string];

export const toPackets = (requests: readonly Request[]): Buffer =>
  Buffer.from(
    requests.map(([message, body = '']) => int32(body.length + 6) + int16(messages[message]) + body).join(''),
    'latin1',
  );

const headerLength = 10;

/**
 * Returns a function that takes each chunk of bytes from QM, and returns the answers that the chunk completes. A chunk
 * may end in the middle of an answer. `due` is how many answers are awaited. The function returns `undefined` if the
 * bytes are malformed, or go on beyond that many answers.
 */
export function answerReader(): (chunk: Buffer, due: number) => Answer[] | undefined {
  let chunks: Buffer[] = [];
  let received = 0;
  let needed = headerLength;
  return (chunk, due) => {
    if (due === 0) return undefined;
    chunks.push(chunk);
    received += chunk.length;
    if (received < needed) return [];
    const bytes = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    const answers: Answer[] = [];
    let start = 0;
    for (needed = headerLength; received - start >= needed; needed = headerLength) {
      const length = bytes.readInt32LE(start);
      const result = bytes.readUInt16LE(start + 4);
      if (length < headerLength || length > constants.MAX_STRING_LENGTH || result > results.prompting) return undefined;
      needed = length;
      if (received - start < length) break;
      const body = bytes.toString('latin1', start + headerLength, start + length);
      answers.push({ result, status: bytes.readInt32LE(start + 6), body });
      start += length;
      if (answers.length === due && start < received) return undefined;
    }
    received -= start;
    chunks = received > 0 ? [bytes.subarray(start)] : [];
    return answers;
  };
}
