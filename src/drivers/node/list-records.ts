import type { Dirent, Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { refuse } from '../../base/issues/errors.js';
import { recordName } from '../../base/issues/store-errors.js';
import { compareText } from '../../base/values/collections.js';
import { fromFileName } from '../../files/file-name.js';
import { entryAt, type Folder } from './folder.js';
import { pathOf, type Path } from '../../files/name-rules.js';
import { isReserved, nameOf } from './record-path.js';
import { ignoring } from '../../files/system-error.js';
import { endsWithEmptyPiece, isType1Piece, joinType1Pieces, type1Marker } from '../../files/type1.js';

interface Listed {
  readonly id: string;
  readonly name: string;
  readonly path: Path;
}

/** Every record of a folder, in the order of their names. All names are checked first, so that no page of a query hides one. */
export async function listRecords(folder: Folder): Promise<Listed[]> {
  const records = new Map<string, Listed>();

  async function visit(parents: readonly string[]): Promise<void> {
    for (const [part, info] of await entriesOf(folder, parents)) {
      const parts = [...parents, part];
      const name = folder.names === 'qm' ? joinType1Pieces(parts) : parts.join('');
      const path = pathOf(folder.path, parts);
      if (isReserved(name)) continue;
      if (folder.isType1 && isType1Piece(part, info)) await visit(parts);
      else if (!info.isFile()) passOver(folder, path, isType1Piece(part, info));
      else if (folder.names === 'qm' && name.startsWith('.')) passOverHidden(folder, path);
      else {
        add({ id: idOf(folder, name, path), name, path });
        if (folder.names === 'plain' && endsWithEmptyPiece(parts)) warnOfEmptyPiece(folder, path);
      }
    }
  }

  function add(record: Listed): void {
    const twin = records.get(record.id)?.path.toString();
    if (twin !== undefined)
      refuse(`${recordName(folder.file, record.id)} is both ${twin} and ${record.path.toString()}. Remove one.`);
    records.set(record.id, record);
  }

  await visit([]);
  return [...records.values()].sort((a, b) => compareText(a.name, b.name));
}

async function entriesOf(folder: Folder, parents: readonly string[]): Promise<[string, Dirent | Stats][]> {
  const path = pathOf(folder.path, parents);
  // Where a file system gives no types, Node looks each up itself, and fails as a whole if it can't find one.
  const typed = await readdir(path, { encoding: 'latin1', withFileTypes: true }).catch(() => undefined);
  if (typed) return typed.map((entry) => [entry.name, entry]);

  const entries: [string, Stats][] = [];
  for (const name of (await readdir(path, 'latin1').catch(ignoring('ENOENT'))) ?? []) {
    const info = await entryAt(pathOf(folder.path, [...parents, name]));
    if (info) entries.push([name, info]);
  }
  return entries;
}

function idOf(folder: Folder, name: string, path: Path): string {
  const fail = (cause: string): never =>
    refuse(`A scan would miss ${path.toString()}, whose name ${cause}, or move that file out of the folder.`);
  const text = folder.charset.decode(name) ?? fail("is not UTF-8. Give directoryStore the option 'encoding'");
  if (nameOf({ ...folder, names: 'plain' }, text) !== name) fail("can't be an id. Rename it");
  if (folder.names === 'plain') return text;
  return fromFileName(text) ?? fail("is not in QM's scheme. Give directoryStore the option names: 'plain'");
}

function passOver(folder: Folder, path: Path, mayBeType1: boolean): void {
  if (mayBeType1)
    refuse(
      `A scan would miss what is in ${path.toString()}, which looks like part of a type 1 file. If it is, restore the file ${type1Marker} beside it. If not, move it out of the folder.`,
    );
  folder.warn(path.toString(), `A scan passed over ${path.toString()}, which is a link, a folder or a device.`);
}

/** The store writes `THISISAVERYLON?` where UniVerse writes `THISISAVERYLON`, and nothing on disk says which did. */
function warnOfEmptyPiece(folder: Folder, path: Path): void {
  folder.warn(
    path.toString(),
    `A scan gave ${path.toString()} an id that ends in "?", as names: 'plain' asks. If UniVerse wrote it, its id there has no "?".`,
  );
}

function passOverHidden(folder: Folder, path: Path): void {
  folder.warn(
    path.toString(),
    `A scan passed over the hidden file ${path.toString()}. If it is a record, give directoryStore the option names: 'plain'.`,
  );
}
