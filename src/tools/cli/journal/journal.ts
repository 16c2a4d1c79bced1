import {
  appendFileSync,
  closeSync,
  createReadStream,
  fchmodSync,
  fdatasyncSync,
  existsSync,
  openSync,
  readSync,
  truncateSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../../../base/issues/describe-value.js';
import { unlessThrown } from '../../../base/values/unless-thrown.js';
import { applyLine, isJournalLine, type Entry, type JournalLine, type Span } from './journal-entries.js';
import { findMismatch, headerOf, type Migration } from './journal-header.js';
import { lockJournal } from './journal-lock.js';
import { findFile, writeWhole } from '../output/write-whole.js';
import { CommandError } from '../terminal.js';

/** What a journal holds. It has no `entries` if the migration has not begun. */
export interface History {
  readonly entries: Map<string, Entry> | undefined;
  /** Where its last whole line ends. */
  readonly size: number;
}

/** A journal that is open for more lines. */
export interface Journal {
  readonly entries: ReadonlyMap<string, Entry>;
  /** Adds a line. One that announces a write is on disk when this returns. */
  note(line: JournalLine): void;
  /** The record as it was before it was converted. */
  oldRecord(entry: Entry): string;
}

const ownerOnly = 0o600;
const lineOf = (value: object): string => `${JSON.stringify(value)}\n`;

/** A last line with no end was cut off. The write that it may have announced was never begun. */
export async function readJournal(path: string, migration: Migration): Promise<History> {
  if (!findFile(path, '--journal').info?.size) return { entries: undefined, size: 0 };
  const entries = new Map<string, Entry>();
  let size = 0;
  let number = 0;
  let pieces: Buffer[] = [];
  function checkHeader(header: unknown): void {
    const mismatch = findMismatch(header, migration);
    if (mismatch !== undefined) throw new CommandError(`${path} ${mismatch}.`);
  }

  for await (let chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n')) {
      const bytes = Buffer.concat([...pieces, chunk.subarray(0, end + 1)]);
      const line = unlessThrown((): unknown => JSON.parse(bytes.toString()));
      if (++number === 1) checkHeader(line);
      else if (!isJournalLine(line) || !applyLine(entries, line, [size, bytes.length]))
        throw new CommandError(
          `The journal ${path} is damaged at line ${number}, so it can't tell which records are converted. Use a sound copy of it.`,
        );
      size = size + bytes.length;
      pieces = [];
      chunk = chunk.subarray(end + 1);
    }
    pieces.push(chunk);
  }
  if (number === 0) checkHeader(undefined);
  return { entries, size };
}

/** Runs `use` while no other run can have the journal. */
export async function withJournalLock<TResult>(given: string, use: () => Promise<TResult>): Promise<TResult> {
  // Its folder is not made: one that is missing may be a disk that is not mounted, with the real journal on it.
  if (!existsSync(dirname(given))) throw new CommandError(`The folder of the journal ${given} does not exist.`);
  const unlock = lockJournal(findFile(given, '--journal').path);
  return use().finally(unlock);
}

/** Makes a journal of the records that are there now, from their hashes by id. It appears whole or not at all. */
export async function beginJournal(
  path: string,
  migration: Migration,
  seen: ReadonlyMap<string, string>,
): Promise<History> {
  await writeWhole(path, '--journal', ownerOnly, (write) => {
    write(lineOf(headerOf(migration)));
    for (const [id, hash] of seen) write(lineOf({ step: 'seen', id, hash }));
    return true;
  });
  return readJournal(path, migration);
}

/** Runs `use` with the journal that `history` was read from. */
export async function withJournal(
  path: string,
  history: History,
  use: (journal: Journal) => Promise<void>,
): Promise<void> {
  const { entries = new Map<string, Entry>() } = history;
  let { size } = history;
  const file = openSync(path, 'a+');
  function change(step: () => void): void {
    try {
      step();
    } catch (error) {
      throw new CommandError(
        `The journal ${path} could not be written, so the run stops: ${messageOf(error)}. Mend that, and run the same command again.`,
      );
    }
  }

  try {
    change(() => {
      fchmodSync(file, ownerOnly);
      // By its path, since Windows refuses to truncate through a descriptor that is open for appending.
      truncateSync(path, size);
    });
    await use({
      entries,
      note(line) {
        const bytes = Buffer.from(lineOf(line));
        change(() => {
          appendFileSync(file, bytes);
          // An outcome goes to disk with the next announcement, so even a power cut leaves only one write in doubt.
          if ('version' in line) fdatasyncSync(file);
        });
        applyLine(entries, line, [size, bytes.length]);
        size += bytes.length;
      },
      oldRecord({ old }) {
        const [start, length]: Span = old?.span ?? [0, 0];
        const bytes = Buffer.alloc(length);
        readSync(file, bytes, 0, length, start);
        return (JSON.parse(bytes.toString()) as { old: string }).old;
      },
    });
    change(() => {
      fdatasyncSync(file);
    });
  } finally {
    closeSync(file);
  }
}
