import { createHash, randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { chmod, chown, mkdir, open, realpath, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import { foldsNames, type Path } from '../../files/name-rules.js';
import { hasCode, ignoring } from '../../files/system-error.js';

/** A record's file as it was when it was read. */
export interface RecordFile {
  readonly path: Path;
  readonly content: Buffer;
  readonly version: string;
  readonly info: Stats;
}

const mayNotChown = ['EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP'];
const nurseryPrefix = '.mvschema-';

export const hash = (content: Uint8Array | string): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 32);

export const refuseOtherEntry = (path: Path): never =>
  refuse(`${path.toString()} is not a record but a link, a folder or a device.`);

/** Whether this is the name of what `createFile` puts in a folder for a moment. */
export const isNursery = (name: string): boolean => name.startsWith(nurseryPrefix);

/** The caller has seen that `path` is a plain file, since Windows ignores `O_NOFOLLOW`. It may have changed since. */
export async function readFile(path: Path): Promise<RecordFile | undefined> {
  const handle = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK).catch(
    (error: unknown) => {
      if (hasCode(error, 'ELOOP')) refuseOtherEntry(path);
      if (!hasCode(error, 'ENOENT')) throw error;
    },
  );
  if (!handle) return undefined;
  try {
    const info = await handle.stat();
    if (!info.isFile()) refuseOtherEntry(path);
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
 * Makes an empty file at `path` with the group and the default ACL that `folder` passes on. Node can't copy an ACL, so
 * it is inherited through a subfolder, which is no record, and which leaves `folder` before it holds anything.
 */
async function inheritFrom(folder: string, path: string): Promise<void> {
  const inside = join(folder, nurseryPrefix + randomUUID());
  const outside = `${path}.nursery`;
  async function createAt(place: string): Promise<void> {
    await writeFile(place, '', { flag: 'wx' });
    await moveFile(place, path);
  }

  try {
    await mkdir(inside);
    await moveFile(inside, outside);
    await createAt(join(outside, 'record')).catch((error: unknown) => {
      // A default ACL may keep even its owner out of a subfolder, and a chmod could cost that its setgid bit.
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
export async function createFile(path: string, content: Buffer, folder: string): Promise<void> {
  await inheritFrom(folder, path);
  const handle = await open(path, 'r+');
  try {
    await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** A replaced record must stay open to the database's users. Only root may hand a file to another owner. */
export async function copyAccess({ mode, uid, gid }: Stats, path: string): Promise<void> {
  await chown(path, uid, gid).catch(() => chown(path, -1, gid).catch(ignoring(...mayNotChown)));
  await chmod(path, mode);
}

/** The path as the file system spells it, so that saving `abc` does not rename the record `ABC`. */
export const ownSpelling = async (path: Path): Promise<Path> => (foldsNames() ? realpath(path) : path);

/** Windows refuses to rename a file that anyone has open, a reader or a virus scanner too. This waits a second for them. */
export async function moveFile(from: Path, to: Path): Promise<void> {
  for (let pause = 1; process.platform === 'win32' && pause <= 512; pause *= 2) {
    if (await rename(from, to).then(() => true, ignoring('EPERM', 'EACCES', 'EBUSY'))) return;
    await sleep(pause);
  }
  await rename(from, to);
}
