import { isCount } from '../../../base/values/guards.js';
import type { QmFile } from '../files.js';
import { int32 } from '../packet.js';

/** An index on the stored values of one attribute. */
export interface QmIndex {
  /** Its name, as bytes. */
  readonly name: string;
  /** The number of the indexed attribute. It is fixed when the index is made, even if the dictionary item changes. */
  readonly attribute: number;
  /** A right-justified index treats `7` and `007` as the same key, and likewise `0` and an empty value. */
  readonly isRightJustified: boolean;
  /** Whether each value is a key. Otherwise the whole attribute is a single key, including its value marks. */
  readonly isMultivalued: boolean;
  /** Whether the index includes records whose value is empty. */
  readonly hasEmptyValues: boolean;
}

// Keys of FILEINFO.
const infoKeys = { hasIndexes: 13, recordCount: 1015 };

const fileInfo = async ({ session, name, handle }: QmFile, key: number): Promise<string> =>
  (await session.ask(`examine ${name}`, 'fileInfo', handle + int32(key))).body;

/**
 * Parses what BASIC's `INDICES` says of an index: its dictionary item, with flags in the first attribute. Returns
 * `undefined` for an index that can't be used here: it is computed, not built or disabled, or it ignores case or has a
 * collation of its own.
 */
function parseIndex(name: string, description: string): QmIndex | undefined {
  const attributes = description.split('\xfe');
  const at = (position: number): string => attributes[position - 1] ?? '';
  const [type = '', needsBuild, noNulls, isEnabled, , , collation = '', ignoresCase] = at(1).split('\xfd');
  const isPick = /^[AS]/.test(type);
  const isStored = isPick ? at(8) === '' : type.startsWith('D');
  const isUsable = needsBuild !== '1' && isEnabled === '1' && collation === '' && ignoresCase !== '1';
  if (!isStored || !isUsable || !/^[1-9]\d*$/.test(at(2))) return undefined;
  return {
    name,
    attribute: Number(at(2)),
    isRightJustified: at(isPick ? 9 : 5) === 'R',
    isMultivalued: isPick || at(6) === 'M',
    hasEmptyValues: noNulls !== '1',
  };
}

// QM changes a file's indexes only while nobody has the file open, so the list stays true while this `QmFile` is open.
const knownIndexes = new WeakMap<QmFile, QmIndex[]>();

async function readUsableIndexes(file: QmFile): Promise<QmIndex[]> {
  if (file.isDirectory || (await fileInfo(file, infoKeys.hasIndexes)) !== '1') return [];
  const task = `list the indexes of ${file.name}`;
  const names = (await file.session.ask(task, 'indexNames', file.handle)).body.split('\xfe');
  const indexes: QmIndex[] = [];
  for (const name of names) {
    const index = parseIndex(name, (await file.session.ask(task, 'describeIndex', file.handle + name)).body);
    if (index) indexes.push(index);
  }
  return indexes;
}

export async function usableIndexesOf(file: QmFile): Promise<readonly QmIndex[]> {
  const indexes = knownIndexes.get(file) ?? (await readUsableIndexes(file));
  knownIndexes.set(file, indexes);
  return indexes;
}

/** Returns QM's estimate of the number of records in a file, or 0 if it has none. */
export async function estimateRecordCount(file: QmFile): Promise<number> {
  const count = Number(await fileInfo(file, infoKeys.recordCount));
  return isCount(count) ? count : 0;
}
