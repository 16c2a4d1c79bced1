// The notes of an import tell the user what was decided, doubted or skipped. Many notes of one kind are merged.

import { groupBy } from '../../base/values/collections.js';
import { joinAndTruncate } from '../audit/wording.js';

/** A note that needs no action from the user: it tells of a decision that was made, or suggests one. */
export interface Remark {
  /** The field that the remark is about, if there is one. */
  readonly subject: string | undefined;
  readonly text: string;
  /** The wording to use in place of `text` when many remarks are merged. Only remarks with equal `kind` are merged. */
  readonly kind: string;
}

/** A note that may need action from the user is a plain string. Any other note is a `Remark`. */
export type Note = string | Remark;

export const informationalNote = (subject: string | undefined, text: string, kind = text): Remark => ({
  subject,
  text,
  kind,
});

/** Returns a note as the user reads it. A remark starts with its subject, as in `GENRE: made an array…`. */
export function noteText(note: Note): string {
  if (typeof note === 'string') return note;
  return note.subject === undefined ? note.text : `${note.subject}: ${note.text}`;
}

/** Up to this many notes of one kind are shown separately. If there are more, they are merged into one note. */
export const mostSeparateNotes = 3;

const needsAction = (note: Note): boolean => typeof note === 'string';
const actionFirst = (a: Note, b: Note): number => Number(needsAction(b)) - Number(needsAction(a));

/**
 * Sorts the notes that may need action to the front, and merges notes that say the same of many fields: `A: text`,
 * `B: text` and so on become `A, B, …: text`. A merged note that may need action names every field. In a merged remark,
 * a long list of fields is cut short.
 */
export function sortAndMergeNotes(notes: readonly Note[]): Note[] {
  const parsed = notes.toSorted(actionFirst).map((note) => {
    if (typeof note !== 'string') return { note, verb: '', subject: note.subject, kind: note.kind };
    const [, verb = '', subject, kind = note] = /^(Skipped )?([^\s"]+): (.*)$/s.exec(note) ?? [];
    return { note, verb, subject, kind };
  });
  const groups = groupBy(parsed, (entry) => (entry.subject === undefined ? entry : entry.verb + entry.kind));
  return [...groups.values()].flatMap((group) => {
    if (group.length <= mostSeparateNotes) return group.map(({ note }) => note);
    const [{ note, verb, kind }] = group;
    const subjects = group.map(({ subject = '' }) => subject);
    return needsAction(note)
      ? `${verb}${subjects.join(', ')}: ${kind}`
      : informationalNote(joinAndTruncate(subjects), kind);
  });
}

/**
 * Sorts and merges the notes of several files, as `sortAndMergeNotes` does for the fields of one file. Each resulting line
 * starts with the file or files that it is about.
 */
export function sortAndMergeNotesOfFiles(files: ReadonlyMap<string, readonly Note[]>): string[] {
  const all = [...files].flatMap(([file, notes]) => notes.map((note) => ({ file, note })));
  const groups = groupBy(
    all.sort((a, b) => actionFirst(a.note, b.note)),
    ({ note }) => (typeof note === 'string' ? note : note.kind),
  );
  return [...groups].flatMap(([kind, group]) => {
    const names = [...new Set(group.map(({ file }) => file))];
    if (names.length <= mostSeparateNotes) return group.map(({ file, note }) => `${file}: ${noteText(note)}`);
    const [{ note }] = group;
    if (typeof note === 'string') return `${names.join(', ')}: ${note}`;
    return `${note.subject === undefined ? '' : 'Fields of '}${joinAndTruncate(names)}: ${kind}`;
  });
}
