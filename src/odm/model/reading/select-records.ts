// Runs the queries of `find`, `count` and `iterate`. A store with `select` is sent a sentence in the database's query
// language. With any other store, the file is scanned and each record is tested here.

import { checkOptionNames } from '../../../base/issues/check-options.js';
import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { StoreError } from '../../../base/issues/store-errors.js';
import { textFormat } from '../../../base/record/record-format.js';
import { batchesOf } from '../../../base/values/collections.js';
import { isCount } from '../../../base/values/guards.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import {
  neverHolds,
  splitIdList,
  keyTestsOf,
  isElemMatch,
  allOf,
  mapLeaves,
  always,
  type Condition,
} from '../../query/conditions.js';
import { rulesOf } from '../../query/dialect.js';
import { conversionKeyword, parseDictionaryItemForQuery } from '../../query/items.js';
import { sortComparatorOf } from '../../query/order.js';
import { createPageCollector } from '../../query/page.js';
import { parseQuery, type Test, type Query } from '../../query/parse-query.js';
import { simplifyFilter } from '../../query/precision.js';
import { isTextRange } from '../../query/rows.js';
import { predicateOf } from '../../query/scan.js';
import { planOptionFor, type PlanOption } from '../../query/sentence/select-plan.js';
import { toSentence, type Sentence } from '../../query/sentence/sentence.js';
import { remainderPredicateOf } from '../../query/remainder.js';
import type { RecordStore, SelectResult, StoreOptions, StoredRecord } from '../../stores/record-store.js';
import { checkNoItemHidesKeyword } from './check-keywords.js';
import type { ModelFile } from '../model-file.js';
import { optionsForStore, storeOptionNames } from '../store-options.js';

export interface Selection {
  readonly filter: unknown;
  readonly options: StoreOptions & {
    readonly sort?: unknown;
    readonly projection?: readonly string[] | undefined;
    readonly skip?: number | null | undefined;
    readonly limit?: number | null | undefined;
  };
  /** Whether `count` must be the total. If not, a scan may stop once the page is full, and `count` is then too low. */
  readonly needsCount: boolean;
}

type SelectingStore = RecordStore & Required<Pick<RecordStore, 'select'>>;

export const canSelect = (store: RecordStore): store is SelectingStore => typeof store.select === 'function';

/** Records that may match a filter, and the test, `holds`, that says which of them do. */
interface Candidates {
  readonly records: AsyncIterable<StoredRecord> | Iterable<StoredRecord | null>;
  readonly holds: (stored: StoredRecord) => boolean;
}

/** Checks the option `skip` or `limit`. Returns its value, or `undefined` if it was not given. */
function checkSkipOrLimit(name: string, value: number | null | undefined): number | undefined {
  if (value === null || value === undefined) return undefined;
  if (isCount(value)) return value;
  return refuse(`Option '${name}' must be a whole number from 0 (found ${describeValue(value)}).`);
}

/**
 * For a filter such as `{ _id: { $in: ['2', '1'] } }`, returns the sorted ids, so that those records can be read in
 * place of a scan. Returns `undefined` if the whole file has to be scanned.
 */
function idsToRead(where: Condition<Test>, anyMark: RegExp): string[] | undefined {
  const list = splitIdList(where)?.ids ?? [];
  const ids = list.map(({ value }) => String(value ?? ''));
  // A store may take an empty id to mean all records, or split an id at a mark.
  if (list[0] === undefined || ids.some((id) => id === '' || anyMark.test(id))) return undefined;
  return ids.sort(sortComparatorOf({ ...list[0].key, justify: 'right' }));
}

/** The `signal` and `context` of a call, to spread as the last argument of a store's method. */
type Passed = ReturnType<typeof optionsForStore>;

const readBatchSize = 200;
// A database selects the whole file again for each page, so pages are large.
const pageSize = 2000;

/**
 * Builds the sentence that the store is sent for a query. Throws if a dictionary item hides a keyword of the sentence.
 */
export async function buildCheckedSentence(
  store: RecordStore,
  file: string,
  query: Query,
  passed: Passed,
): Promise<Sentence> {
  const sentence = await buildSentenceUsingDictionary(store, file, query, passed);
  if (!sentence.selectsNothing) await checkNoItemHidesKeyword(store, file, sentence.keywords, passed);
  return sentence;
}

/**
 * Builds the sentence for a query. If the dialect has `EVAL`, the sentence can depend on how the filter's dictionary
 * items are defined, so this reads those items and builds the sentence again.
 */
async function buildSentenceUsingDictionary(
  store: RecordStore,
  file: string,
  query: Query,
  passed: Passed,
): Promise<Sentence> {
  const sentence = toSentence(file, query, store);
  const named = keyTestsOf(query.where).map(({ key }) => key.dictionary);
  if (!rulesOf(store.dialect).hasEval || sentence.selectsNothing || named.length === 0 || file.startsWith('DICT '))
    return sentence;
  const ids = [...new Set([...named, conversionKeyword])];
  // A failed read is ignored, since a file may have no dictionary. Any other cause will make the select itself fail.
  const found = await store.read(`DICT ${file}`, ids, ...passed).catch(() => []);
  const items = found.flatMap((item) =>
    item ? [[item._id, parseDictionaryItemForQuery(item.record, store.delimiters)] as const] : [],
  );
  return toSentence(file, query, store, new Map(items));
}

/**
 * Lists what a sentence selects, page by page. `versions` maps each id to its `__v`, in the sentence's order. `records`
 * is there only if the first page held every record with its text. Throws if the selection changes between pages, since
 * a record might then be missed.
 */
export async function selectIdsAndVersions(
  store: SelectingStore,
  file: string,
  sentence: string,
  passed: Passed,
  plan: PlanOption = {},
): Promise<{ versions: Map<string, string>; records?: readonly StoredRecord[] }> {
  const versions = new Map<string, string>();
  let total: number | undefined;
  do {
    const skip = versions.size;
    const { count, records } = await store.select(
      { file, sentence, skip, limit: pageSize, idsOnly: true, ...plan },
      ...passed,
    );
    for (const { _id, __v } of records) versions.set(_id, __v);
    total ??= count;
    if (count !== total || versions.size !== skip + records.length || (records.length === 0 && skip < count))
      throw new StoreError(
        `What a query selects from ${file} changed while it was listed, so a record might be missed. Try again.`,
      );
    if (records.length >= count && records.every(({ record }) => record !== '')) return { versions, records };
  } while (versions.size < total);
  return { versions };
}

/**
 * Yields the records that match a query. It lists all the ids before it yields the first record, so the caller may
 * change the file meanwhile. Conditions that the sentence could not express are tested here.
 */
async function* readSelected(
  store: SelectingStore,
  file: string,
  query: Query,
  sentence: Sentence,
  passed: Passed,
): AsyncGenerator<StoredRecord> {
  const { text, remainder: unsaid } = sentence;
  const format = textFormat(store.delimiters);
  const holds = await remainderPredicateOf(allOf(...unsaid), format, async (part) => {
    const sentence = await buildCheckedSentence(store, file, { where: allOf(part), sort: [] }, passed);
    if (sentence.selectsNothing) return new Set();
    return sentence.remainder.length > 0
      ? undefined
      : (await selectIdsAndVersions(store, file, sentence.text, passed)).versions;
  });
  // A record whose version has changed since the select is tested against the filter again. A test that only the
  // database can decide, such as one of a virtual item or a range of text, is assumed to be still true.
  const stillHolds = predicateOf(
    mapLeaves<Test, Test>(simplifyFilter(query.where), (test) =>
      !isElemMatch(test) && (test.key.source !== 'record' || isTextRange(test)) ? always : test,
    ),
    format,
  );

  const { versions, records } = await selectIdsAndVersions(
    store,
    file,
    text,
    passed,
    planOptionFor(store, query, sentence),
  );
  if (records) {
    yield* records.filter(holds);
    return;
  }
  for (const ids of batchesOf([...versions.keys()], readBatchSize)) {
    for (const stored of await store.read(file, ids, ...passed))
      if (stored && holds(stored) && (stored.__v === versions.get(stored._id) || stillHolds(stored))) yield stored;
  }
}

/**
 * For a store without `select`: returns the records to test, and the test. The records are those whose ids the filter
 * lists, or else the whole file.
 */
async function scanCandidates(store: RecordStore, file: string, query: Query, passed: Passed): Promise<Candidates> {
  if (!store.scan) refuse('This store has neither select nor scan, so it can only find records by id.');
  const format = textFormat(store.delimiters);
  const where = simplifyFilter(query.where);
  const holds = predicateOf(where, format);
  if (neverHolds(where)) return { records: [], holds };
  const ids = idsToRead(where, format.anyMark);
  return { records: ids ? await store.read(file, ids, ...passed) : store.scan(file, ...passed), holds };
}

/**
 * Returns one page of the records that match a filter, and their count. The database runs the query if the store has
 * `select`. Otherwise the file is scanned.
 */
export async function selectRecords(
  store: RecordStore,
  file: string,
  layout: CompiledSchema | undefined,
  { filter, options, needsCount }: Selection,
): Promise<SelectResult> {
  checkOptionNames(options, ['sort', 'skip', 'limit', 'projection', ...storeOptionNames]);
  const skip = checkSkipOrLimit('skip', options.skip) ?? 0;
  const limit = checkSkipOrLimit('limit', options.limit);
  const query = parseQuery(layout, filter, options.sort);
  const passed = optionsForStore(options);
  const sort = canSelect(store) ? [] : query.sort;
  const page = createPageCollector<StoredRecord>(sort, textFormat(store.delimiters), skip, skip + (limit ?? Infinity));

  let candidates: Candidates;
  if (canSelect(store)) {
    const sentence = await buildCheckedSentence(store, file, query, passed);
    if (sentence.selectsNothing) return { count: 0, records: [] };
    if (sentence.remainder.length === 0) {
      const wanted = needsCount || limit === undefined ? undefined : skip + limit;
      return store.select(
        { file, sentence: sentence.text, skip, limit, ...planOptionFor(store, query, sentence, wanted) },
        ...passed,
      );
    }
    candidates = { records: readSelected(store, file, query, sentence, passed), holds: () => true };
  } else candidates = await scanCandidates(store, file, query, passed);

  let count = 0;
  for await (const stored of candidates.records) {
    options.signal?.throwIfAborted();
    if (stored === null || !candidates.holds(stored)) continue;
    count++;
    page.add(stored);
    if (!needsCount && page.isFinal()) break;
  }
  return { count, records: page.rows() };
}

/**
 * Yields the records that match a filter, for `iterate`. Each comes once, even if the caller writes to the file
 * meanwhile.
 */
export async function* streamRecords(
  { store, file, layout }: ModelFile,
  filter: unknown,
  options: Selection['options'],
): AsyncGenerator<StoredRecord> {
  const query = parseQuery(layout, filter, options.sort);
  const passed = optionsForStore(options);
  if (canSelect(store)) {
    const sentence = await buildCheckedSentence(store, file, query, passed);
    if (!sentence.selectsNothing) yield* readSelected(store, file, query, sentence, passed);
  } else if (query.sort.length > 0) {
    yield* (await selectRecords(store, file, layout, { filter, options, needsCount: false })).records;
  } else {
    const { records, holds } = await scanCandidates(store, file, query, passed);
    // A scan may return a record a second time if the caller has saved that record.
    const given = new Set<string>();
    for await (const stored of records) {
      options.signal?.throwIfAborted();
      if (stored === null || !holds(stored) || given.has(stored._id)) continue;
      given.add(stored._id);
      yield stored;
    }
  }
}
