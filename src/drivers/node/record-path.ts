import type { Stats } from 'node:fs';
import { sep } from 'node:path';
import { describeValue } from '../../base/issues/describe-value.js';
import { DataValidationError, refuse } from '../../base/issues/errors.js';
import { recordName } from '../../base/issues/store-errors.js';
import { createIssue } from '../../base/issues/issue.js';
import { fromFileName, toFileName } from '../../files/file-name.js';
import { entryAt, refuseLink, type Folder } from './folder.js';
import { foldName, isEntryName, isMisleading, pathOf, type Path } from '../../files/name-rules.js';
import { isNursery, refuseOtherEntry } from './record-file.js';
import {
  emptyType1Piece,
  isType1Piece,
  longestType1Name,
  type1Length,
  type1Marker,
  type1Pieces,
} from '../../files/type1.js';

export type Naming = Pick<Folder, 'file' | 'charset' | 'names'>;

/** Names that a folder holds for another purpose, and that are no records under any scheme. */
export const isReserved = (name: string): boolean => name === type1Marker || name === '.DS_Store' || isNursery(name);

/** The name of an id's file, before any cutting into folders, or `undefined` if it can have none. */
export function nameOf({ charset, names }: Naming, id: string): string | undefined {
  const name = /[\uf8fc-\uf8ff]/.test(id) ? undefined : charset.encode(names === 'qm' ? toFileName(id) : id);
  return name !== undefined && isEntryName(name) && !isReserved(name) ? name : undefined;
}

function partsOf({ isType1 }: Folder, name: string): string[] {
  return isType1 ? type1Pieces(name) : [name];
}

/** What is at the end of `parts`, if each part before it is a folder. */
async function entryUnder(folder: Folder, parts: readonly string[]): Promise<Stats | undefined> {
  if (!parts.every(isEntryName)) return undefined;
  for (let depth = 1; depth < parts.length; depth++) {
    const path = pathOf(folder.path, parts.slice(0, depth));
    const info = await entryAt(path);
    if (info?.isSymbolicLink()) refuseLink(path);
    if (!info?.isDirectory()) return undefined;
  }
  return entryAt(pathOf(folder.path, parts));
}

/** Every path at which a name may be stored, in the order to try them. */
function placesOf(folder: Folder, name: string): string[][] {
  // A program that knows nothing of type 1 leaves a long name whole.
  const places = [[name]];
  if (!folder.isType1) return places;
  if (name.length > type1Length) places.push(type1Pieces(name));
  // Under plain names, that file is the one that the store writes for an id which ends in `?`.
  if (name.length % type1Length === 0 && folder.names === 'qm') places.push([...type1Pieces(name), emptyType1Piece]);
  return places;
}

async function findName(folder: Folder, name: string): Promise<{ path: Path; info: Stats } | undefined> {
  for (const parts of placesOf(folder, name)) {
    const info = await entryUnder(folder, parts);
    if (info && !(folder.isType1 && isType1Piece(parts.at(-1) ?? '', info)))
      return { path: pathOf(folder.path, parts), info };
  }
  return undefined;
}

/** Where a record is, or `undefined` if there is none. It refuses to say "none" of a record that the other scheme finds. */
export async function findRecord(folder: Folder, id: string): Promise<Path | undefined> {
  const name = nameOf(folder, id);
  const found = name === undefined ? undefined : await findName(folder, name);
  if (found) return found.info.isFile() ? found.path : refuseOtherEntry(found.path);

  const names = folder.names === 'qm' ? 'plain' : 'qm';
  // An id that is itself a name in QM's scheme, such as 1%A2, would find the file of another id.
  const otherName = fromFileName(id) === undefined ? nameOf({ ...folder, names }, id) : undefined;
  const twin = otherName === undefined ? undefined : await findName(folder, otherName);
  if (twin?.info.isFile())
    refuse(
      `${recordName(folder.file, id)} seems to be ${twin.path.toString()}, which is named in another scheme. Give directoryStore the option names: '${names}', or rename that file.`,
    );
  return undefined;
}

/** The parts of the path that a new record gets, below the folder. Throws if the id can't have one. */
export async function placeRecord(folder: Folder, id: string): Promise<string[]> {
  function unusable(cause: string): never {
    throw new DataValidationError([createIssue({ code: 'invalid_id', cause }, ['_id'], undefined, describeValue(id))]);
  }

  const name = nameOf(folder, id) ?? '';
  const parts = partsOf(folder, name);
  if (name === '' || !parts.every(isEntryName))
    unusable(
      "can't be a file name: it is empty, too long or reserved, or holds a mark, a control character or one that the encoding or the file system does not allow",
    );
  if (parts.some(isMisleading))
    unusable("can't be a file name on Windows: it ends in a dot or a space, or names a device");
  if (!folder.isType1) return parts;

  if (name.length > longestType1Name) unusable(`is longer than the ${longestType1Name} bytes that a type 1 file keeps`);
  if (name.length % type1Length === 0)
    unusable(
      `has no certain place in a type 1 file, where a name of ${type1Length} bytes is a folder's. Create it in the database`,
    );
  for (let depth = 1; depth < parts.length; depth++) {
    if ((await entryUnder(folder, parts.slice(0, depth)))?.isDirectory() === false)
      unusable("needs a folder in this type 1 file, whose name is another record's");
  }
  return parts;
}

/** What a record's lock is named after: the same whatever the options, the way to the root, and the spelling of the id. */
export function lockKeyOf(folder: Naming, id: string): string {
  const name = nameOf(folder, id) ?? '';
  const file = Buffer.from(toFileName(folder.file)).toString('latin1');
  return ['', foldName(file), foldName(fromFileName(name) === undefined ? toFileName(name) : name)].join(sep);
}
