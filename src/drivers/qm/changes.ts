// Writes and deletes QM records: each is locked, has its version checked, and is then changed.

import type { RecordWrite, StoredRecord } from 'mvschema';
import { describeKind, messageOf } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { keepTextMarkBytes } from '../../base/record/store-text.js';
import { checkVersion, checkNoRecordWrittenTwice } from '../../odm/stores/checks.js';
import { recordKeyOf, invalidIdError, wouldBeListedUnderOtherId } from './ids.js';
import { underLocks, type Locked } from './locks.js';
import {
  deleteContent,
  readContent,
  readRecord,
  targetOf,
  toContent,
  toRecord,
  versionOf,
  writeContent,
  type Content,
  type QmRecordAddress,
} from './records.js';
import { checkIdSafeInTransaction, writeInTransaction } from './transaction.js';
import { withTriggerReturnCode } from './trigger-return-code.js';
import type { Turn } from './turns.js';

interface Change extends QmRecordAddress {
  readonly content: string;
  readonly expectedVersion: string | null;
}

const checkVersionOfContent = (file: string, id: string, expected: string | null, found: Content): void => {
  checkVersion(file, id, expected, found === null ? null : versionOf(found));
};

/**
 * After a write or a delete has failed, tells whether the record is still as it was. Returns `undefined` if that can't
 * be found out.
 */
async function isUnchangedAfterFailure(target: QmRecordAddress, previous: Content): Promise<boolean | undefined> {
  const { session, hasTrigger } = target.file;
  if (!session.isOpen()) return undefined;
  // A trigger may raise its error after the write, and the write then stays. The record is still locked, so reading it
  // shows whether that happened.
  return hasTrigger
    ? readContent(target).then(
        (found) => found === previous,
        () => undefined,
      )
    : true;
}

/**
 * Builds the error for a failed write or delete. It says whether that record may have changed, and names the records
 * that were `written` before it.
 */
async function failedChangeError(
  cause: unknown,
  failed: QmRecordAddress,
  previous: Content,
  written: readonly QmRecordAddress[],
): Promise<StoreError> {
  const name = describeRecordInFile(failed.file.name, failed.id);
  const unchanged = await isUnchangedAfterFailure(failed, previous);
  const sentences = [messageOf(cause)];
  if (unchanged === undefined) sentences.push(`${name} may or may not have been changed: read it again.`);
  else if (!unchanged) sentences.push(`${name} was changed all the same: read it again.`);
  else if (failed.file.hasTrigger) sentences.push(`${name} was not changed.`);
  if (written.length > 0) sentences.push(`These were written before it: ${describeRecords(written)}.`);
  const error = new StoreError(sentences.join(' '), { cause });
  const code = unchanged && cause instanceof StoreError ? cause.triggerReturnCode : undefined;
  return code === undefined ? error : withTriggerReturnCode(error, code);
}

const describeRecords = (targets: readonly QmRecordAddress[]): string =>
  targets.map(({ file, id }) => `${JSON.stringify(id)} of ${file.name}`).join(', ');

async function prepareChanges(turn: Turn, writes: readonly RecordWrite[]): Promise<Change[]> {
  const changes: Change[] = [];
  for (const { file: name, id, record, expectedVersion } of writes) {
    if (typeof record !== 'string')
      refuse(`${describeRecordInFile(name, id)} must be a string (found ${describeKind(record)}).`);
    const file = await turn.open(name);
    const target = await targetOf(file, id);
    if (target === undefined || (expectedVersion === null && wouldBeListedUnderOtherId(file, id)))
      throw invalidIdError(file, id);
    changes.push({ ...target, content: toContent(file, record), expectedVersion });
  }
  checkNoRecordWrittenTwice(
    changes.map(({ file, id }) => ({ file: file.name, id, identity: recordKeyOf(file, id) })),
    ({ identity }) => identity,
  );
  return changes;
}

/** A change whose record is locked, and is at the expected version. */
interface CheckedChange {
  readonly target: QmRecordAddress;
  readonly previous: Content;
  readonly content: string;
}

function checkLockedChange(change: Change, locked: Locked): CheckedChange {
  const previous = locked.get(change);
  if (previous === undefined) throw invalidIdError(change.file, change.id);
  checkVersionOfContent(change.file.name, change.id, change.expectedVersion, previous);
  const content = previous === null ? change.content : keepTextMarkBytes(change.content, previous, change.file.charset);
  return { target: change, previous, content };
}

/**
 * Returns the record as it is stored after a write. A file with a trigger is read again, because the trigger may have
 * altered the record, and the caller's next write needs the real version.
 */
async function storedRecordAfterWrite(
  { target, previous, content }: CheckedChange,
  written: readonly QmRecordAddress[],
): Promise<StoredRecord> {
  if (content === previous || !target.file.hasTrigger) return toRecord(target, content);
  const found = await readRecord(target.file, target.id).catch((cause: unknown) => {
    throw new StoreError(`${messageOf(cause)} These were written before that: ${describeRecords(written)}.`, { cause });
  });
  return found ?? toRecord(target, content);
}

async function writeOneByOne(
  changes: readonly CheckedChange[],
  onFreed: (target: QmRecordAddress) => void,
): Promise<StoredRecord[]> {
  const written: QmRecordAddress[] = [];
  const stored: StoredRecord[] = [];
  for (const change of changes) {
    const { target, previous, content } = change;
    if (content !== previous) {
      await writeContent(target, content).catch(async (error: unknown) => {
        throw await failedChangeError(error, target, previous, written);
      });
      onFreed(target);
    }
    written.push(target);
    stored.push(await storedRecordAfterWrite(change, written));
  }
  return stored;
}

async function writeChangesAtomically(
  changes: readonly CheckedChange[],
  onFreed: (target: QmRecordAddress) => void,
): Promise<StoredRecord[]> {
  const targets = changes.map(({ target }) => target);
  const differing = changes.filter(({ previous, content }) => content !== previous);
  if (differing.length > 0) {
    await writeInTransaction(differing);
    // The transaction runs in a subroutine, and every lock of the session is freed after a subroutine call.
    targets.forEach(onFreed);
  }
  const stored: StoredRecord[] = [];
  for (const change of changes) stored.push(await storedRecordAfterWrite(change, targets));
  return stored;
}

/** Locks every record and checks its version, and then writes them in the order given. */
export async function writeRecords(
  turn: Turn,
  writes: readonly RecordWrite[],
  { isTransaction = false } = {},
): Promise<StoredRecord[]> {
  const changes = await prepareChanges(turn, writes);
  if (isTransaction) changes.forEach(checkIdSafeInTransaction);
  return underLocks(changes, async (locked, onFreed) => {
    const checked = changes.map((change) => checkLockedChange(change, locked));
    turn.beginChange();
    return (isTransaction ? writeChangesAtomically : writeOneByOne)(checked, onFreed);
  });
}

/**
 * Deletes a record under its lock and returns it, or returns `null` if there is none. With `expected`, it throws unless
 * the record exists and has that version.
 */
export async function deleteQmRecord(
  turn: Turn,
  file: string,
  id: string,
  expected?: { readonly version: string },
): Promise<StoredRecord | null> {
  const target = await targetOf(await turn.open(file), id);
  return underLocks(target ? [target] : [], async (locked, onFreed) => {
    const found = (target && locked.get(target)) ?? null;
    if (expected) checkVersionOfContent(file, id, expected.version, found);
    if (target === undefined || found === null) return null;
    turn.beginChange();
    await deleteContent(target).catch(async (error: unknown) => {
      throw await failedChangeError(error, target, found, []);
    });
    onFreed(target);
    return toRecord(target, found);
  });
}
