import { createHash, randomUUID } from 'node:crypto';
import type { StoredRecord } from 'mvschema';
import { DataValidationError } from '../../base/issues/errors.js';
import { StoreError, recordName } from '../../base/issues/store-errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { checkFileText } from '../../files/directory-format.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { toStored, toText } from '../../base/record/store-text.js';
import type { QmFile } from './files.js';
import { idBytes, longestId } from './ids.js';
import { int16, results, statuses, type Answer, type Message, type Request } from './packet.js';

/** A record that QM can be asked about. */
export interface Target {
  readonly file: QmFile;
  readonly id: string;
  readonly bytes: string;
}

/** The bytes of a record, or `null` if there is none. `illegalId` is for an id over the server's MAXIDLEN. */
export type Content = string | null;
export const illegalId = Symbol('illegal id');
export const lockedByOther = Symbol('locked');
export const lockTableFull = Symbol('lock table full');

function askAbout(
  { file, id }: Target,
  verb: string,
  message: Message,
  body: string,
  ...expected: number[]
): Promise<Answer> {
  return file.session.ask(
    `${verb} record ${JSON.stringify(id)} of ${file.name}`,
    message,
    file.handle + body,
    ...expected,
  );
}

function contentOf({ file, id }: Target, { result, status, body }: Answer): Content | typeof illegalId {
  if (result === results.done) return body;
  if (status === statuses.noRecord) return null;
  if (status === statuses.illegalId) return illegalId;
  throw new StoreError(`${recordName(file.name, id)} could not be read: QM gave status ${status}.`);
}

export async function readContent(target: Target): Promise<Content | typeof illegalId> {
  return contentOf(target, await askAbout(target, 'read', 'read', target.bytes, results.notFound));
}

/** Gives `undefined` if the file can have no record with this id. */
export async function targetOf(file: QmFile, id: string): Promise<Target | undefined> {
  const bytes = idBytes(file, id);
  if (bytes === undefined) return undefined;
  if (bytes.length <= longestId) return { file, id, bytes };
  // Most servers allow no such id. On one that does, "no record" might be untrue.
  if ((await readContent({ file, id, bytes: '?'.repeat(longestId) })) === illegalId) return undefined;
  throw new StoreError(`${recordName(file.name, id)} is out of reach: QMClient cuts an id at ${longestId} bytes.`);
}

/** READU. The lock is taken even if there is no record. */
export async function lockContent(
  target: Target,
): Promise<Content | typeof illegalId | typeof lockedByOther | typeof lockTableFull> {
  const answer = await askToLock(target);
  if (answer.result !== results.locked) return contentOf(target, answer);
  if (answer.status === statuses.lockTableFull) return lockTableFull;
  return answer.status === firstUser && (await isLockTableFull(target.file)) ? lockTableFull : lockedByOther;
}

const askToLock = (target: Target): Promise<Answer> =>
  askAbout(target, 'lock', 'readLocking', target.bytes, results.notFound, results.locked);

/** ScarletDME reports a full lock table as a lock that this user holds. */
const firstUser = 1;

/** Tries to lock an id that nobody can be using. Only a full table or a lock on the whole file prevents that. */
async function isLockTableFull(file: QmFile): Promise<boolean> {
  const id = randomUUID();
  const unused = { file, id, bytes: id };
  if ((await askToLock(unused)).result === results.locked) return !(await isLockedByOther(unused));
  await release(unused).catch(file.session.quit);
  return false;
}

export const release = (target: Target): Promise<Answer> => askAbout(target, 'release', 'release', target.bytes);

/** Frees the lock too, if it succeeds. */
export const writeContent = (target: Target, content: string): Promise<Answer> =>
  askAbout(target, 'write', 'write', int16(target.bytes.length) + target.bytes + content);

/** Frees the lock too, if it succeeds. */
export const deleteContent = (target: Target): Promise<Answer> => askAbout(target, 'delete', 'delete', target.bytes);

/** Whether another process has a lock that would hold up a write. It takes none itself. */
export async function isLockedByOther(target: Target): Promise<boolean> {
  // RECORDLOCKED aborts on an illegal id.
  if ((await readContent(target)) === illegalId) return false;
  const { body } = await askAbout(target, 'test the lock of', 'lockState', target.bytes);
  // An int32, which is negative for the lock of another.
  return body.charCodeAt(3) >= 0x80;
}

/** QM keeps no version of its own. */
export const versionOf = (content: string): string =>
  createHash('sha256').update(content, 'latin1').digest('hex').slice(0, 32);

export const toRecord = ({ file, id }: Target, content: string): StoredRecord => ({
  _id: id,
  __v: versionOf(content),
  record: toText(content, file.charset),
});

export function toContent({ charset, isDirectory }: QmFile, record: string): string {
  const content = toStored(record, charset, isDirectory ? checkFileText : undefined);
  if (content.length > maxRecordSize) throw new DataValidationError([createIssue(recordTooLarge, [])]);
  return content;
}

export async function readRecord(file: QmFile, id: string): Promise<StoredRecord | null> {
  const target = await targetOf(file, id);
  const content = target && (await readContent(target));
  return target && typeof content === 'string' ? toRecord(target, content) : null;
}

/** Sends all the requests at once, and then takes the answers. */
export async function readRecords(file: QmFile, ids: readonly string[]): Promise<(StoredRecord | null)[]> {
  const { session, handle, hasTrigger } = file;
  // A trigger that asked for input would be given the next request.
  const ahead = ids
    .map((id) => (hasTrigger ? undefined : idBytes(file, id)))
    .map((bytes) => (bytes !== undefined && bytes.length <= longestId ? bytes : undefined));
  const requests = ahead.flatMap((bytes): Request[] => (bytes === undefined ? [] : [['read', handle + bytes]]));
  if (requests.length > 0) session.send(requests);
  const answers = (await session.receive(requests.length)).values();

  const records: (StoredRecord | null)[] = [];
  for (const [index, id] of ids.entries()) {
    const bytes = ahead[index];
    const answer = bytes === undefined ? undefined : answers.next().value;
    // What is not plain is read by itself, which also gives any error its words.
    if (bytes === undefined || (answer?.result !== results.done && answer?.result !== results.notFound)) {
      records.push(await readRecord(file, id));
      continue;
    }
    const target = { file, id, bytes };
    const content = contentOf(target, answer);
    records.push(typeof content === 'string' ? toRecord(target, content) : null);
  }
  return records;
}
