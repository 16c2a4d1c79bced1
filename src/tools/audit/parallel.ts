import { describeCount } from './wording.js';

// Finds attributes that run parallel: those that have equally many values (or subvalues) in nearly every record, as the
// columns of an association do. A "part" here is a value or a subvalue, whichever is being counted.

/** How two attributes compare, over the records in which either has several values, or several subvalues. */
export interface Pair {
  /** The two attribute numbers, the lower first. */
  readonly attributes: readonly [number, number];
  readonly records: number;
  /** How many of `records` have equally many parts in both attributes. */
  readonly alike: number;
}

/** Whether two attributes have equally many parts in at least 95% of at least 10 records. */
export const runsParallel = (pair: Pair): boolean => pair.records >= 10 && countsNearlyAlwaysMatch(pair);
export const countsNearlyAlwaysMatch = ({ records, alike }: Pair): boolean => alike * 100 >= records * 95;

export function describeMatchingCounts({ records, alike }: Pair, parts: string): string {
  return `as many ${parts} in ${alike.toLocaleString('en')} of the ${describeCount(records, 'record')} where either has several`;
}

/** Compares every pair of attributes, one record at a time. It keeps only counts, and no records. */
export interface PairCounter {
  /**
   * Notes that an attribute of the current record has several parts. Two attributes have equally many if their `shape`s
   * are equal: a count for values, or a list of counts such as `'2,1,3'` for subvalues.
   */
  add(attribute: number, shape: number | string): void;
  /** Notes that an attribute of the current record is filled, and has just one part. */
  addSingle(attribute: number): void;
  /** Counts what was noted for the current record, and starts the next. */
  endRecord(): void;
  /** Returns how two attributes compare in the records so far. */
  between(first: number, second: number): Pair;
  /** As `between`, without the records in which `first` is empty. */
  whereFilled(first: number, second: number): Pair;
  /** As `between`, without the records in which either is empty. */
  whereBothFilled(first: number, second: number): Pair;
  /** The pairs that are alike in over half of their records, in attribute order. */
  likelyPairs(): Pair[];
}

/** The most attributes that are compared. Time and memory grow with the square of this number. */
const mostAttributes = 1000;
/**
 * `addSingle` ignores attributes above this number, so `whereFilled` can't leave out the records where they are empty.
 */
const lastSingle = 4000;

/** The counts for one attribute that has had several parts in some record. */
interface AttributeCounts {
  readonly attribute: number;
  /** How many other attributes were being counted before this one was first seen. */
  readonly index: number;
  records: number;
  shape: number | string;
  /** By the `index` of an earlier attribute: the records in which both attributes have several parts. */
  readonly both: Uint32Array;
  /** By the `index` of an earlier attribute: the records in which both have several parts, and equally many. */
  readonly alike: Uint32Array;
  /** By attribute number: the records in which that attribute has one part, and this one has several. */
  readonly singles: Uint32Array;
}

export function createParallelCounter(): PairCounter {
  const all = new Map<number, AttributeCounts>();
  let present: AttributeCounts[] = [];
  const singles = new Uint16Array(lastSingle);
  let singleCount = 0;

  function between(first: number, second: number): Pair {
    const one = all.get(first);
    const other = all.get(second);
    const [earlier, later] = (one?.index ?? 0) < (other?.index ?? 0) ? [one, other] : [other, one];
    const shared = (counts: 'both' | 'alike'): number => (earlier && later?.[counts][earlier.index]) ?? 0;
    return {
      attributes: [Math.min(first, second), Math.max(first, second)],
      records: (one?.records ?? 0) + (other?.records ?? 0) - shared('both'),
      alike: shared('alike'),
    };
  }

  /** Counts the records in which `first` is empty and `second` has several parts. */
  function countGaps(first: number, second: number): number {
    if (first > lastSingle) return 0;
    return between(first, second).records - (all.get(first)?.records ?? 0) - (all.get(second)?.singles[first] ?? 0);
  }
  const withoutRecords = (pair: Pair, records: number): Pair => ({ ...pair, records: pair.records - records });

  return {
    between,
    whereFilled: (first, second) => withoutRecords(between(first, second), countGaps(first, second)),
    whereBothFilled: (first, second) =>
      withoutRecords(between(first, second), countGaps(first, second) + countGaps(second, first)),
    addSingle(attribute) {
      if (attribute <= lastSingle) singles[singleCount++] = attribute;
    },
    add(attribute, shape) {
      let counted = all.get(attribute);
      if (counted === undefined) {
        const index = all.size;
        if (index === mostAttributes) return;
        counted = {
          attribute,
          index,
          records: 0,
          shape,
          both: new Uint32Array(index),
          alike: new Uint32Array(index),
          singles: new Uint32Array(lastSingle + 1),
        };
        all.set(attribute, counted);
      }
      counted.records++;
      counted.shape = shape;
      present.push(counted);
    },
    endRecord() {
      const count = singleCount;
      singleCount = 0;
      if (present.length === 0) return;
      for (const { index: own, shape, both, alike, singles: beside } of present) {
        for (let at = 0; at < count; at++) {
          const attribute = singles[at] ?? 0;
          beside[attribute] = (beside[attribute] ?? 0) + 1;
        }
        for (const other of present) {
          const { index } = other;
          if (index >= own) continue;
          both[index] = (both[index] ?? 0) + 1;
          if (other.shape === shape) alike[index] = (alike[index] ?? 0) + 1;
        }
      }
      present = [];
    },
    likelyPairs() {
      const attributes = [...all.keys()].sort((a, b) => a - b);
      return attributes.flatMap((first, index) =>
        attributes
          .slice(index + 1)
          .map((second) => between(first, second))
          .filter(({ records, alike }) => alike * 2 > records),
      );
    },
  };
}
