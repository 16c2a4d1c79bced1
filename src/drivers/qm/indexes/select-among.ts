import { byteLength } from '../../../odm/query/sentence/limits.js';
import { dialects } from '../../../odm/query/dialect.js';
import type { QmFile } from '../files.js';
import { selectIds } from '../lists.js';

/** What can't stand between double quotes in a sentence, or would be more than an id there: `F1` names an attribute. */
const unquotable = /["^[\]\p{Cc}\p{Cs}\u2028\u2029\uf8fb-\uf8ff]|<<|^[Ff]\d+$/u;

/**
 * Runs a sentence over some records alone, by naming them after the file. The database still decides which of them it
 * selects, and in what order. Gives `undefined` if the ids can't be put in a sentence.
 */
export async function selectAmong(
  file: QmFile,
  sentence: string,
  ids: readonly string[],
): Promise<string[] | undefined> {
  // With no id, the sentence would be over the whole file.
  if (ids.length === 0) return [];
  const start = `select ${file.name}`;
  const narrowed = `${start} "${ids.join('" "')}"${sentence.slice(start.length)}`;
  const isTooLong = byteLength(narrowed) > (dialects.qm.limits?.maxSentenceLength ?? Infinity);
  return isTooLong || ids.some((id) => unquotable.test(id)) ? undefined : selectIds(file, narrowed);
}
