// Gets lists of ids from QM: those that a select sentence finds, or all the ids of a file.

import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Charset } from '../../base/record/charset.js';
import { bytesToRecordText } from '../../base/record/store-text.js';
import type { QmFile } from './files.js';
import { idBytes, recordKeyOf } from './ids.js';
import { int16, results } from './packet.js';
import type { Session } from './session.js';

const defaultList = int16(0);
// These QM options change what a sentence means. An account's LOGIN paragraph may have set them, so they are turned off
// before a session's first select.
const queryOptions = ['QUERY.NO.CASE', 'QUERY.PRIORITY.AND'];
const sessionsWithOptionsOff = new WeakSet<Session>();

/** Makes the next select turn `queryOptions` off again. It is for a subroutine call, which may turn them on. */
export const markQueryOptionsForReset = (session: Session): boolean => sessionsWithOptionsOff.delete(session);

const splitList = (list: string, charset: Charset): string[] =>
  list === '' ? [] : list.split('\xfe').map((bytes) => bytesToRecordText(bytes, charset));

/**
 * Runs a command and returns its status, which after a select is the number of ids. QM may report a failed command only
 * by a negative status, so that throws too. `task` completes "QM could not".
 */
async function execute(session: Session, task: string, command: string): Promise<number> {
  const answer = await session.ask(task, 'execute', command, results.failed);
  if (answer.result === results.failed || answer.status < 0) throw session.refusal(task, answer);
  return answer.status;
}

/** Runs a select sentence, and returns the ids without duplicates. */
export async function runSentence(session: Session, sentence: string, charset: Charset): Promise<string[]> {
  return [...new Set(await runSelectAndReadList(session, sentence, charset))];
}

/** Runs a select sentence, and returns its select list, which may have an id twice. */
async function runSelectAndReadList(session: Session, sentence: string, charset: Charset): Promise<string[]> {
  const task = `run ${describeValue(sentence)}`;
  const bytes = /[^\P{Cc}\t]|[\uf8fb-\uf8ff]/u.test(sentence) ? undefined : charset.encode(sentence);
  if (bytes === undefined || /[\xfb-\xff]/.test(bytes)) {
    refuse(
      `The sentence ${describeValue(sentence)} holds a control character, a character that the store's encoding lacks, or one whose byte is a mark.`,
    );
  }
  // Any other command would run, and seem to have selected nothing.
  if (!/^s?select /i.test(sentence)) throw new StoreError(`QM was not asked to ${task}: it is no select sentence.`);

  // A list that is still active would narrow the select.
  await session.ask(task, 'clearList', defaultList);
  const count = await execute(session, task, bytes);
  const ids = splitList((await session.ask(task, 'takeList', defaultList)).body, charset);
  if (ids.length !== count)
    throw new StoreError(`QM could not ${task}: it counted ${count}, but listed ${ids.length}.`);
  return ids;
}

async function selectWithQueryOptionsOff({ session, charset }: QmFile, sentence: string): Promise<string[]> {
  if (!sessionsWithOptionsOff.has(session)) {
    for (const option of queryOptions) await execute(session, `turn off ${option}`, `OPTION ${option} OFF`);
    sessionsWithOptionsOff.add(session);
  }
  return runSelectAndReadList(session, sentence, charset);
}

/**
 * Removes duplicate ids. QM lists a record twice if the sentence names it as both `a` and `A` in a file that ignores
 * case, or if an index finds it under two keys.
 */
function distinctIds(file: QmFile, ids: readonly string[]): string[] {
  return [...(file.ignoresCase ? new Map(ids.map((id) => [recordKeyOf(file, id), id])) : new Set(ids)).values()];
}

export async function selectIds(file: QmFile, sentence: string): Promise<string[]> {
  return distinctIds(file, await selectWithQueryOptionsOff(file, sentence));
}

/** Returns the first `count` ids of a sentence that has no sort, and perhaps more. QM stops once it has that many. */
export async function selectFirstIds(file: QmFile, sentence: string, count: number): Promise<string[]> {
  // QM's counter is 32 bits wide.
  if (count >= 2 ** 31) return selectIds(file, sentence);
  const listed = await selectWithQueryOptionsOff(file, `${sentence} sample ${count}`);
  const ids = distinctIds(file, listed);
  // If the sample was full but had duplicates, there are too few ids, so the whole select is run.
  return listed.length === count && ids.length < count ? selectIds(file, sentence) : ids;
}

const unreadableIdError = (file: QmFile, id: string): StoreError =>
  new StoreError(
    `QM lists the id ${describeValue(id)} in ${file.name}, but can't read a record for it. In a directory file, look for a name that is too long or not ASCII, has a stray '%', or may not be read.`,
  );

/** Returns every id of a file. Throws if QM lists a record that can't be read by its id. */
export async function listIds(file: QmFile): Promise<string[]> {
  const ids = splitList((await file.session.ask(`list ${file.name}`, 'listIds', file.handle)).body, file.charset);
  const seen = new Set<string>();
  for (const id of ids) {
    if (idBytes(file, id) === undefined || (file.isDirectory && seen.has(id))) throw unreadableIdError(file, id);
    seen.add(id);
  }
  return [...seen];
}

/**
 * Checks ids that were listed, but for which a read found no record. Usually the record was deleted in between. If a
 * directory file still lists the id, its record is unreadable, and this throws.
 */
export async function checkMissingWereDeleted(file: QmFile, missing: readonly string[]): Promise<void> {
  if (!file.isDirectory || missing.length === 0) return;
  const listed = new Set(await listIds(file));
  const kept = missing.find((id) => listed.has(id));
  if (kept !== undefined) throw unreadableIdError(file, kept);
}
