import type { Stats } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { join } from 'node:path';
import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import type { Charset } from '../../base/record/charset.js';
import { isNonEmptyString } from '../../base/values/guards.js';
import { fromFileName, toFileName } from '../../files/file-name.js';
import { isValidFileName, type FilePath } from '../../files/name-rules.js';
import { ignoreErrorCodes } from '../../files/system-error.js';
import { type1Marker } from '../../files/type1.js';

/** The root and the options of one store. */
export interface DirectorySettings {
  readonly root: string;
  readonly charset: Charset;
  readonly names: 'qm' | 'plain';
  /** `undefined` if the option `lineEnd` was not given. */
  readonly lineEnd: '\n' | '\r\n' | undefined;
  /** Emits a process warning. Later warnings with the same `subject`, such as a path, are dropped. */
  readonly warn: (subject: string, message: string) => void;
}

/** The folder of one database file. It need not exist. */
export interface Folder extends DirectorySettings {
  readonly file: string;
  readonly path: string;
  /** Whether this is a UniVerse type 1 file, which stores a record with a long name in nested subfolders. */
  readonly isType1: boolean;
}

/** Returns the status of whatever is at `path`, without following a link, or `undefined` if nothing is there. */
export const lstatIfExists = (path: FilePath): Promise<Stats | undefined> =>
  lstat(path).catch(ignoreErrorCodes('ENOENT'));

export const refuseLink = (path: FilePath): never =>
  refuse(`${path.toString()} is a symbolic link, which could lead outside the root.`);

/** Finds the folder of a database file, without creating it. Refuses a link, and an entry that is not a folder. */
export async function findFolderOfFile(settings: DirectorySettings, file: string): Promise<Folder> {
  if (!isNonEmptyString(file) || /\p{Cc}/u.test(file))
    refuse(`The file name ${describeValue(file)} can't be the name of a folder.`);
  let path = join(settings.root, toFileName(file));
  let info = await lstatIfExists(path);
  if (info === undefined && isSafeAsPlainFolderName(file)) {
    const plain = join(settings.root, file);
    info = await lstatIfExists(plain);
    if (settings.names === 'plain') path = plain;
    else if (info) refuse(`${plain} is not named in QM's scheme. Give directoryStore the option names: 'plain'.`);
  }
  if (info?.isSymbolicLink()) refuseLink(path);
  if (info?.isDirectory() === false) refuse(`${path} is not a folder, so it is not a directory file.`);
  const isType1 = info !== undefined && (await lstatIfExists(join(path, type1Marker))) !== undefined;
  return { ...settings, file, path, isType1 };
}

/**
 * Whether the file's name, without QM's escapes, is safe to use as its folder's name. `A*B` is. `A%AB` is not, since
 * that is the escaped name of the file `A*B`.
 */
function isSafeAsPlainFolderName(file: string): boolean {
  return (
    !file.startsWith('.') && fromFileName(file) === undefined && isValidFileName(Buffer.from(file).toString('latin1'))
  );
}
