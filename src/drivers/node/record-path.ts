// Maps a record's id to its path. A store has one of two naming schemes, by its option `names`: `'qm'` escapes
// punctuation, so that the id `1*2` is the file `1%A2`, and `'plain'` uses the id as it is. A UniVerse type 1 file also
// cuts a long name into subfolders, so a path is handled as a list of `parts`.

import type { Stats } from 'node:fs';
import { sep } from 'node:path';
import { describeValue } from '../../base/issues/describe-value.js';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { describeRecordInFile } from '../../base/issues/store-errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { fromFileName, toFileName } from '../../files/file-name.js';
import { lstatIfExists, refuseLink, type Folder } from './folder.js';
import {
  foldCaseAndUnicode,
  isValidFileName,
  isReservedOnWindows,
  joinPath,
  type FilePath,
} from '../../files/name-rules.js';
import { isTemporaryFolderName, refuseNonFile } from './record-file.js';
import {
  emptyType1Piece,
  isType1Subfolder,
  longestType1Name,
  type1Length,
  type1Marker,
  type1Pieces,
} from '../../files/type1.js';

export type Naming = Pick<Folder, 'file' | 'charset' | 'names'>;

/** Whether a name is that of a marker or a temporary entry, and so is never a record under either naming scheme. */
export const isReservedFileName = (name: string): boolean =>
  name === type1Marker || name === '.DS_Store' || isTemporaryFolderName(name);

/**
 * Returns the name of an id's file, as bytes and not yet cut into type 1 subfolders, or `undefined` if no file can have
 * this id.
 */
export function recordFileNameOf({ charset, names }: Naming, id: string): string | undefined {
  const name = /[\uf8fc-\uf8ff]/.test(id) ? undefined : charset.encode(names === 'qm' ? toFileName(id) : id);
  return name !== undefined && isValidFileName(name) && !isReservedFileName(name) ? name : undefined;
}

function pathPartsOf({ isType1 }: Folder, name: string): string[] {
  return isType1 ? type1Pieces(name) : [name];
}

/**
 * Returns the status of the entry at the path `parts`, or `undefined` if it or one of its parent folders is missing.
 * Refuses a parent that is a link.
 */
async function lstatUnderFolder(folder: Folder, parts: readonly string[]): Promise<Stats | undefined> {
  if (!parts.every(isValidFileName)) return undefined;
  for (let depth = 1; depth < parts.length; depth++) {
    const path = joinPath(folder.path, parts.slice(0, depth));
    const info = await lstatIfExists(path);
    if (info?.isSymbolicLink()) refuseLink(path);
    if (!info?.isDirectory()) return undefined;
  }
  return lstatIfExists(joinPath(folder.path, parts));
}

/** Every path at which a name may be stored, in the order to try them. */
function possiblePathsOf(folder: Folder, name: string): string[][] {
  // The uncut name comes first even in a type 1 file, where a program that is unaware of type 1 may have stored it.
  const places = [[name]];
  if (!folder.isType1) return places;
  if (name.length > type1Length) places.push(type1Pieces(name));
  // UniVerse stores a name that exactly fills its last subfolder as `THISISAVERYLON/?`. Under plain names that path is
  // not tried, because there it belongs to the id `THISISAVERYLON?`.
  if (name.length % type1Length === 0 && folder.names === 'qm') places.push([...type1Pieces(name), emptyType1Piece]);
  return places;
}

async function findEntryByFileName(folder: Folder, name: string): Promise<{ path: FilePath; info: Stats } | undefined> {
  for (const parts of possiblePathsOf(folder, name)) {
    const info = await lstatUnderFolder(folder, parts);
    if (info && !(folder.isType1 && isType1Subfolder(parts.at(-1) ?? '', info)))
      return { path: joinPath(folder.path, parts), info };
  }
  return undefined;
}

/**
 * Returns the path of a record, or `undefined` if there is none. If the record exists only under the other naming
 * scheme, this throws, since the option `names` is probably wrong.
 */
export async function findRecordPath(folder: Folder, id: string): Promise<FilePath | undefined> {
  const name = recordFileNameOf(folder, id);
  const found = name === undefined ? undefined : await findEntryByFileName(folder, name);
  if (found) return found.info.isFile() ? found.path : refuseNonFile(found.path);

  const names = folder.names === 'qm' ? 'plain' : 'qm';
  // An id that is itself a name in QM's scheme, such as 1%A2, would find the file of another id.
  const otherName = fromFileName(id) === undefined ? recordFileNameOf({ ...folder, names }, id) : undefined;
  const inOtherScheme = otherName === undefined ? undefined : await findEntryByFileName(folder, otherName);
  if (inOtherScheme?.info.isFile())
    refuse(
      `${describeRecordInFile(folder.file, id)} seems to be ${inOtherScheme.path.toString()}, which is named in another scheme. Give directoryStore the option names: '${names}', or rename that file.`,
    );
  return undefined;
}

/** Returns the parts of the path for a new record, relative to the folder. Throws if the id can't be a file name. */
export async function newRecordPathParts(folder: Folder, id: string): Promise<string[]> {
  function unusable(cause: string): never {
    throw new DataValidationError([createIssue({ code: 'invalid_id', cause }, ['_id'], undefined, describeValue(id))]);
  }

  const name = recordFileNameOf(folder, id) ?? '';
  const parts = pathPartsOf(folder, name);
  if (name === '' || !parts.every(isValidFileName))
    unusable(
      "can't be a file name: it is empty, too long or reserved, or holds a mark, a control character or one that the encoding or the file system does not allow",
    );
  if (parts.some(isReservedOnWindows))
    unusable("can't be a file name on Windows: it ends in a dot or a space, or names a device");
  if (!folder.isType1) return parts;

  if (name.length > longestType1Name) unusable(`is longer than the ${longestType1Name} bytes that a type 1 file keeps`);
  if (name.length % type1Length === 0)
    unusable(
      `has no certain place in a type 1 file, where a name of ${type1Length} bytes is a folder's. Create it in the database`,
    );
  for (let depth = 1; depth < parts.length; depth++) {
    if ((await lstatUnderFolder(folder, parts.slice(0, depth)))?.isDirectory() === false)
      unusable("needs a folder in this type 1 file, whose name is another record's");
  }
  return parts;
}

/**
 * Returns the text that a record's lock is named after. All writers of a record must get the same text, so it does not
 * depend on the naming scheme, on the path of the root, or on the case of the id.
 */
export function lockKeyOf(folder: Naming, id: string): string {
  const name = recordFileNameOf(folder, id) ?? '';
  const file = Buffer.from(toFileName(folder.file)).toString('latin1');
  return [
    '',
    foldCaseAndUnicode(file),
    foldCaseAndUnicode(fromFileName(name) === undefined ? toFileName(name) : name),
  ].join(sep);
}
