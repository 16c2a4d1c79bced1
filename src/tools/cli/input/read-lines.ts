import { isUtf8 } from 'node:buffer';
import { maxRecordSize } from '../../../base/record/limits.js';

/**
 * A line of a text file, or a JSON item or XML row that starts on the line with this `number`. If it can't be read,
 * `problem` says why and `text` is empty.
 */
export interface Line {
  readonly number: number;
  readonly text: string;
  readonly problem?: string;
  /** Set if the line is not valid UTF-8. `text` is then undecoded, with one character for each byte. */
  readonly isBytes?: true;
}

export const tooLongCause = 'it is longer than the limit of 64 MiB';
export const notTextCause = 'it is not UTF-8 or UTF-16; name the encoding with --encoding';

/**
 * Makes a trimmed line from `stored`, which has one character for each byte. The bytes are decoded if they are UTF-8.
 */
export function lineFromBytes(number: number, stored: string): Line {
  const bytes = Buffer.from(stored, 'latin1');
  return isUtf8(bytes) ? { number, text: bytes.toString().trim() } : { number, text: stored.trim(), isBytes: true };
}

const lineFeed = 0x0a;
const carriageReturn = 0x0d;

/**
 * Yields the lines of a file, trimmed, a batch at a time. A line may end in LF, CRLF or CR. Blank lines are left out.
 */
export async function* readLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  let number = 0;
  let pending: Buffer[] = [];
  let pendingSize = 0;
  let endedInReturn = false;

  /** Adds the lines in `bytes` to `lines`. `bytes` must hold whole lines, without the line end of the last. */
  function split(bytes: Buffer, lines: Line[]): void {
    const isText = isUtf8(bytes);
    for (const raw of bytes.toString(isText ? 'utf8' : 'latin1').split(/\r\n?|\n/)) {
      number++;
      // `trim` also removes a byte-order mark, which may start any line if several files were concatenated.
      const line = isText ? { number, text: raw.trim() } : lineFromBytes(number, raw);
      if (line.text !== '') lines.push(line);
    }
  }

  /** Keeps the bytes of a line that is not complete yet. Past the size limit, they are only counted. */
  function addToPendingLine(bytes: Buffer): void {
    pendingSize += bytes.length;
    if (pendingSize > maxRecordSize) pending = [];
    else pending.push(bytes);
  }

  function finishLine(lines: Line[]): void {
    if (pendingSize > maxRecordSize) lines.push({ number: ++number, text: '', problem: tooLongCause });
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
      addToPendingLine(chunk);
      continue;
    }
    const lines: Line[] = [];
    const isPair = (at: number): boolean => chunk[at] === carriageReturn && chunk[at + 1] === lineFeed;
    const first = chunk.findIndex((byte) => byte === lineFeed || byte === carriageReturn);
    addToPendingLine(chunk.subarray(0, first));
    finishLine(lines);
    const start = first + (isPair(first) ? 2 : 1);
    const end = isPair(last - 1) ? last - 1 : last;
    if (start <= end) split(chunk.subarray(start, end), lines);
    addToPendingLine(chunk.subarray(last + 1));
    yield lines;
  }
  const lines: Line[] = [];
  finishLine(lines);
  yield lines;
}
