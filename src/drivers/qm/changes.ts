import type { RecordWrite, StoredRecord } from 'mvschema';
import { describeKind, messageOf } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { StoreError, recordName } from '../../base/issues/store-errors.js';
import { keepSpelling } from '../../base/record/store-text.js';
import { checkVersion, checkDistinct } from '../../odm/stores/checks.js';
import { identityOf, invalidId, isMislisted } from './ids.js';
import { underLocks } from './locks.js';
import {
  deleteContent,
  readRecord,
  targetOf,
  toContent,
  toRecord,
  versionOf,
  writeContent,
  type Content,
  type Target,
} from './records.js';
import type { Turn } from './turns.js';

interface Change extends Target {
  readonly content: string;
  readonly expectedVersion: string | null;
}

const checkContent = (file: string, id: string, expected: string | null, found: Content): void => {
  checkVersion(file, id, expected, found === null ? null : versionOf(found));
};

/** The error for a change that failed, which says what is now stored. */
function interrupted(cause: unknown, failed: Target, written: readonly Target[]): StoreError {
  const names = written.map(({ file, id }) => `${JSON.stringify(id)} of ${file.name}`).join(', ');
  const sentences = [
    messageOf(cause),
    failed.file.session.isOpen() && !failed.file.hasTrigger
      ? ''
      : `${recordName(failed.file.name, failed.id)} may or may not have been changed: read it again.`,
    names === '' ? '' : `These were written before it: ${names}.`,
  ];
  return new StoreError(sentences.filter(Boolean).join(' '), { cause });
}

async function prepare(turn: Turn, writes: readonly RecordWrite[]): Promise<Change[]> {
  const changes: Change[] = [];
  for (const { file: name, id, record, expectedVersion } of writes) {
    if (typeof record !== 'string') refuse(`${recordName(name, id)} must be a string (found ${describeKind(record)}).`);
    const file = await turn.open(name);
    const target = await targetOf(file, id);
    if (target === undefined || (expectedVersion === null && isMislisted(file, id))) throw invalidId(file, id);
    changes.push({ ...target, content: toContent(file, record), expectedVersion });
  }
  checkDistinct(
    changes.map(({ file, id }) => ({ file: file.name, id, identity: identityOf(file, id) })),
    ({ identity }) => identity,
  );
  return changes;
}

async function store(change: Change, previous: Content, onFreed: (target: Target) => void): Promise<StoredRecord> {
  const content = previous === null ? change.content : keepSpelling(change.content, previous, change.file.charset);
  if (content === previous) return toRecord(change, content);
  await writeContent(change, content);
  onFreed(change);
  // A trigger may have stored something else, and the next write needs that version.
  return (change.file.hasTrigger ? await readRecord(change.file, change.id) : null) ?? toRecord(change, content);
}

/** Locks every record and checks its version, and then writes them in the order given. */
export async function writeRecords(turn: Turn, writes: readonly RecordWrite[]): Promise<StoredRecord[]> {
  const changes = await prepare(turn, writes);
  return underLocks(changes, async (locked, onFreed) => {
    for (const change of changes) {
      const found = locked.get(change);
      if (found === undefined) throw invalidId(change.file, change.id);
      checkContent(change.file.name, change.id, change.expectedVersion, found);
    }
    turn.commit();
    const stored: StoredRecord[] = [];
    for (const change of changes) {
      try {
        stored.push(await store(change, locked.get(change) ?? null, onFreed));
      } catch (error) {
        throw interrupted(error, change, changes.slice(0, stored.length));
      }
    }
    return stored;
  });
}

/** Deletes a record under its lock: at any version, or only at the `expected` one. */
export async function deleteRecord(
  turn: Turn,
  file: string,
  id: string,
  expected?: { readonly version: string },
): Promise<StoredRecord | null> {
  const target = await targetOf(await turn.open(file), id);
  return underLocks(target ? [target] : [], async (locked, onFreed) => {
    const found = (target && locked.get(target)) ?? null;
    if (expected) checkContent(file, id, expected.version, found);
    if (target === undefined || found === null) return null;
    turn.commit();
    await deleteContent(target).catch((error: unknown) => {
      throw interrupted(error, target, []);
    });
    onFreed(target);
    return toRecord(target, found);
  });
}
