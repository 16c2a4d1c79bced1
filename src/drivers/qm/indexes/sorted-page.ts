// Finds the first page of a sorted select, by going through the keys of an index in order until there are enough ids.

import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { isGroup, flattenGroup } from '../../../odm/query/conditions.js';
import { parseDictionaryItemForQuery } from '../../../odm/query/items.js';
import type { SelectPlan } from '../../../odm/query/sentence/select-plan.js';
import { keyTestIfValueCanBeKey, type IndexedFile } from './candidates.js';
import type { QmIndex } from './file-indexes.js';
import { readIdsUnderKeys, isIndexComplete, keysAtOnce } from './read-index.js';
import { selectAmong } from './select-among.js';

/** Reads items of the file's dictionary. */
export type ReadItems = (names: readonly string[]) => Promise<(string | undefined)[]>;

/**
 * Returns the index whose order is that of the plan's first sort key, if there is one. Only a right-justified sort is
 * supported.
 */
export async function findSortIndex(
  indexes: readonly QmIndex[],
  { sort }: SelectPlan,
  readItems: ReadItems,
): Promise<QmIndex | undefined> {
  // A multivalued index has another order than a sort: it lists a record under each value, while a sort compares the
  // whole attribute as one text.
  const index = indexes.find(
    (each) => each.attribute === sort?.attribute && each.isRightJustified && !each.isMultivalued,
  );
  if (sort === undefined || index === undefined) return undefined;
  const [sortItem, idItem] = await readItems([sort.item, '@ID']);
  if (sortItem === undefined || idItem === undefined) return undefined;
  const { attribute, isRightJustified } = parseDictionaryItemForQuery(sortItem, unicodeDelimiters);
  return attribute === sort.attribute && isRightJustified ? index : undefined;
}

/**
 * Returns the index's keys in the order of the sort, without those that the filter rules out, or `undefined` unless all
 * keys are plain whole numbers in ascending order. A sort puts empty values beside zero, and the index may lack their
 * records. If such records could match, only the keys that sort before zero are returned, and `isComplete` is false.
 */
async function matchingKeysInSortOrder(
  indexed: IndexedFile,
  index: QmIndex,
  { where, sort }: SelectPlan,
): Promise<{ keys: string[]; isComplete: boolean } | undefined> {
  const tests = flattenGroup(where, 'and').flatMap((part) =>
    !isGroup(part) && part.attribute === index.attribute
      ? (keyTestIfValueCanBeKey(indexed.file, index, part) ?? [])
      : [],
  );
  const mayHold = (key: string): boolean => tests.every((holds) => holds(key));
  const all = (await indexed.keysOf(index)).split('\xfe');
  const isInOrder = all.every(
    (key, at) => /^(?:-?[1-9]\d{0,8}|0?)$/.test(key) && (at === 0 || Number(all[at - 1]) < Number(key)),
  );
  if (!isInOrder) return undefined;

  const direction = sort?.direction ?? 1;
  const mayHaveZero = !index.hasEmptyValues || all.some((key) => Number(key) === 0);
  const stopsAtZero = mayHaveZero && (mayHold('') || mayHold('0'));
  const keys = all.filter((key) => mayHold(key) && (!stopsAtZero || Number(key) * direction < 0));
  return { keys: direction === 1 ? keys : keys.reverse(), isComplete: !stopsAtZero };
}

/**
 * Returns the first `wanted` ids that a sorted sentence selects, and perhaps more, or `undefined` if the index can't
 * give them quickly.
 */
export async function selectFirstIdsBySortIndex(
  indexed: IndexedFile,
  index: QmIndex,
  plan: SelectPlan,
  wanted: number,
): Promise<string[] | undefined> {
  const { file, mostIds } = indexed;
  const ordered = wanted <= mostIds ? await matchingKeysInSortOrder(indexed, index, plan) : undefined;
  if (ordered === undefined) return undefined;
  const { keys, isComplete } = ordered;
  const selected = new Set<string>();
  let examined = 0;
  let next = 0;
  // One key may have thousands of records, so the first step looks up one key, and each later step twice as many.
  for (let step = 1; selected.size < wanted && next < keys.length; step = Math.min(step * 2, keysAtOnce)) {
    const ids = (await readIdsUnderKeys(file, index, keys.slice(next, next + step)))?.flat();
    next += step;
    examined += ids?.length ?? Infinity;
    const found = ids && examined <= mostIds ? await selectAmong(file, plan.sentence, ids) : undefined;
    if (found === undefined) return undefined;
    for (const id of found) selected.add(id);
  }
  const hasEnough = selected.size >= wanted || isComplete;
  return hasEnough && (await isIndexComplete(file, index)) ? [...selected] : undefined;
}
