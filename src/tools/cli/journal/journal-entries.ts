import { createHash } from 'node:crypto';

// The lines of a migration's journal after its header, and the state of each record that follows from them. A write is
// announced by a `convert` or `restore` line before it is sent, and followed by a `done` or `failed` line. This is a
// stored format: see docs/migrating.md.

export type JournalLine =
  /** The record was there when the migration began. */
  | { readonly step: 'seen'; readonly id: string; readonly hash: string }
  /** The record `old`, read at `version`, is about to be replaced by its converted text, which has this `hash`. */
  | {
      readonly step: 'convert';
      readonly id: string;
      readonly version: string;
      readonly hash: string;
      readonly old: string;
    }
  /** The converted record, read at `version`, is about to be replaced by its old text, which has this `hash`. */
  | { readonly step: 'restore'; readonly id: string; readonly version: string; readonly hash: string }
  /** The announced write was made, and the store now holds a record with this `hash`. */
  | { readonly step: 'done'; readonly id: string; readonly hash: string }
  /** The store refused the announced write, and wrote nothing. */
  | { readonly step: 'failed'; readonly id: string };

const stringKeysByStep = new Map<unknown, string[]>([
  ['seen', ['id', 'hash']],
  ['convert', ['id', 'version', 'hash', 'old']],
  ['restore', ['id', 'version', 'hash']],
  ['done', ['id', 'hash']],
  ['failed', ['id']],
]);

export function isJournalLine(line: unknown): line is JournalLine {
  const given = Object(line) as Record<string, unknown>;
  return stringKeysByStep.get(given.step)?.every((key) => typeof given[key] === 'string') === true;
}

/**
 * Returns the hash by which a journal recognises a text. The text is hashed as UTF-16, because a record may hold lone
 * surrogates, which stand for undecodable bytes, and UTF-8 would turn them all into the same character.
 */
export const hashOfText = (record: string): string =>
  createHash('sha256').update(record, 'utf16le').digest('hex').slice(0, 32);

/** Where a line is in the journal, in bytes. */
export type LineSpan = readonly [start: number, length: number];

/** What the journal knows of one record. */
export interface JournalEntry {
  /** The record's hash when it was first seen, or after its last completed write. */
  hash: string;
  isConverted: boolean;
  /**
   * The writes in doubt: announced since `hash` was noted, but with no outcome, so they may or may not have been made.
   */
  doubts: readonly { readonly version: string; readonly hash: string }[];
  /** The record's hash before its last conversion, and where the `convert` line with its old text is. */
  old?: { readonly hash: string; readonly span: LineSpan };
}

const noDoubts: JournalEntry['doubts'] = [];

/** Updates `entries` with one line. Returns `false` if the line contradicts earlier lines, as in a damaged journal. */
export function applyJournalLine(entries: Map<string, JournalEntry>, line: JournalLine, span: LineSpan): boolean {
  const entry = entries.get(line.id);
  if (line.step === 'seen') {
    entries.set(line.id, { hash: line.hash, isConverted: false, doubts: noDoubts });
    return entry === undefined;
  }
  if (entry === undefined) return false;
  if (line.step === 'convert' || line.step === 'restore') {
    entry.doubts = [...entry.doubts, { version: line.version, hash: line.hash }];
    if (line.step === 'restore') return entry.isConverted && line.hash === entry.old?.hash;
    entry.old = { hash: entry.hash, span };
    return !entry.isConverted && hashOfText(line.old) === entry.hash;
  }
  if (entry.doubts.length === 0) return false;
  // A failure clears only the latest write in doubt. An earlier one, sent by a run that was killed, may still be made.
  if (line.step === 'failed') entry.doubts = entry.doubts.slice(0, -1);
  else Object.assign(entry, { hash: line.hash, isConverted: !entry.isConverted, doubts: noDoubts });
  return true;
}

/**
 * Which layout a stored record has, or else why that is not known:
 * - `old`, `new`: the record has that layout.
 * - `created`: the record is not in the journal, so it was created after the migration began.
 * - `changed`: someone changed the record while it had the old layout.
 * - `interrupted`: a write is in doubt, and the record is neither as it was before nor as that write would leave it.
 * - `edited`: someone changed the record after it was converted.
 * - `reverted`: the record was converted, but has its old bytes again.
 */
export type RecordState = 'old' | 'new' | 'created' | 'changed' | 'interrupted' | 'edited' | 'reverted';

/** Whether a stored record with this `hash` is what one of the writes in doubt would have left. */
export const matchesWriteInDoubt = (entry: JournalEntry, hash: string): boolean =>
  entry.doubts.some((doubt) => doubt.hash === hash);

/** Returns the state of a record, from its entry in the journal and the `hash` of what is stored now. */
export function recordStateOf(entry: JournalEntry | undefined, hash: string): RecordState {
  if (entry === undefined) return 'created';
  if (matchesWriteInDoubt(entry, hash)) return entry.isConverted ? 'old' : 'new';
  if (hash === entry.hash) return entry.isConverted ? 'new' : 'old';
  if (entry.doubts.length > 0) return 'interrupted';
  if (!entry.isConverted) return 'changed';
  return hash === entry.old?.hash ? 'reverted' : 'edited';
}
