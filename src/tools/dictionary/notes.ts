import { groupBy } from '../../base/values/collections.js';
import { listOf } from '../audit/wording.js';

/** Something that was done or could be, and that needs no action. */
export interface Remark {
  /** The field that it is about, if there is one. */
  readonly subject: string | undefined;
  readonly text: string;
  /** What is said instead where there are many of its kind. */
  readonly kind: string;
}

/** A plain sentence may need action. */
export type Note = string | Remark;

export const remark = (subject: string | undefined, text: string, kind = text): Remark => ({ subject, text, kind });

export function textOf(note: Note): string {
  if (typeof note === 'string') return note;
  return note.subject === undefined ? note.text : `${note.subject}: ${note.text}`;
}

/** More notes of one kind than this become one. */
export const mostApart = 3;

const needsAction = (note: Note): boolean => typeof note === 'string';
const actionFirst = (a: Note, b: Note): number => Number(needsAction(b)) - Number(needsAction(a));

/** Puts what may need action first, and says once what holds for many fields. Only a remark's list is cut short. */
export function groupNotes(notes: readonly Note[]): Note[] {
  const parsed = notes.toSorted(actionFirst).map((note) => {
    if (typeof note !== 'string') return { note, verb: '', subject: note.subject, kind: note.kind };
    const [, verb = '', subject, kind = note] = /^(Skipped )?([^\s"]+): (.*)$/s.exec(note) ?? [];
    return { note, verb, subject, kind };
  });
  const groups = groupBy(parsed, (entry) => (entry.subject === undefined ? entry : entry.verb + entry.kind));
  return [...groups.values()].flatMap((group) => {
    if (group.length <= mostApart) return group.map(({ note }) => note);
    const [{ note, verb, kind }] = group;
    const subjects = group.map(({ subject = '' }) => subject);
    return needsAction(note) ? `${verb}${subjects.join(', ')}: ${kind}` : remark(listOf(subjects), kind);
  });
}

/** The same for the notes of many files, each of which then starts with its files. */
export function groupNotesOfFiles(files: ReadonlyMap<string, readonly Note[]>): string[] {
  const all = [...files].flatMap(([file, notes]) => notes.map((note) => ({ file, note })));
  const groups = groupBy(
    all.sort((a, b) => actionFirst(a.note, b.note)),
    ({ note }) => (typeof note === 'string' ? note : note.kind),
  );
  return [...groups].flatMap(([kind, group]) => {
    const names = [...new Set(group.map(({ file }) => file))];
    if (names.length <= mostApart) return group.map(({ file, note }) => `${file}: ${textOf(note)}`);
    const [{ note }] = group;
    if (typeof note === 'string') return `${names.join(', ')}: ${note}`;
    return `${note.subject === undefined ? '' : 'Fields of '}${listOf(names)}: ${kind}`;
  });
}
