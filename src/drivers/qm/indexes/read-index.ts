import { bytesToRecordText } from '../../../base/record/store-text.js';
import type { QmFile } from '../files.js';
import { selectIds } from '../lists.js';
import { int16, results, type Request } from '../packet.js';
import type { QmIndex } from './file-indexes.js';

/**
 * Every key of an index, as one string of bytes with attribute marks between the keys. It is not split, because making
 * an array of 100,000 keys would take longer than QM takes to list them.
 */
export type KeyList = string;

/** Reads every key of an index. The answer `''` may mean no keys or one empty key, and is treated as one empty key. */
export async function keysOf({ session, name, handle }: QmFile, index: QmIndex): Promise<KeyList> {
  return (await session.ask(`read an index of ${name}`, 'indexKeys', handle + index.name)).body;
}

/** Returns the keys of a list that pass `holds`, and the total number of keys in the list. */
export function filterKeys(list: KeyList, holds: (key: string) => boolean): { keys: string[]; total: number } {
  const keys: string[] = [];
  let total = 0;
  for (let start = 0; start <= list.length; total++) {
    const mark = list.indexOf('\xfe', start);
    const end = mark < 0 ? list.length : mark;
    const key = list.slice(start, end);
    if (holds(key)) keys.push(key);
    start = end + 1;
  }
  return { keys, total };
}

/** The most keys to pass to `readIdsUnderKeys` at a time, so that the caller can stop once it has too many ids. */
export const keysAtOnce = 100;

/**
 * The ids under each of some keys that {@link keysOf} listed. Gives `undefined` if a key is not found: either its last
 * record has just gone, or keys such as `-5` beside `A` have put the index out of order.
 */
export async function readIdsUnderKeys(
  file: QmFile,
  index: QmIndex,
  keys: readonly string[],
): Promise<string[][] | undefined> {
  const { session, handle, charset } = file;
  session.send(keys.map((key): Request => ['idsUnderKey', handle + int16(index.name.length) + index.name + key]));
  const answers = await session.receive(keys.length);
  if (answers.some(({ result, body }) => result !== results.done || body === '')) return undefined;
  return answers.map(({ body }) => body.split('\xfe').map((bytes) => bytesToRecordText(bytes, charset)));
}

/**
 * Returns a BASIC expression that is above 0 for a record with a padded value in `attribute`: a value that starts with
 * a space, a plus, `-0` or a needless zero, or is a bare minus.
 */
function paddingDetectorExpression(attribute: number): string {
  // Each value is put between two `~`, and each digit but 0 becomes 1. So `09` becomes `~01~`, found by `~01`.
  const values = `'~':CONVERT(@VM:@SM:@TM:'23456789','~~~11111111',@RECORD<${attribute}>):'~'`;
  const found = ['~ ', '~+', '~00', '~01', '~-0', '~-~'].map((start) => `INDEX(@1,'${start}',1)`);
  return `${values};${found.join('+')}`;
}

const completenessByIndex = new WeakMap<QmIndex, boolean>();

/**
 * Whether an index is sure to have every record whose value is not empty. Building a right-justified index over `9` and
 * `09` silently loses the records with `09`. So the first use of such an index scans the file for padded values. One
 * scan is enough: later writes lose nothing, and the index can't be rebuilt while the file is open.
 */
export async function isIndexComplete(file: QmFile, index: QmIndex): Promise<boolean> {
  if (!index.isRightJustified) return true;
  let verdict = completenessByIndex.get(index);
  if (verdict === undefined) {
    const sentence = `select ${file.name} with eval "${paddingDetectorExpression(index.attribute)}" > "0"`;
    verdict = (await selectIds(file, sentence)).length === 0;
    completenessByIndex.set(index, verdict);
  }
  return verdict;
}
