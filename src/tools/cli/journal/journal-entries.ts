import { createHash } from 'node:crypto';

// The lines of a journal after the first, and what they say of each record. This is a stored format: see docs/migrating.md.

export type JournalLine =
  /** The record was there when the migration began. */
  | { readonly step: 'seen'; readonly id: string; readonly hash: string }
  /** The record at `version` is about to be replaced by one with this `hash`. */
  | {
      readonly step: 'convert';
      readonly id: string;
      readonly version: string;
      readonly hash: string;
      readonly old: string;
    }
  | { readonly step: 'restore'; readonly id: string; readonly version: string; readonly hash: string }
  /** That was done, and the store holds a record with this `hash`. */
  | { readonly step: 'done'; readonly id: string; readonly hash: string }
  /** The store refused it, and wrote nothing. */
  | { readonly step: 'failed'; readonly id: string };

const texts = new Map<unknown, string[]>([
  ['seen', ['id', 'hash']],
  ['convert', ['id', 'version', 'hash', 'old']],
  ['restore', ['id', 'version', 'hash']],
  ['done', ['id', 'hash']],
  ['failed', ['id']],
]);

export function isJournalLine(line: unknown): line is JournalLine {
  const given = Object(line) as Record<string, unknown>;
  return texts.get(given.step)?.every((key) => typeof given[key] === 'string') === true;
}

/** UTF-8 would make one character of all the lone surrogates, which stand for bytes that are not text. */
export const hashOf = (record: string): string =>
  createHash('sha256').update(record, 'utf16le').digest('hex').slice(0, 32);

/** Where a line is in the journal, in bytes. */
export type Span = readonly [start: number, length: number];

/** What the journal knows of one record. */
export interface Entry {
  /** Its hash when its layout was last known. */
  hash: string;
  isConverted: boolean;
  /** The writes since then that were begun, and may or may not have been made. */
  doubts: readonly { readonly version: string; readonly hash: string }[];
  /** What it was before its last conversion, and the line that holds that. */
  old?: { readonly hash: string; readonly span: Span };
}

const noDoubts: Entry['doubts'] = [];

/** Brings `entries` up to date, or gives `false` for a line that can't follow those before it. */
export function applyLine(entries: Map<string, Entry>, line: JournalLine, span: Span): boolean {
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
    return !entry.isConverted && hashOf(line.old) === entry.hash;
  }
  if (entry.doubts.length === 0) return false;
  // A write of a killed run may still land, so a later one that fails settles only itself.
  if (line.step === 'failed') entry.doubts = entry.doubts.slice(0, -1);
  else Object.assign(entry, { hash: line.hash, isConverted: !entry.isConverted, doubts: noDoubts });
  return true;
}

/** The layout that a stored record is known to have, or else why it is not known. */
export type Standing = 'old' | 'new' | 'created' | 'changed' | 'interrupted' | 'edited' | 'reverted';

export const hasLanded = (entry: Entry, hash: string): boolean => entry.doubts.some((doubt) => doubt.hash === hash);

export function standingOf(entry: Entry | undefined, hash: string): Standing {
  if (entry === undefined) return 'created';
  if (hasLanded(entry, hash)) return entry.isConverted ? 'old' : 'new';
  if (hash === entry.hash) return entry.isConverted ? 'new' : 'old';
  if (entry.doubts.length > 0) return 'interrupted';
  if (!entry.isConverted) return 'changed';
  return hash === entry.old?.hash ? 'reverted' : 'edited';
}
