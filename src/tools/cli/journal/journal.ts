// The journal of `migrate --write`: a file of JSON Lines that notes each write before it is made, so that a migration
// can be resumed or undone.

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
import { tryOrUndefined } from '../../../base/values/unless-thrown.js';
import {
  applyJournalLine,
  isJournalLine,
  type JournalEntry,
  type JournalLine,
  type LineSpan,
} from './journal-entries.js';
import { findHeaderMismatch, journalHeaderOf, type Migration } from './journal-header.js';
import { lockJournal } from './journal-lock.js';
import { resolvePlainFile, writeAtomically } from '../output/write-whole.js';
import { CommandError } from '../terminal.js';

/** What has been read from a journal. `entries`, by record id, is `undefined` if the file is missing or empty. */
interface JournalContents {
  readonly entries: Map<string, JournalEntry> | undefined;
  /** The size in bytes up to the end of the last complete line. */
  readonly size: number;
}

/** A journal that is open for more lines. */
export interface Journal {
  readonly entries: ReadonlyMap<string, JournalEntry>;
  /** Appends a line. A `convert` or `restore` line, which announces a write, is flushed to disk before this returns. */
  note(line: JournalLine): void;
  /** Reads from the journal the text that a record had before it was converted. */
  oldRecord(entry: JournalEntry): string;
}

const ownerOnly = 0o600;
const toJsonLine = (value: object): string => `${JSON.stringify(value)}\n`;

/**
 * Reads a journal, and throws if it is damaged or belongs to another migration. A last line without a line feed was cut
 * off by a crash, and is ignored. That is safe, since a write starts only after its whole line is on disk.
 */
export async function readJournal(path: string, migration: Migration): Promise<JournalContents> {
  if (!resolvePlainFile(path, '--journal').info?.size) return { entries: undefined, size: 0 };
  const entries = new Map<string, JournalEntry>();
  let size = 0;
  let number = 0;
  let pieces: Buffer[] = [];
  function checkHeader(header: unknown): void {
    const mismatch = findHeaderMismatch(header, migration);
    if (mismatch !== undefined) throw new CommandError(`${path} ${mismatch}.`);
  }

  for await (let chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n')) {
      const bytes = Buffer.concat([...pieces, chunk.subarray(0, end + 1)]);
      const line = tryOrUndefined((): unknown => JSON.parse(bytes.toString()));
      if (++number === 1) checkHeader(line);
      else if (!isJournalLine(line) || !applyJournalLine(entries, line, [size, bytes.length]))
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

/** Locks the journal at the path `given` against other runs, calls `use`, and then unlocks it. */
export async function withJournalLock<TResult>(given: string, use: () => Promise<TResult>): Promise<TResult> {
  // A missing folder is not created: it may be on a disk that is not mounted, and hold the real journal.
  if (!existsSync(dirname(given))) throw new CommandError(`The folder of the journal ${given} does not exist.`);
  const unlock = lockJournal(resolvePlainFile(given, '--journal').path);
  return use().finally(unlock);
}

/**
 * Creates a journal with a `seen` line for each record. `seen` maps ids to hashes. The file appears complete or not at
 * all.
 */
export async function beginJournal(
  path: string,
  migration: Migration,
  seen: ReadonlyMap<string, string>,
): Promise<JournalContents> {
  await writeAtomically(path, '--journal', ownerOnly, (write) => {
    write(toJsonLine(journalHeaderOf(migration)));
    for (const [id, hash] of seen) write(toJsonLine({ step: 'seen', id, hash }));
    return true;
  });
  return readJournal(path, migration);
}

/** Opens the journal for appending, calls `use` with it, and closes it. `contents` must have been read from `path`. */
export async function withJournal(
  path: string,
  contents: JournalContents,
  use: (journal: Journal) => Promise<void>,
): Promise<void> {
  const { entries = new Map<string, JournalEntry>() } = contents;
  let { size } = contents;
  const file = openSync(path, 'a+');
  function changeJournal(step: () => void): void {
    try {
      step();
    } catch (error) {
      throw new CommandError(
        `The journal ${path} could not be written, so the run stops: ${messageOf(error)}. Mend that, and run the same command again.`,
      );
    }
  }

  try {
    changeJournal(() => {
      fchmodSync(file, ownerOnly);
      // Drop a last line that was cut off. This uses the path, since Windows refuses to truncate through a descriptor
      // that is open for appending.
      truncateSync(path, size);
    });
    await use({
      entries,
      note(line) {
        const bytes = Buffer.from(toJsonLine(line));
        changeJournal(() => {
          appendFileSync(file, bytes);
          // Only `convert` and `restore` lines have a `version`, and are flushed. A `done` or `failed` line reaches the
          // disk with the next flush, so even a power cut leaves at most one write in doubt.
          if ('version' in line) fdatasyncSync(file);
        });
        applyJournalLine(entries, line, [size, bytes.length]);
        size += bytes.length;
      },
      oldRecord({ old }) {
        const [start, length]: LineSpan = old?.span ?? [0, 0];
        const bytes = Buffer.alloc(length);
        readSync(file, bytes, 0, length, start);
        return (JSON.parse(bytes.toString()) as { old: string }).old;
      },
    });
    changeJournal(() => {
      fdatasyncSync(file);
    });
  } finally {
    closeSync(file);
  }
}
