import type { Layout } from '../../definition/compile-definition.js';
import { checkOptionNames } from '../../base/issues/check-options.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { neverHolds, splitIdList, type Condition } from '../query/conditions.js';
import { sortOrderOf } from '../query/order.js';
import { pageOf } from '../query/page.js';
import { parseQuery } from '../query/parse-query.js';
import { settle } from '../query/precision.js';
import { predicateOf } from '../query/scan.js';
import { toSentence } from '../query/sentence.js';
import { textFormat } from '../../base/record/record-format.js';
import type { RecordStore, SelectResult, StoreOptions, StoredRecord } from '../stores/record-store.js';
import { isCount } from '../../base/values/guards.js';
import { passedOn, storeOptionNames } from './store-options.js';

export interface Selection {
  readonly filter: unknown;
  readonly options: StoreOptions & {
    readonly sort?: unknown;
    readonly projection?: readonly string[] | undefined;
    readonly skip?: number | null | undefined;
    readonly limit?: number | null | undefined;
  };
  /** Without this, a scan may stop at the end of the page, and `count` falls short. */
  readonly needsCount: boolean;
}

function countOf(name: string, value: number | null | undefined): number | undefined {
  if (value === null || value === undefined) return undefined;
  if (isCount(value)) return value;
  return refuse(`Option '${name}' must be a whole number from 0 (found ${describeValue(value)}).`);
}

/** The only ids that a filter can select, in order, if it lists them and a store can be asked for them. */
function idsToRead(where: Condition, anyMark: RegExp): string[] | undefined {
  const list = splitIdList(where)?.ids ?? [];
  const ids = list.map(({ value }) => String(value ?? ''));
  // An adapter may take an empty id for "all", or split one at a mark.
  if (list[0] === undefined || ids.some((id) => id === '' || anyMark.test(id))) return undefined;
  return ids.sort(sortOrderOf({ ...list[0].key, justify: 'right' }));
}

/** Runs a query in the database if the store can, and otherwise over a scan. */
export async function selectRecords(
  store: RecordStore,
  file: string,
  layout: Layout | undefined,
  { filter, options, needsCount }: Selection,
): Promise<SelectResult> {
  checkOptionNames(options, ['sort', 'skip', 'limit', 'projection', ...storeOptionNames]);
  const [skip = 0, limit] = [countOf('skip', options.skip), countOf('limit', options.limit)];
  const query = parseQuery(layout, filter, options.sort);
  const passed = passedOn(options);

  if (store.select) {
    const { text, selectsNothing } = toSentence(file, query, store);
    if (selectsNothing) return { count: 0, records: [] };
    return store.select({ file, sentence: text, skip, limit }, ...passed);
  }
  if (!store.scan) refuse('This store has neither select nor scan, so it can only find records by id.');

  const format = textFormat(store.delimiters);
  const where = settle(query.where);
  const holds = predicateOf(where, format);
  const page = pageOf<StoredRecord>(query.sort, format, skip, skip + (limit ?? Infinity));
  if (neverHolds(where)) return { count: 0, records: [] };

  const ids = idsToRead(where, format.anyMark);
  let count = 0;
  for await (const stored of ids ? await store.read(file, ids, ...passed) : store.scan(file, ...passed)) {
    options.signal?.throwIfAborted();
    if (stored === null || !holds(stored)) continue;
    count++;
    page.add(stored);
    if (!needsCount && page.isFinal()) break;
  }
  return { count, records: page.rows() };
}
