import { rulesOf } from '../../query/dialect.js';
import { hidesKeyword, idsHiding, refuseHiddenKeyword } from '../../query/sentence/keywords.js';
import type { RecordStore, StoredRecord } from '../../stores/record-store.js';
import type { passedOn } from '../store-options.js';

/** Refuses a sentence if an item of the file's dictionary hides one of its `keywords`. */
export async function checkKeywords(
  store: RecordStore,
  file: string,
  keywords: readonly string[],
  passed: ReturnType<typeof passedOn>,
): Promise<void> {
  if (!rulesOf(store.dialect).itemsHideKeywords || keywords.length === 0 || file.startsWith('DICT ')) return;
  // A file may have no dictionary. Any other failure will meet the select too.
  const read = (from: string, ids: string[]): Promise<(StoredRecord | null)[]> =>
    store.read(from, ids, ...passed).catch(() => []);

  const ids = keywords.flatMap(idsHiding);
  for (const [index, item] of (await read(`DICT ${file}`, ids)).entries()) {
    const id = ids[index];
    if (item === null || id === undefined || !hidesKeyword(item.record)) continue;
    // A keyword that the VOC has in lower case is found there before the dictionary is tried in upper case.
    const written = id.toLowerCase();
    const [inVoc] = written === id ? [] : await read('VOC', [written]);
    if (!/^K/i.test(inVoc?.record ?? '')) refuseHiddenKeyword(file, id);
  }
}
