import { isUtf8 } from 'node:buffer';
import { maxRecordSize } from '../record/limits.js';

/** A line of a text file. One that can't be read has a `problem`, and no text. */
export interface Line {
  readonly number: number;
  readonly text: string;
  readonly problem?: string;
}

const [lineFeed, carriageReturn] = [0x0a, 0x0d];

/** The UTF-16 that the first bytes show, by a byte-order mark or by the zero half of an ASCII character. */
export function detectUtf16([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? 'utf-16be' : undefined;
}

/** Passes bytes on, turning UTF-16 into UTF-8. */
async function* toUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  // Broken UTF-16 becomes a byte that is not UTF-8 either, so that its line is refused and the rest are read.
  const transcode = (text: string): Buffer =>
    Buffer.from(Buffer.from(text).toString('latin1').replaceAll('\xef\xbf\xbd', '\xc0'), 'latin1');
  for await (let chunk of chunks) {
    if (head !== undefined) {
      chunk = head = Buffer.concat([head, chunk]);
      if (chunk.length < 2) continue;
      head = undefined;
      const encoding = detectUtf16(chunk);
      if (encoding !== undefined) decoder = new TextDecoder(encoding);
    }
    yield decoder === undefined ? chunk : transcode(decoder.decode(chunk, { stream: true }));
  }
  yield head ?? transcode(decoder?.decode() ?? '');
}

/**
 * Reads a text file however it was saved, a batch of lines at a time, and leaves out the blank ones.
 * A line that is not UTF-8 is a problem unless `allowBytes`, which reads it as one character per byte.
 */
export async function* readLines(chunks: AsyncIterable<Buffer>, allowBytes: boolean): AsyncGenerator<Line[]> {
  let number = 0;
  let pending: Buffer[] = [];
  let pendingSize = 0;
  let endedInReturn = false;

  /** Splits bytes that hold whole lines, with no end on the last. */
  function split(bytes: Buffer, lines: Line[]): void {
    const isText = isUtf8(bytes);
    for (const raw of bytes.toString(isText ? 'utf8' : 'latin1').split(/\r\n?|\n/)) {
      number++;
      const own = isText ? undefined : Buffer.from(raw, 'latin1');
      const isReadable = own === undefined || isUtf8(own);
      // `trim` takes a byte-order mark too, wherever joining files has left one.
      const text = (own !== undefined && isReadable ? own.toString() : raw).trim();
      if (!isReadable && !allowBytes)
        lines.push({ number, text: '', problem: 'it is not UTF-8 or UTF-16; name the encoding with --encoding' });
      else if (text !== '') lines.push({ number, text });
    }
  }

  function hold(bytes: Buffer): void {
    pendingSize += bytes.length;
    if (pendingSize > maxRecordSize) pending = [];
    else pending.push(bytes);
  }

  function finishLine(lines: Line[]): void {
    if (pendingSize > maxRecordSize)
      lines.push({ number: ++number, text: '', problem: 'it is longer than the limit of 64 MiB' });
    else split(Buffer.concat(pending), lines);
    [pending, pendingSize] = [[], 0];
  }

  for await (let chunk of toUtf8(chunks)) {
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
    const [start, end] = [first + (isPair(first) ? 2 : 1), isPair(last - 1) ? last - 1 : last];
    if (start <= end) split(chunk.subarray(start, end), lines);
    hold(chunk.subarray(last + 1));
    yield lines;
  }
  const lines: Line[] = [];
  finishLine(lines);
  yield lines;
}
