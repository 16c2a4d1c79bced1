import type { MarkedItem } from '../../audit/marked-item.js';
import { messageOf } from '../../../base/issues/describe-value.js';
import { parseQuery } from '../../../odm/query/parse-query.js';
import { toSentence } from '../../../odm/query/sentence/sentence.js';
import type { RecordStore, StoredRecord } from '../../../odm/stores/record-store.js';
import { CommandError, type Terminal } from '../terminal.js';

const batchSize = 500;
// The database selects and sorts the whole file again for each page, so pages are large.
const pageSize = 5000;

export const dataFileOf = (name: string): string => name.replace(/^DICT /, '');
export const dictionaryNameOf = (name: string): string => `DICT ${dataFileOf(name)}`;

/** Reads a whole file of a store, a batch at a time. */
export async function* readStoreFile(
  store: RecordStore,
  file: string,
  terminal: Terminal,
): AsyncGenerator<MarkedItem[]> {
  const { delimiters } = store;
  let batch: MarkedItem[] = [];
  try {
    for await (const { _id, record } of store.scan ? store.scan(file) : selectAll(store, file, terminal)) {
      if (typeof _id !== 'string' || typeof record !== 'string')
        throw new Error('It gave something other than { _id, record } with two strings.');
      batch.push({ _id, record, delimiters });
      if (batch.length < batchSize) continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    throw new CommandError(`The store could not read ${file}: ${messageOf(error)}`);
  }
  yield batch;
}

/**
 * Reads every record through `select`, a page at a time, for a store that has no `scan`. The select is sorted by id,
 * since an unsorted one may have another order for each page.
 */
async function* selectAll(store: RecordStore, file: string, terminal: Terminal): AsyncGenerator<StoredRecord> {
  const { text: sentence } = toSentence(file, parseQuery(undefined, {}, [['_id', 1]]), store);
  const counts = new Set<number>();
  let firstId: string | undefined;
  let skip = 0;
  // The real count comes with the first page.
  let count = 1;
  while (skip < count) {
    const page = await store.select?.({ file, sentence, skip, limit: pageSize });
    if (page === undefined || !Number.isInteger(page.count)) throw new Error('Its select gave no count.');
    const [first] = page.records;
    if (first === undefined && skip < page.count)
      throw new Error(`Its select counts ${page.count} records, but gave only ${skip}.`);
    if (first !== undefined && first._id === firstId) throw new Error('Its select gave the same page twice.');
    yield* page.records;
    skip += page.records.length;
    count = page.count;
    firstId = first?._id;
    counts.add(count);
  }
  if (counts.size > 1)
    terminal.warn(`note: ${file} changed while it was read, so a record may have been missed or read twice.`);
}
