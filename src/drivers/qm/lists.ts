import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError } from '../../base/issues/store-errors.js';
import type { Charset } from '../../base/record/charset.js';
import { toText } from '../../base/record/store-text.js';
import type { QmFile } from './files.js';
import { idBytes, identityOf } from './ids.js';
import { int16, results } from './packet.js';
import type { Session } from './session.js';

const defaultList = int16(0);
// An account's LOGIN paragraph may have set these, which change what a sentence means.
const queryOptions = ['QUERY.NO.CASE', 'QUERY.PRIORITY.AND'];
const plainSessions = new WeakSet<Session>();

/** A subroutine may have set them too. */
export const forgetOptions = (session: Session): boolean => plainSessions.delete(session);

const splitList = (list: string, charset: Charset): string[] =>
  list === '' ? [] : list.split('\xfe').map((bytes) => toText(bytes, charset));

/** Runs a command, and gives its status. A bad one has the result of a good one, and a negative status. */
async function execute(session: Session, task: string, command: string): Promise<number> {
  const answer = await session.ask(task, 'execute', command, results.failed);
  if (answer.result === results.failed || answer.status < 0) throw session.refusal(task, answer);
  return answer.status;
}

/** The ids that a sentence selects, each once. */
export async function runSentence(session: Session, sentence: string, charset: Charset): Promise<string[]> {
  return [...new Set(await listOf(session, sentence, charset))];
}

/** The select list of a sentence, which may have an id twice. */
async function listOf(session: Session, sentence: string, charset: Charset): Promise<string[]> {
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

async function listPlainly({ session, charset }: QmFile, sentence: string): Promise<string[]> {
  if (!plainSessions.has(session)) {
    for (const option of queryOptions) await execute(session, `turn off ${option}`, `OPTION ${option} OFF`);
    plainSessions.add(session);
  }
  return listOf(session, sentence, charset);
}

/** QM lists a record once for each spelling of its id in the sentence, and for each of its keys that an index gives. */
function distinct(file: QmFile, ids: readonly string[]): string[] {
  return [...(file.ignoresCase ? new Map(ids.map((id) => [identityOf(file, id), id])) : new Set(ids)).values()];
}

export async function selectIds(file: QmFile, sentence: string): Promise<string[]> {
  return distinct(file, await listPlainly(file, sentence));
}

/** At least the first `count` ids of a sentence that has no sort. QM stops once it has them. */
export async function selectFirstIds(file: QmFile, sentence: string, count: number): Promise<string[]> {
  // QM's counter is 32 bits wide.
  if (count >= 2 ** 31) return selectIds(file, sentence);
  const listed = await listPlainly(file, `${sentence} sample ${count}`);
  const ids = distinct(file, listed);
  // An id that came twice has taken the place of another.
  return listed.length === count && ids.length < count ? selectIds(file, sentence) : ids;
}

const unlisted = (file: QmFile, id: string): StoreError =>
  new StoreError(
    `QM lists the id ${describeValue(id)} in ${file.name}, but can't read a record for it. In a directory file, look for a name that is too long or not ASCII, has a stray '%', or may not be read.`,
  );

/** Every id of a file. Throws if there is a record that its id would not reach. */
export async function listIds(file: QmFile): Promise<string[]> {
  const ids = splitList((await file.session.ask(`list ${file.name}`, 'listIds', file.handle)).body, file.charset);
  const seen = new Set<string>();
  for (const id of ids) {
    if (idBytes(file, id) === undefined || (file.isDirectory && seen.has(id))) throw unlisted(file, id);
    seen.add(id);
  }
  return [...seen];
}

/** For ids that were listed and then not found. Throws unless their records were deleted in between. */
export async function checkGone(file: QmFile, missing: readonly string[]): Promise<void> {
  if (!file.isDirectory || missing.length === 0) return;
  const listed = new Set(await listIds(file));
  const kept = missing.find((id) => listed.has(id));
  if (kept !== undefined) throw unlisted(file, kept);
}
