import { byteLength } from '../../../odm/query/sentence/limits.js';
import { dialects } from '../../../odm/query/dialect.js';
import type { QmFile } from '../files.js';
import { selectIds } from '../lists.js';

/**
 * Matches an id that can't be put in a sentence: it has a character that is special even in double quotes, or QM would
 * read it as something else, as it reads `F1` as an attribute.
 */
const unquotable = /["^[\]\p{Cc}\p{Cs}\u2028\u2029\uf8fb-\uf8ff]|<<|^[Ff]\d+$/u;

/**
 * Runs a sentence over the records `ids` alone, by naming them after the file: `select ORDERS "1" "2" with …`. The
 * database still decides which of them it selects, and in what order. Returns `undefined` if the ids can't be put in a
 * sentence.
 */
export async function selectAmong(
  file: QmFile,
  sentence: string,
  ids: readonly string[],
): Promise<string[] | undefined> {
  // A sentence that names no ids would select from the whole file.
  if (ids.length === 0) return [];
  const start = `select ${file.name}`;
  const narrowed = `${start} "${ids.join('" "')}"${sentence.slice(start.length)}`;
  const isTooLong = byteLength(narrowed) > (dialects.qm.limits?.maxSentenceLength ?? Infinity);
  return isTooLong || ids.some((id) => unquotable.test(id)) ? undefined : selectIds(file, narrowed);
}
