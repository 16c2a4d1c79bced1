// Reads, creates and renames the file that holds one record.

import { createHash, randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { chmod, chown, mkdir, open, realpath, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { isWindowsOrMacOS, type FilePath } from '../../files/name-rules.js';
import { hasCode, ignoreErrorCodes } from '../../files/system-error.js';

/** A record's file as it was when it was read. */
export interface RecordFile {
  readonly path: FilePath;
  readonly content: Buffer;
  readonly version: string;
  readonly info: Stats;
}

const mayNotChown = ['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'];
const temporaryFolderPrefix = '.mvschema-';

export const hash = (content: Uint8Array | string): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);

export const refuseNonFile = (path: FilePath): never =>
  refuse(`${path.toString()} is not a record but a link, a folder or a device.`);

/** Whether this is the name of the temporary subfolder that `writeFileWithAccessOf` makes among the records for a moment. */
export const isTemporaryFolderName = (name: string): boolean => name.startsWith(temporaryFolderPrefix);

/**
 * Reads a record's file, or returns `undefined` if it is gone. The caller must have checked that `path` is not a link,
 * since Windows ignores `O_NOFOLLOW`. The checks here catch an entry that was replaced after that check.
 */
export async function readFile(path: FilePath): Promise<RecordFile | undefined> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK).catch(
    (error: unknown) => {
      if (hasCode(error, 'ELOOP')) refuseNonFile(path);
      if (!hasCode(error, 'ENOENT')) throw error;
    },
  );
  if (!handle) return undefined;
  try {
    const info = await handle.stat();
    if (!info.isFile()) refuseNonFile(path);
    if (info.size > maxRecordSize + 1)
      throw new DataValidationError([
        createIssue(recordTooLarge, [], undefined, `${info.size} bytes in ${path.toString()}`),
      ]);
    const content = await handle.readFile();
    return { path, content, version: hash(content), info };
  } finally {
    await handle.close();
  }
}

/**
 * Makes an empty file at `path`, with the group and the default ACL that a file created in `folder` would inherit. Node
 * can't copy an ACL, and a temporary file in `folder` would look like a record. So this makes a subfolder of `folder`,
 * which inherits both, moves the subfolder out, and creates the file inside it.
 */
async function createEmptyFileWithAccessOf(folder: string, path: string): Promise<void> {
  const inside = join(folder, temporaryFolderPrefix + randomUUID());
  const outside = `${path}.nursery`;
  async function createAt(place: string): Promise<void> {
    await writeFile(place, '', { flag: 'wx' });
    await moveFile(place, path);
  }

  try {
    await mkdir(inside);
    await moveFile(inside, outside);
    await createAt(join(outside, 'record')).catch((error: unknown) => {
      // A default ACL may deny even the owner entry to the subfolder, and a chmod could clear the subfolder's
      // setgid bit. In that case the file is created directly in `folder`, under the temporary name.
      if (!hasCode(error, 'EACCES')) throw error;
      return createAt(inside);
    });
  } catch (error) {
    await rm(inside, { recursive: true, force: true });
    throw error;
  }
  await rmdir(outside);
}

/** Writes a file to disk at `path`, with the access that it would have had if it had been made in `folder`. */
export async function writeFileWithAccessOf(path: string, content: Buffer, folder: string): Promise<void> {
  await createEmptyFileWithAccessOf(folder, path);
  const handle = await open(path, 'r+');
  try {
    await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/**
 * Gives a new file the mode, owner and group of the file that it replaces, so that the database's users can still open
 * the record. Only root may change the owner, so this falls back to the group alone, and then to neither.
 */
export async function copyModeAndOwner({ mode, uid, gid }: Stats, path: string): Promise<void> {
  await chown(path, uid, gid).catch(() => chown(path, -1, gid).catch(ignoreErrorCodes(...mayNotChown)));
  await chmod(path, mode);
}

/**
 * Returns the path as it is spelled on disk, so that where case is ignored, saving `abc` does not rename the record
 * `ABC`.
 */
export const pathAsSpelledOnDisk = async (path: FilePath): Promise<FilePath> =>
  isWindowsOrMacOS() ? realpath(path) : path;

/**
 * Renames a file. Windows refuses while anyone has the file open, such as a virus scanner, so there this retries for
 * about a second.
 */
export async function moveFile(from: FilePath, to: FilePath): Promise<void> {
  for (let pause = 1; process.platform === 'win32' && pause <= 512; pause *= 2) {
    if (await rename(from, to).then(() => true, ignoreErrorCodes('EPERM', 'EACCES', 'EBUSY'))) return;
    await sleep(pause);
  }
  await rename(from, to);
}
