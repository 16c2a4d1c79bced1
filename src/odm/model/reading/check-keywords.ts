import { rulesOf } from '../../query/dialect.js';
import { hidesKeyword, itemIdsHidingKeyword, refuseHiddenKeyword } from '../../query/sentence/keywords.js';
import type { RecordStore, StoredRecord } from '../../stores/record-store.js';
import type { optionsForStore } from '../store-options.js';

/**
 * Throws if the file's dictionary has an item with the name of one of a sentence's `keywords`, such as `BY`. QM would
 * take the word for that item, and give a wrong result with no error.
 */
export async function checkNoItemHidesKeyword(
  store: RecordStore,
  file: string,
  keywords: readonly string[],
  passed: ReturnType<typeof optionsForStore>,
): Promise<void> {
  if (!rulesOf(store.dialect).itemsHideKeywords || keywords.length === 0 || file.startsWith('DICT ')) return;
  // A failed read is ignored, since a file may have no dictionary. Any other cause will make the select itself fail.
  const read = (from: string, ids: string[]): Promise<(StoredRecord | null)[]> =>
    store.read(from, ids, ...passed).catch(() => []);

  const ids = keywords.flatMap(itemIdsHidingKeyword);
  for (const [index, item] of (await read(`DICT ${file}`, ids)).entries()) {
    const id = ids[index];
    if (item === null || id === undefined || !hidesKeyword(item.record)) continue;
    // For the keyword `by`, QM finds a lower-case keyword (a K record) in the VOC before it tries the dictionary's
    // `BY`. In that case the item does no harm.
    const written = id.toLowerCase();
    const [inVoc] = written === id ? [] : await read('VOC', [written]);
    if (!/^K/i.test(inVoc?.record ?? '')) refuseHiddenKeyword(file, id);
  }
}
