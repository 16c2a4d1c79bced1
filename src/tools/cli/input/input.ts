import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { hasCode } from '../../../files/system-error.js';
import type { Charset } from '../../../base/record/charset.js';
import type { Delimiters } from '../../../base/record/delimiters.js';
import type { RecordStore } from '../../../odm/stores/record-store.js';
import { CommandError, type Terminal } from '../terminal.js';
import { detectUtf16, toUtf8IfUtf16 } from './utf16.js';

/** How one command reads its inputs, and where it reports what it can't read. */
export interface InputContext {
  readonly terminal: Terminal;
  /** From `--encoding`. */
  readonly charset: Charset | undefined;
  /** From `--delimiters`. */
  readonly delimiters: Delimiters | undefined;
  /** From `--store`. With it, an input is the name of a file in the database. */
  readonly store: RecordStore | undefined;
  /**
   * Reports a line or a file that has to be skipped, as "`place`: skipped, because `cause`." The run goes on, but its
   * exit status will not be 0.
   */
  readonly reject: (place: string, cause: string) => void;
}

export const displayName = (path: string): string => (path === '-' ? 'standard input' : path);

export async function isFolder(path: string): Promise<boolean> {
  try {
    return path !== '-' && (await stat(path)).isDirectory();
  } catch (error) {
    throw hasCode(error, 'ENOENT', 'ENOTDIR') ? new CommandError(`${path} does not exist.`) : error;
  }
}

/** An open file whose first 64 KiB have been read, so that its format can be detected before the rest is read. */
export interface OpenFile {
  /** The first bytes, undecoded: each character stands for one byte. */
  readonly start: string;
  /** The first bytes, decoded as UTF-8 or UTF-16. */
  readonly head: string;
  /** The whole file from its first byte, with UTF-16 turned into UTF-8. */
  readonly chunks: AsyncIterable<Buffer>;
  readonly close: () => void;
}

const headSize = 64 * 1024;

/** Opens a file, or standard input for `-`. */
export async function openInputFile(path: string, { terminal }: InputContext): Promise<OpenFile> {
  const stream = path === '-' ? terminal.stdin : createReadStream(path);
  const rest: AsyncIterableIterator<Buffer> = stream[Symbol.asyncIterator]();
  const first: Buffer[] = [];
  for (let size = 0; size < headSize;) {
    const next = await rest.next();
    if (next.done === true) break;
    first.push(next.value);
    size += next.value.length;
  }
  const start = Buffer.concat(first).subarray(0, headSize);
  async function* all(): AsyncGenerator<Buffer> {
    yield* first.splice(0);
    yield* rest;
  }
  return {
    start: start.toString('latin1'),
    head: new TextDecoder(detectUtf16(start)).decode(start),
    chunks: toUtf8IfUtf16(all()),
    close: () => stream.destroy(),
  };
}

/** Turns a sentence into a clause that can follow "because": `The row is empty.` gives `the row is empty`. */
export const sentenceToCause = (sentence: string): string =>
  sentence.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, '');
