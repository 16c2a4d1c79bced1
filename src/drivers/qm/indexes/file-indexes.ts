import { isCount } from '../../../base/values/guards.js';
import type { QmFile } from '../files.js';
import { int32 } from '../packet.js';

/** An index on the stored values of one attribute. */
export interface QmIndex {
  /** Its name, as bytes. */
  readonly name: string;
  /** The attribute that its item had when the index was made, which the dictionary may no longer say. */
  readonly attribute: number;
  /** Such an index takes `7` and `007` for one key, and so too `0` and an empty value. */
  readonly isRightJustified: boolean;
  /** Whether each value is a key. Otherwise the whole attribute is one, marks and all. */
  readonly isMultivalued: boolean;
  /** Whether records with an empty value are in it. */
  readonly hasEmptyValues: boolean;
}

// Keys of FILEINFO.
const infoKeys = { hasIndexes: 13, recordCount: 1015 };

const fileInfo = async ({ session, name, handle }: QmFile, key: number): Promise<string> =>
  (await session.ask(`examine ${name}`, 'fileInfo', handle + int32(key))).body;

/**
 * Reads what BASIC's `INDICES` says of an index: its dictionary item, with flags in the first attribute. Gives `undefined`
 * for one that is computed, is not built, or compares its keys in a way of its own.
 */
export function parseIndex(name: string, description: string): QmIndex | undefined {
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

// QM changes the indexes only of a file that nobody has open, so they can be remembered for as long as it is.
const knownIndexes = new WeakMap<QmFile, QmIndex[]>();

async function readIndexes(file: QmFile): Promise<QmIndex[]> {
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

export async function indexesOf(file: QmFile): Promise<readonly QmIndex[]> {
  const indexes = knownIndexes.get(file) ?? (await readIndexes(file));
  knownIndexes.set(file, indexes);
  return indexes;
}

/** About how many records a file has. */
export async function recordCountOf(file: QmFile): Promise<number> {
  const count = Number(await fileInfo(file, infoKeys.recordCount));
  return isCount(count) ? count : 0;
}
