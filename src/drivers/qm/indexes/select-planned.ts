// Runs a select with the help of the file's indexes. A model sends a plan beside its query sentence, which gives the
// same filter and sort as data. The indexes only narrow down which records the sentence looks at, and the sentence
// still decides the result. An index is not used if it might lack a record that the sentence would select.

import type { SelectRequest } from 'mvschema';
import { StoreError } from '../../../base/issues/store-errors.js';
import { planKey, type PlanOption, type SelectPlan } from '../../../odm/query/sentence/select-plan.js';
import type { QmFile } from '../files.js';
import { selectIds, selectFirstIds } from '../lists.js';
import { readRecords } from '../records.js';
import type { Turn } from '../turns.js';
import { findCandidateIds, type IndexedFile } from './candidates.js';
import { usableIndexesOf, estimateRecordCount, type QmIndex } from './file-indexes.js';
import { keysOf, type KeyList } from './read-index.js';
import { selectAmong } from './select-among.js';
import { findSortIndex, selectFirstIdsBySortIndex, type ReadItems } from './sorted-page.js';

// Naming a record in a sentence costs about ten times as much as scanning it, and far more beyond a few thousand ids.
// So a sentence names at most a tenth of the file's records, a limit that is kept between `fewIds` and `manyIds`.
const idCost = 10;
const fewIds = 100;
const manyIds = 2000;

async function toIndexedFile(file: QmFile, indexes: readonly QmIndex[]): Promise<IndexedFile> {
  const keys = new Map<QmIndex, KeyList>();
  return {
    file,
    indexes,
    mostIds: Math.min(Math.max((await estimateRecordCount(file)) / idCost, fewIds), manyIds),
    async keysOf(index) {
      const found = keys.get(index) ?? (await keysOf(file, index));
      keys.set(index, found);
      return found;
    },
  };
}

function dictionaryItemReader({ open }: Turn, file: QmFile): ReadItems {
  return async (names) => {
    try {
      return (await readRecords(await open(`DICT ${file.name}`), names)).map((item) => item?.record);
    } catch (error) {
      // A file may have no dictionary, so its items count as missing. If the cause is something else, the select that
      // follows fails too, and reports it.
      if (error instanceof StoreError && file.session.isOpen()) return names.map(() => undefined);
      throw error;
    }
  };
}

/**
 * Returns the selected ids, or `undefined` if the indexes are no help and the sentence must run over the whole file.
 */
async function selectByIndexes(
  file: QmFile,
  indexes: readonly QmIndex[],
  sortIndex: QmIndex | undefined,
  plan: SelectPlan,
): Promise<string[] | undefined> {
  const { wanted } = plan;
  const isSortedPage = sortIndex !== undefined && wanted !== undefined;
  const qmUsesIndexItself = indexes.some(({ attribute }) => attribute === plan.firstAttribute);
  if (indexes.length === 0 || (qmUsesIndexItself && !isSortedPage)) return undefined;
  const indexed = await toIndexedFile(file, indexes);
  const candidates = await findCandidateIds(indexed, plan.where);
  if (candidates) return selectAmong(file, plan.sentence, candidates);
  return isSortedPage ? selectFirstIdsBySortIndex(indexed, sortIndex, plan, wanted) : undefined;
}

/**
 * Returns the ids that a plan's sentence selects, in order. If the plan has `wanted`, ids after that many may be
 * missing.
 */
async function selectIdsByPlan(turn: Turn, file: QmFile, given: SelectPlan): Promise<string[]> {
  if (file.name.startsWith('DICT ')) return selectIds(file, given.sentence);
  const readItems = dictionaryItemReader(turn, file);
  const indexes = await usableIndexesOf(file);
  const sortIndex = await findSortIndex(indexes, given, readItems);
  // One page may come from the index and the next from a scan, so both must put ties in the same order.
  const needsTieBreak = sortIndex !== undefined && !given.sentence.endsWith(' @ID');
  const plan = needsTieBreak ? { ...given, sentence: `${given.sentence} by @ID` } : given;
  const ids = await selectByIndexes(file, indexes, sortIndex, plan);
  if (ids) return ids;

  const { sentence, wanted, isSorted } = plan;
  // Stopping early uses the keyword SAMPLE, which a dictionary item named SAMPLE would override. A directory file is
  // never sampled, since it may list ids that can't be read, and the page would come up short.
  const mayStopEarly =
    wanted !== undefined &&
    wanted > 0 &&
    !isSorted &&
    !file.isDirectory &&
    (await readItems(['SAMPLE', 'sample'])).every((item) => item === undefined);
  return mayStopEarly ? selectFirstIds(file, sentence, wanted) : selectIds(file, sentence);
}

/**
 * Returns the ids that a request selects. Its plan is used only if the plan is still for the request's sentence and
 * file, which a store that wraps this one may have changed.
 */
export function selectIdsForRequest(turn: Turn, file: QmFile, request: SelectRequest & PlanOption): Promise<string[]> {
  const { sentence, skip, limit, [planKey]: plan } = request;
  const isOfFile = `${sentence} `.startsWith(`select ${file.name} `);
  if (plan?.sentence !== sentence || !isOfFile) return selectIds(file, sentence);
  // A wrapping store may also have changed `skip` or `limit`. The plan's count of wanted ids is then dropped.
  const isSamePage = plan.wanted === skip + (limit ?? Infinity);
  return selectIdsByPlan(turn, file, isSamePage ? plan : { ...plan, wanted: undefined });
}
