// Writes and deletes the records of a directory store. A write is first planned with no lock held, and then committed
// under the record's lock by renaming a finished file into place.

import type { RecordWrite, StoredRecord, StoreOptions } from 'mvschema';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../base/issues/describe-value.js';
import { StoreError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { checkVersion, checkNoRecordWrittenTwice } from '../../odm/stores/checks.js';
import { findFolderOfFile, type Folder, type DirectorySettings } from './folder.js';
import { isWindowsOrMacOS, joinPath, type FilePath } from '../../files/name-rules.js';
import { recordToContent, contentToRecord } from './record-content.js';
import {
  copyModeAndOwner,
  writeFileWithAccessOf,
  hash,
  moveFile,
  pathAsSpelledOnDisk,
  readFile,
  type RecordFile,
} from './record-file.js';
import { withLocks, type StagingFolders } from './record-lock.js';
import { findRecordPath, lockKeyOf, newRecordPathParts, type Naming } from './record-path.js';
import { parentOf, syncFolder } from '../../files/sync-folder.js';

type Signal = StoreOptions['signal'];

/** A write that has passed every check that needs no lock. */
export interface PlannedWrite extends RecordWrite {
  readonly folder: Folder;
  readonly lock: string;
  readonly content: Buffer;
  readonly isUnchanged: boolean;
}

/**
 * Returns the folder for the store's locks and temporary files. It is beside the folders of the database files, because
 * inside one of them the database would list it as a record.
 */
export const lockFolderOf = ({ root }: DirectorySettings): string => join(root, '.mvschema');
export const lockNameOf = (folder: Naming, id: string): string => hash(lockKeyOf(folder, id));

export async function readFileRecord(folder: Folder, id: string): Promise<RecordFile | undefined> {
  const path = await findRecordPath(folder, id);
  return path === undefined ? undefined : readFile(path);
}

/** Checks a write's id, text and expected version, and works out the new content. It changes nothing on disk. */
export async function planWrite(settings: DirectorySettings, write: RecordWrite): Promise<PlannedWrite> {
  const { file, id, record, expectedVersion } = write;
  const folder = await findFolderOfFile(settings, file);
  const current = await readFileRecord(folder, id);
  if (!current) await newRecordPathParts(folder, id);
  const previous = current?.version === expectedVersion ? current.content : undefined;
  const content = recordToContent(folder, id, record, previous);
  checkVersion(file, id, expectedVersion, current?.version ?? null);
  return {
    file,
    id,
    record,
    expectedVersion,
    folder,
    lock: lockNameOf(folder, id),
    content,
    isUnchanged: content === previous,
  };
}

export const storedRecordOf = ({ folder, id, content }: PlannedWrite): StoredRecord =>
  contentToRecord(folder, id, { content, version: hash(content) });

/**
 * Carries out planned writes. It saves each new content as a temporary file, locks every record and checks its version
 * again, and only then renames the files into place, one after another.
 */
export async function commitWrites(
  settings: DirectorySettings,
  plans: readonly PlannedWrite[],
  signal: Signal,
): Promise<void> {
  checkNoRecordWrittenTwice(plans, ({ file, id, lock }) => (isWindowsOrMacOS() ? lock : JSON.stringify([file, id])));
  const changes = plans.filter(({ isUnchanged }) => !isUnchanged);
  // A single write that changes nothing needs no lock, since `planWrite` has checked its version.
  if (changes.length === 0 && plans.length <= 1) return;
  const numbers = new Map(changes.map((plan, index) => [plan, index]));
  const draftOf = (staging: StagingFolders, plan: PlannedWrite): string =>
    join(staging.of(plan.lock), `record${numbers.get(plan) ?? ''}`);
  const changedFolders: FilePath[] = [];

  await withLocks(
    lockFolderOf(settings),
    plans.map(({ lock }) => lock),
    {
      signal,
      async prepare(staging) {
        for (const plan of changes) {
          const made = await mkdir(plan.folder.path, { recursive: true });
          if (made !== undefined) changedFolders.push(settings.root);
          await writeFileWithAccessOf(draftOf(staging, plan), plan.content, plan.folder.path);
        }
      },
      async commit(staging) {
        const moves: Move[] = [];
        for (const plan of plans) {
          await staging.showAlive();
          const current = await readFileRecord(plan.folder, plan.id);
          checkVersion(plan.file, plan.id, plan.expectedVersion, current?.version ?? null);
          if (plan.isUnchanged) continue;
          const from = draftOf(staging, plan);
          if (current) await copyModeAndOwner(current.info, from);
          const to = await (current ? pathAsSpelledOnDisk(current.path) : prepareNewRecordPath(plan, changedFolders));
          moves.push({ plan, from, to });
          changedFolders.push(parentOf(to));
        }
        await staging.showAlive();
        signal?.throwIfAborted();
        await moveFilesIntoPlace(moves, staging);
      },
    },
  );
  await syncChangedFolders(changedFolders);
}

/**
 * Returns the path for a new record. In a UniVerse type 1 file a long name is cut into subfolders: this creates them,
 * and adds their parents to `changedFolders`, to be synced later.
 */
async function prepareNewRecordPath({ folder, id }: PlannedWrite, changedFolders: FilePath[]): Promise<FilePath> {
  const parts = await newRecordPathParts(folder, id);
  for (let depth = 1; depth < parts.length; depth++) {
    const piece = joinPath(folder.path, parts.slice(0, depth));
    await mkdir(piece, { recursive: true });
    changedFolders.push(parentOf(piece));
  }
  return joinPath(folder.path, parts);
}

/**
 * Flushes each folder's entries to disk, once. Call it after the locks are released, so that a slow disk keeps no other
 * writer waiting.
 */
async function syncChangedFolders(folders: readonly FilePath[]): Promise<void> {
  const distinct = new Map(folders.map((path) => [Buffer.from(path).toString('latin1'), path]));
  for (const path of distinct.values()) {
    await syncFolder(path).catch((cause: unknown) => {
      throw new StoreError(
        `The change was made, but may not survive a power cut, since ${path.toString()} could not be synced: ${messageOf(cause)}`,
        { cause },
      );
    });
  }
}

interface Move {
  readonly plan: PlannedWrite;
  readonly from: FilePath;
  readonly to: FilePath;
}

async function moveFilesIntoPlace(moves: readonly Move[], staging: StagingFolders): Promise<void> {
  for (const [done, { plan, from, to }] of moves.entries()) {
    try {
      await staging.showAlive();
      await moveFile(from, to);
    } catch (cause) {
      if (done === 0) throw cause;
      // Some files are already in place. The original error could make `withLocks` retry, and the retry would see
      // those files as a version conflict, which tells the caller that nothing was stored.
      throw new StoreError(
        `writeAll stopped half way. ${describeRecordInFile(plan.file, plan.id)} and those after it were not written, but those before it were: ${messageOf(cause)}`,
        { cause },
      );
    }
  }
}

/**
 * Deletes a record and returns it, or returns `null` if there is none. `check` is called with the record's version
 * while the lock is held, and may throw to prevent the deletion.
 */
export async function deleteFileRecord(
  folder: Folder,
  id: string,
  signal: Signal,
  check?: (version: string) => void,
): Promise<StoredRecord | null> {
  if ((await findRecordPath(folder, id)) === undefined) return null;
  const lock = lockNameOf(folder, id);
  const deleted = await withLocks(lockFolderOf(folder), [lock], {
    signal,
    async commit(staging) {
      const current = await readFileRecord(folder, id);
      if (!current) return null;
      check?.(current.version);
      const stored = contentToRecord(folder, id, current);
      signal?.throwIfAborted();
      await moveFile(current.path, join(staging.of(lock), 'deleted'));
      return { stored, path: current.path };
    },
  });
  if (deleted === null) return null;
  await syncChangedFolders([parentOf(deleted.path)]);
  return deleted.stored;
}
