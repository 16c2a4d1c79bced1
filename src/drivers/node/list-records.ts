import type { Dirent, Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { refuse } from '../../base/issues/errors.js';
import { describeRecordInFile } from '../../base/issues/store-errors.js';
import { compareText } from '../../base/values/collections.js';
import { fromFileName } from '../../files/file-name.js';
import { lstatIfExists, type Folder } from './folder.js';
import { joinPath, type FilePath } from '../../files/name-rules.js';
import { isReservedFileName, recordFileNameOf } from './record-path.js';
import { ignoreErrorCodes } from '../../files/system-error.js';
import { endsWithEmptyPiece, isType1Subfolder, joinType1Pieces, type1Marker } from '../../files/type1.js';

interface Listed {
  readonly id: string;
  readonly name: string;
  readonly path: FilePath;
}

/**
 * Lists every record of a folder, in the order of their file names. Every name is checked before any record is
 * returned, so a bad name is reported even to a query that stops after its first page.
 */
export async function listRecordIdsAndPaths(folder: Folder): Promise<Listed[]> {
  const records = new Map<string, Listed>();

  async function visit(parents: readonly string[]): Promise<void> {
    for (const [part, info] of await readFolderEntries(folder, parents)) {
      const parts = [...parents, part];
      const name = folder.names === 'qm' ? joinType1Pieces(parts) : parts.join('');
      const path = joinPath(folder.path, parts);
      if (isReservedFileName(name)) continue;
      if (folder.isType1 && isType1Subfolder(part, info)) await visit(parts);
      else if (!info.isFile()) warnOrRefuseNonFile(folder, path, isType1Subfolder(part, info));
      else if (folder.names === 'qm' && name.startsWith('.')) warnOfHiddenFile(folder, path);
      else {
        add({ id: idOfFileName(folder, name, path), name, path });
        if (folder.names === 'plain' && endsWithEmptyPiece(parts)) warnOfAmbiguousType1Path(folder, path);
      }
    }
  }

  function add(record: Listed): void {
    const earlierPath = records.get(record.id)?.path.toString();
    if (earlierPath !== undefined)
      refuse(
        `${describeRecordInFile(folder.file, record.id)} is both ${earlierPath} and ${record.path.toString()}. Remove one.`,
      );
    records.set(record.id, record);
  }

  await visit([]);
  return [...records.values()].sort((a, b) => compareText(a.name, b.name));
}

async function readFolderEntries(folder: Folder, parents: readonly string[]): Promise<[string, Dirent | Stats][]> {
  const path = joinPath(folder.path, parents);
  // Some file systems list names without their types. Node then looks up each entry itself, and fails the whole listing
  // if one can't be found. In that case the loop below does the look-ups, and skips missing entries.
  const typed = await readdir(path, { encoding: 'latin1', withFileTypes: true }).catch(() => undefined);
  if (typed) return typed.map((entry) => [entry.name, entry]);

  const entries: [string, Stats][] = [];
  for (const name of (await readdir(path, 'latin1').catch(ignoreErrorCodes('ENOENT'))) ?? []) {
    const info = await lstatIfExists(joinPath(folder.path, [...parents, name]));
    if (info) entries.push([name, info]);
  }
  return entries;
}

/** Returns the id that a file's name stands for. Refuses a name that no id has under the store's options. */
function idOfFileName(folder: Folder, name: string, path: FilePath): string {
  const fail = (cause: string): never =>
    refuse(`A scan would miss ${path.toString()}, whose name ${cause}, or move that file out of the folder.`);
  const text = folder.charset.decode(name) ?? fail("is not UTF-8. Give directoryStore the option 'encoding'");
  if (recordFileNameOf({ ...folder, names: 'plain' }, text) !== name) fail("can't be an id. Rename it");
  if (folder.names === 'plain') return text;
  return fromFileName(text) ?? fail("is not in QM's scheme. Give directoryStore the option names: 'plain'");
}

/** Warns of an entry that is not a plain file, or refuses it if it may be a type 1 subfolder that holds records. */
function warnOrRefuseNonFile(folder: Folder, path: FilePath, mayBeType1: boolean): void {
  if (mayBeType1)
    refuse(
      `A scan would miss what is in ${path.toString()}, which looks like part of a type 1 file. If it is, restore the file ${type1Marker} beside it. If not, move it out of the folder.`,
    );
  folder.warn(path.toString(), `A scan passed over ${path.toString()}, which is a link, a folder or a device.`);
}

/**
 * Warns of a type 1 path such as `THISISAVERYLON/?`, which is ambiguous. With plain names this store writes it for the
 * id `THISISAVERYLON?`, but UniVerse writes it for the id `THISISAVERYLON`.
 */
function warnOfAmbiguousType1Path(folder: Folder, path: FilePath): void {
  folder.warn(
    path.toString(),
    `A scan gave ${path.toString()} an id that ends in "?", as names: 'plain' asks. If UniVerse wrote it, its id there has no "?".`,
  );
}

function warnOfHiddenFile(folder: Folder, path: FilePath): void {
  folder.warn(
    path.toString(),
    `A scan passed over the hidden file ${path.toString()}. If it is a record, give directoryStore the option names: 'plain'.`,
  );
}
