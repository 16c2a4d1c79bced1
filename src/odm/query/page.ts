import type { RecordFormat } from '../../base/record/record-format.js';
import { sortComparatorOf } from './order.js';
import type { Query } from './parse-query.js';
import { valuesReaderOf, type ScannedRecord } from './stored-values.js';

/**
 * Collects one page of results: of all the rows that are added, those from index `start` up to `end`. It keeps at most
 * `2 * end` rows in memory.
 */
export interface Page<TRow> {
  readonly add: (row: TRow) => void;
  /** Whether no later row can change the page. */
  readonly isFinal: () => boolean;
  readonly rows: () => TRow[];
}

function createUnsortedPageCollector<TRow>(start: number, end: number): Page<TRow> {
  const kept: TRow[] = [];
  let count = 0;
  return {
    add(row) {
      if (count >= start && count < end) kept.push(row);
      count++;
    },
    isFinal: () => count >= end,
    rows: () => kept,
  };
}

/**
 * Returns an empty page that orders its rows by `sort`. The sort is stable, and a multivalued key is compared value by
 * value.
 */
export function createPageCollector<TRow extends ScannedRecord>(
  sort: Query['sort'],
  format: RecordFormat,
  start: number,
  end: number,
): Page<TRow> {
  if (sort.length === 0) return createUnsortedPageCollector(start, end);
  const criteria = sort.map(({ key, direction }) => ({
    read: valuesReaderOf(key, format),
    compare: sortComparatorOf(key),
    direction,
  }));

  interface Entry {
    readonly row: TRow;
    readonly keys: string[][];
  }

  function compareEntries(a: Entry, b: Entry): number {
    for (const [index, { compare, direction }] of criteria.entries()) {
      const left = a.keys[index] ?? [];
      const right = b.keys[index] ?? [];
      for (let at = 0; at < Math.max(left.length, right.length); at++) {
        const order = compare(left[at] ?? '', right[at] ?? '');
        if (order !== 0) return order * direction;
      }
    }
    return 0;
  }

  let kept: Entry[] = [];
  /**
   * The last of the best `end` rows, as of the latest trimming. A row that does not sort before it is not on the page.
   */
  let last: Entry | undefined;
  return {
    add(row) {
      const entry = { row, keys: criteria.map(({ read }) => read(row)) };
      if (last !== undefined && compareEntries(entry, last) >= 0) return;
      if (kept.push(entry) < 2 * end) return;
      kept = kept.sort(compareEntries).slice(0, end);
      last = kept.at(-1);
    },
    isFinal: () => end === 0,
    rows: () =>
      kept
        .sort(compareEntries)
        .slice(start, end)
        .map(({ row }) => row),
  };
}
