// The QM requests that read, lock, write and delete single records.

import { createHash, randomUUID } from 'node:crypto';
import type { StoredRecord } from 'mvschema';
import { DataValidationError } from '../../base/issues/errors.js';
import { StoreError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { checkNoLineFeed } from '../../files/directory-format.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { recordTextToBytes, bytesToRecordText } from '../../base/record/store-text.js';
import type { QmFile } from './files.js';
import { idBytes, longestId } from './ids.js';
import { int16, results, statuses, type Answer, type Message, type Request } from './packet.js';

/** A record's file and id. `bytes` is the id as it is sent to QM. */
export interface QmRecordAddress {
  readonly file: QmFile;
  readonly id: string;
  readonly bytes: string;
}

/** The bytes of a record, or `null` if there is no record. */
export type Content = string | null;
/** Is returned in place of a record's content if the id is longer than the server's MAXIDLEN. */
export const illegalId = Symbol('illegal id');
export const lockedByOther = Symbol('locked');
export const lockTableFull = Symbol('lock table full');

function sendRecordRequest(
  { file, id }: QmRecordAddress,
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

function contentOfAnswer({ file, id }: QmRecordAddress, { result, status, body }: Answer): Content | typeof illegalId {
  if (result === results.done) return body;
  if (status === statuses.noRecord) return null;
  if (status === statuses.illegalId) return illegalId;
  throw new StoreError(`${describeRecordInFile(file.name, id)} could not be read: QM gave status ${status}.`);
}

export async function readContent(target: QmRecordAddress): Promise<Content | typeof illegalId> {
  return contentOfAnswer(target, await sendRecordRequest(target, 'read', 'read', target.bytes, results.notFound));
}

/** Encodes an id for requests to QM. Returns `undefined` if the file can have no record with this id. */
export async function targetOf(file: QmFile, id: string): Promise<QmRecordAddress | undefined> {
  const bytes = idBytes(file, id);
  if (bytes === undefined) return undefined;
  if (bytes.length <= longestId) return { file, id, bytes };
  // The id is too long to send, so a dummy id of the longest length is read. Most servers call it illegal, and then
  // can't have this record. A server that allows it might have the record, so "no record" could be untrue.
  if ((await readContent({ file, id, bytes: '?'.repeat(longestId) })) === illegalId) return undefined;
  throw new StoreError(
    `${describeRecordInFile(file.name, id)} is out of reach: QMClient cuts an id at ${longestId} bytes.`,
  );
}

/** Locks a record and returns its content, like BASIC's READU. The lock is taken even if there is no record. */
export async function lockContent(
  target: QmRecordAddress,
): Promise<Content | typeof illegalId | typeof lockedByOther | typeof lockTableFull> {
  const answer = await askToLock(target);
  if (answer.result !== results.locked) return contentOfAnswer(target, answer);
  if (answer.status === statuses.lockTableFull) return lockTableFull;
  return answer.status === firstUser && (await isLockTableFull(target.file)) ? lockTableFull : lockedByOther;
}

const askToLock = (target: QmRecordAddress): Promise<Answer> =>
  sendRecordRequest(target, 'lock', 'readLocking', target.bytes, results.notFound, results.locked);

/** ScarletDME reports a full lock table as a lock held by user number 1, so that answer needs a second check. */
const firstUser = 1;

/**
 * Whether the lock table is full. It tries to lock a random id, which fails only if the table is full or the whole file
 * is locked, and then rules out a file lock.
 */
async function isLockTableFull(file: QmFile): Promise<boolean> {
  const id = randomUUID();
  const unused = { file, id, bytes: id };
  if ((await askToLock(unused)).result === results.locked) return !(await isLockedByOther(unused));
  await release(unused).catch(file.session.quit);
  return false;
}

export const release = (target: QmRecordAddress): Promise<Answer> =>
  sendRecordRequest(target, 'release', 'release', target.bytes);

/** Writes a record. If the write succeeds, QM also frees the record's lock. */
export const writeContent = (target: QmRecordAddress, content: string): Promise<Answer> =>
  sendRecordRequest(target, 'write', 'write', int16(target.bytes.length) + target.bytes + content);

/** Deletes a record. If the delete succeeds, QM also frees the record's lock. */
export const deleteContent = (target: QmRecordAddress): Promise<Answer> =>
  sendRecordRequest(target, 'delete', 'delete', target.bytes);

/** Whether another process has a lock that would hold up a write. It takes none itself. */
export async function isLockedByOther(target: QmRecordAddress): Promise<boolean> {
  // QM answers `lockState` with BASIC's RECORDLOCKED, which aborts on an illegal id. A read detects such an id safely.
  if ((await readContent(target)) === illegalId) return false;
  const { body } = await sendRecordRequest(target, 'test the lock of', 'lockState', target.bytes);
  // The body is a little-endian int32, which is negative if another process holds the lock.
  return body.charCodeAt(3) >= 0x80;
}

/** Returns a record's version, which is a hash of its bytes, since QM keeps no versions. */
export const versionOf = (content: string): string =>
  createHash('sha256').update(content, 'latin1').digest('hex').slice(0, 32);

export const toRecord = ({ file, id }: QmRecordAddress, content: string): StoredRecord => ({
  _id: id,
  __v: versionOf(content),
  record: bytesToRecordText(content, file.charset),
});

export function toContent({ charset, isDirectory }: QmFile, record: string): string {
  const content = recordTextToBytes(record, charset, isDirectory ? checkNoLineFeed : undefined);
  if (content.length > maxRecordSize) throw new DataValidationError([createIssue(recordTooLarge, [])]);
  return content;
}

export async function readRecord(file: QmFile, id: string): Promise<StoredRecord | null> {
  const target = await targetOf(file, id);
  const content = target && (await readContent(target));
  return target && typeof content === 'string' ? toRecord(target, content) : null;
}

/**
 * Reads several records, with `null` for each that is missing. For speed, all the requests are sent before any answer
 * is awaited.
 */
export async function readRecords(file: QmFile, ids: readonly string[]): Promise<(StoredRecord | null)[]> {
  const { session, handle, hasTrigger } = file;
  // A file with a trigger is read one record at a time: a trigger that asked for input would consume the next request.
  const batchedIds = ids
    .map((id) => (hasTrigger ? undefined : idBytes(file, id)))
    .map((bytes) => (bytes !== undefined && bytes.length <= longestId ? bytes : undefined));
  const requests = batchedIds.flatMap((bytes): Request[] => (bytes === undefined ? [] : [['read', handle + bytes]]));
  if (requests.length > 0) session.send(requests);
  const answers = (await session.receive(requests.length)).values();

  const records: (StoredRecord | null)[] = [];
  for (const [index, id] of ids.entries()) {
    const bytes = batchedIds[index];
    const answer = bytes === undefined ? undefined : answers.next().value;
    // An id that was left out of the batch, or whose read failed, is read by itself, which throws the proper error.
    if (bytes === undefined || (answer?.result !== results.done && answer?.result !== results.notFound)) {
      records.push(await readRecord(file, id));
      continue;
    }
    const target = { file, id, bytes };
    const content = contentOfAnswer(target, answer);
    records.push(typeof content === 'string' ? toRecord(target, content) : null);
  }
  return records;
}
