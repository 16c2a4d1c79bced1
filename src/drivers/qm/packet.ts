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
  execute: 21,
  abandon: 23,
  networkLogin: 24,
  localLogin: 25,
  lockState: 34,
  listIds: 37,
  fileInfo: 40,
} as const;

export type Message = keyof typeof messages;

export const results = { done: 0, failed: 1, notFound: 2, badRequest: 3, locked: 4, prompting: 5 } as const;

export const statuses = { lockTableFull: -1, illegalId: 3000, noRecord: 3006, noFile: 3007 } as const;

export interface Answer {
  readonly result: number;
  readonly status: number;
  readonly body: string;
}

export const int16 = (value: number): string => String.fromCharCode(value & 0xff, (value >> 8) & 0xff);
export const int32 = (value: number): string => int16(value) + int16(value >> 16);

/** Bytes after their length, padded to an even count. */
export const counted = (bytes: string): string => int16(bytes.length) + bytes + '\0'.repeat(bytes.length % 2);

export const toRequest = (message: Message, body: string): Buffer =>
  Buffer.from(int32(body.length + 6) + int16(messages[message]) + body, 'latin1');

const headerLength = 10;

/** Gathers one answer from chunks that may end anywhere. It gives `'malformed'` for bytes that can't be one. */
export function answerReader(): (chunk: Buffer) => Answer | 'partial' | 'malformed' {
  const chunks: Buffer[] = [];
  let received = 0;
  let length: number | undefined;
  return (chunk) => {
    chunks.push(chunk);
    received += chunk.length;
    if (received < headerLength) return 'partial';
    if (length === undefined) {
      const header = Buffer.concat(chunks, headerLength);
      length = header.readInt32LE(0);
      if (length > constants.MAX_STRING_LENGTH || header.readUInt16LE(4) > results.prompting) return 'malformed';
    }
    if (received !== length) return received < length ? 'partial' : 'malformed';
    const packet = Buffer.concat(chunks);
    return {
      result: packet.readInt16LE(4),
      status: packet.readInt32LE(6),
      body: packet.toString('latin1', headerLength),
    };
  };
}
