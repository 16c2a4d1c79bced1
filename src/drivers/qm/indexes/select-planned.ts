// A select that makes use of a file's indexes. They only ever choose which records the sentence looks at, and the
// sentence then runs as it is. Wherever an index might lack a record that the sentence would select, it is not used.

import type { SelectRequest } from 'mvschema';
import { StoreError } from '../../../base/issues/store-errors.js';
import { planKey, type PlanOption, type SelectPlan } from '../../../odm/query/sentence/select-plan.js';
import type { QmFile } from '../files.js';
import { selectIds, selectFirstIds } from '../lists.js';
import { readRecords } from '../records.js';
import type { Turn } from '../turns.js';
import { findCandidates, type IndexedFile } from './candidates.js';
import { indexesOf, recordCountOf, type QmIndex } from './file-indexes.js';
import { keysOf, type KeyList } from './read-index.js';
import { selectAmong } from './select-among.js';
import { findSortIndex, selectSortedPage, type ReadItems } from './sorted-page.js';

// A named record costs a sentence about ten times what a scanned one does, and from a few thousand on far more.
const idCost = 10;
const fewIds = 100;
const manyIds = 2000;

async function startIndexed(file: QmFile, indexes: readonly QmIndex[]): Promise<IndexedFile> {
  const keys = new Map<QmIndex, KeyList>();
  return {
    file,
    indexes,
    mostIds: Math.min(Math.max((await recordCountOf(file)) / idCost, fewIds), manyIds),
    async keysOf(index) {
      const found = keys.get(index) ?? (await keysOf(file, index));
      keys.set(index, found);
      return found;
    },
  };
}

function itemReader({ open }: Turn, file: QmFile): ReadItems {
  return async (names) => {
    try {
      return (await readRecords(await open(`DICT ${file.name}`), names)).map((item) => item?.record);
    } catch (error) {
      // A file may have no dictionary. Any other failure will meet the select too.
      if (error instanceof StoreError && file.session.isOpen()) return names.map(() => undefined);
      throw error;
    }
  };
}

async function selectByIndexes(
  file: QmFile,
  indexes: readonly QmIndex[],
  sortIndex: QmIndex | undefined,
  plan: SelectPlan,
): Promise<string[] | undefined> {
  const { wanted } = plan;
  const isSortedPage = sortIndex !== undefined && wanted !== undefined;
  const isServedAlready = indexes.some(({ attribute }) => attribute === plan.firstAttribute);
  if (indexes.length === 0 || (isServedAlready && !isSortedPage)) return undefined;
  const indexed = await startIndexed(file, indexes);
  const candidates = await findCandidates(indexed, plan.where);
  if (candidates) return selectAmong(file, plan.sentence, candidates);
  return isSortedPage ? selectSortedPage(indexed, sortIndex, plan, wanted) : undefined;
}

/** The ids that a plan's sentence selects, in its order. If the plan wants only the first few, the rest may be missing. */
async function selectPlanned(turn: Turn, file: QmFile, given: SelectPlan): Promise<string[]> {
  if (file.name.startsWith('DICT ')) return selectIds(file, given.sentence);
  const readItems = itemReader(turn, file);
  const indexes = await indexesOf(file);
  const sortIndex = await findSortIndex(indexes, given, readItems);
  // One page may come from the index and the next from a scan, so both must put ties in the same order.
  const needsTieBreak = sortIndex !== undefined && !given.sentence.endsWith(' @ID');
  const plan = needsTieBreak ? { ...given, sentence: `${given.sentence} by @ID` } : given;
  const ids = await selectByIndexes(file, indexes, sortIndex, plan);
  if (ids) return ids;

  const { sentence, wanted, isSorted } = plan;
  // A directory file may list what can't be read. An item named like the keyword would hide it.
  const mayStopEarly =
    wanted !== undefined &&
    wanted > 0 &&
    !isSorted &&
    !file.isDirectory &&
    (await readItems(['SAMPLE', 'sample'])).every((item) => item === undefined);
  return mayStopEarly ? selectFirstIds(file, sentence, wanted) : selectIds(file, sentence);
}

/** The ids for a request, by its plan if it has one that still describes it. */
export function selectRequested(turn: Turn, file: QmFile, request: SelectRequest & PlanOption): Promise<string[]> {
  const { sentence, skip, limit, [planKey]: plan } = request;
  const isOfFile = `${sentence} `.startsWith(`select ${file.name} `);
  if (plan?.sentence !== sentence || !isOfFile) return selectIds(file, sentence);
  // A store that wraps this one may have asked for another page.
  const isSamePage = plan.wanted === skip + (limit ?? Infinity);
  return selectPlanned(turn, file, isSamePage ? plan : { ...plan, wanted: undefined });
}
