import { toText } from '../../../base/record/store-text.js';
import type { QmFile } from '../files.js';
import { selectIds } from '../lists.js';
import { int16, results, type Request } from '../packet.js';
import type { QmIndex } from './file-indexes.js';

/** Every key of an index, as bytes, with a field mark between each two. An array of 100,000 would cost more than QM's work. */
export type KeyList = string;

/** An index with no keys answers just as one whose only key is empty, so it is taken for that. */
export async function keysOf({ session, name, handle }: QmFile, index: QmIndex): Promise<KeyList> {
  return (await session.ask(`read an index of ${name}`, 'indexKeys', handle + index.name)).body;
}

/** The keys of a list that pass a test, and how many it has in all. */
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

/** Keys are asked for so many at a time, so that a caller can stop once it has too many ids. */
export const keysAtOnce = 100;

/**
 * The ids under each of some keys that {@link keysOf} listed. Gives `undefined` if a key is not found: either its last
 * record has just gone, or keys such as `-5` beside `A` have put the index out of order.
 */
export async function idsUnder(file: QmFile, index: QmIndex, keys: readonly string[]): Promise<string[][] | undefined> {
  const { session, handle, charset } = file;
  session.send(keys.map((key): Request => ['idsUnderKey', handle + int16(index.name.length) + index.name + key]));
  const answers = await session.receive(keys.length);
  if (answers.some(({ result, body }) => result !== results.done || body === '')) return undefined;
  return answers.map(({ body }) => body.split('\xfe').map((bytes) => toText(bytes, charset)));
}

/** BASIC that is above 0 if a value of an attribute starts with a space, a plus or a needless zero, or is a bare minus. */
function paddedValueExpression(attribute: number): string {
  // Each value goes between two `~`, and each digit but 0 becomes 1.
  const values = `'~':CONVERT(@VM:@SM:@TM:'23456789','~~~11111111',@RECORD<${attribute}>):'~'`;
  const found = ['~ ', '~+', '~00', '~01', '~-0', '~-~'].map((start) => `INDEX(@1,'${start}',1)`);
  return `${values};${found.join('+')}`;
}

const wholeIndexes = new WeakMap<QmIndex, boolean>();

/**
 * Whether an index is sure to have every record whose value is not empty. Building a right-justified one over `9` and
 * `09` loses the records with `09`, and leaves no trace. So the first use of such an index scans for padded values.
 * Later writes lose nothing, and it can't be built again while the file is open, so once is enough.
 */
export async function isWhole(file: QmFile, index: QmIndex): Promise<boolean> {
  if (!index.isRightJustified) return true;
  let verdict = wholeIndexes.get(index);
  if (verdict === undefined) {
    const sentence = `select ${file.name} with eval "${paddedValueExpression(index.attribute)}" > "0"`;
    verdict = (await selectIds(file, sentence)).length === 0;
    wholeIndexes.set(index, verdict);
  }
  return verdict;
}
