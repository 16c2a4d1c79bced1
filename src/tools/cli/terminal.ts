import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { describeCount } from '../audit/wording.js';

export interface Streams {
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable & { readonly isTTY?: boolean };
}

/** The command can't run. Its message is for the user, and the exit status is 2. */
export class CommandError extends Error {}

/** Where a command reads and writes. It keeps the progress line out of the way of other output. */
export interface Terminal {
  readonly stdin: Readable;
  /** Writes to standard output, and waits while a slow reader catches up. */
  print(text: string): Promise<void>;
  /** Writes a line to standard error. */
  warn(line: string): void;
  /** Shows the number of records done so far on the progress line, if standard error is a terminal. */
  progress(records: number): void;
  clearProgress(): void;
}

const progressIntervalMs = 200;

export function createTerminal({ stdin, stdout, stderr }: Streams): Terminal {
  let shownAt = -Infinity;
  let isShown = false;

  function clearProgress(): void {
    if (isShown) stderr.write('\r\x1b[K');
    isShown = false;
  }

  return {
    stdin,
    clearProgress,
    async print(text) {
      if ('isTTY' in stdout) clearProgress();
      if (!stdout.write(text)) await once(stdout, 'drain');
      if (stderr.writableNeedDrain) await once(stderr, 'drain').catch(() => undefined);
    },
    warn(line) {
      clearProgress();
      stderr.write(`${escapeUnprintable(line)}\n`);
    },
    progress(records) {
      if (stderr.isTTY !== true || performance.now() - shownAt < progressIntervalMs) return;
      stderr.write(`\r${describeCount(records, 'record')}…`);
      shownAt = performance.now();
      isShown = true;
    },
  };
}

/**
 * Replaces control characters, lone surrogates and private-use characters with escapes such as `\u001b`, so that text
 * from a record can't send commands to the user's terminal.
 */
function escapeUnprintable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Co}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Joins lines into text that is safe to print, with a line feed after each line. */
export const printableLines = (lines: readonly string[]): string =>
  lines.map((line) => `${escapeUnprintable(line)}\n`).join('');
