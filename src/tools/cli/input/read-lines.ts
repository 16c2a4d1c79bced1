import { isUtf8 } from 'node:buffer';
import { maxRecordSize } from '../../../base/record/limits.js';

/** A line of a text file, or a piece that starts on that line. One that can't be read has a `problem`, and no text. */
export interface Line {
  readonly number: number;
  readonly text: string;
  readonly problem?: string;
  /** Whether it is not UTF-8, and so has one character for each byte. */
  readonly isBytes?: true;
}

export const tooLong = 'it is longer than the limit of 64 MiB';
export const notText = 'it is not UTF-8 or UTF-16; name the encoding with --encoding';

/** Reads bytes that are held as one character each. */
export function toLine(number: number, stored: string): Line {
  const bytes = Buffer.from(stored, 'latin1');
  return isUtf8(bytes) ? { number, text: bytes.toString().trim() } : { number, text: stored.trim(), isBytes: true };
}

const lineFeed = 0x0a;
const carriageReturn = 0x0d;

/** Reads text a batch of lines at a time, whatever ends them, and leaves out the blank ones. */
export async function* readLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  let number = 0;
  let pending: Buffer[] = [];
  let pendingSize = 0;
  let endedInReturn = false;

  /** Splits bytes that hold whole lines, with no end on the last. */
  function split(bytes: Buffer, lines: Line[]): void {
    const isText = isUtf8(bytes);
    for (const raw of bytes.toString(isText ? 'utf8' : 'latin1').split(/\r\n?|\n/)) {
      number++;
      // `trim` takes a byte-order mark too, wherever joining files has left one.
      const line = isText ? { number, text: raw.trim() } : toLine(number, raw);
      if (line.text !== '') lines.push(line);
    }
  }

  function hold(bytes: Buffer): void {
    pendingSize += bytes.length;
    if (pendingSize > maxRecordSize) pending = [];
    else pending.push(bytes);
  }

  function finishLine(lines: Line[]): void {
    if (pendingSize > maxRecordSize) lines.push({ number: ++number, text: '', problem: tooLong });
    else split(Buffer.concat(pending), lines);
    pending = [];
    pendingSize = 0;
  }

  for await (let chunk of chunks) {
    if (chunk.length === 0) continue;
    if (endedInReturn && chunk[0] === lineFeed) chunk = chunk.subarray(1);
    endedInReturn = chunk.at(-1) === carriageReturn;
    const last = Math.max(chunk.lastIndexOf(lineFeed), chunk.lastIndexOf(carriageReturn));
    if (last < 0) {
      hold(chunk);
      continue;
    }
    const lines: Line[] = [];
    const isPair = (at: number): boolean => chunk[at] === carriageReturn && chunk[at + 1] === lineFeed;
    const first = chunk.findIndex((byte) => byte === lineFeed || byte === carriageReturn);
    hold(chunk.subarray(0, first));
    finishLine(lines);
    const start = first + (isPair(first) ? 2 : 1);
    const end = isPair(last - 1) ? last - 1 : last;
    if (start <= end) split(chunk.subarray(start, end), lines);
    hold(chunk.subarray(last + 1));
    yield lines;
  }
  const lines: Line[] = [];
  finishLine(lines);
  yield lines;
}
