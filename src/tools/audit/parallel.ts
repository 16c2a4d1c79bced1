import { countOf } from './wording.js';

/** How two attributes compare, over the records in which either has several values, or several subvalues. */
export interface Pair {
  /** The lower first. */
  readonly attributes: readonly [number, number];
  readonly records: number;
  /** The records in which they have equally many. */
  readonly alike: number;
}

export const runsParallel = (pair: Pair): boolean => pair.records >= 10 && mostlyAgrees(pair);
export const mostlyAgrees = ({ records, alike }: Pair): boolean => alike * 100 >= records * 95;

export function describePair({ records, alike }: Pair, parts: string): string {
  return `as many ${parts} in ${alike.toLocaleString('en')} of the ${countOf(records, 'record')} where either has several`;
}

/** Compares attributes two by two. It keeps counts only. */
export interface PairCounter {
  /** Says that an attribute of this record has several parts. Equal shapes mean equally many. */
  add(attribute: number, shape: number | string): void;
  /** Says that an attribute of this record is filled, with one part. */
  addSingle(attribute: number): void;
  endRecord(): void;
  between(first: number, second: number): Pair;
  /** As `between`, without the records in which `first` is empty. */
  whereFilled(first: number, second: number): Pair;
  /** As `between`, without the records in which either is empty. */
  whereBothFilled(first: number, second: number): Pair;
  /** The pairs that are alike in over half of their records, in attribute order. */
  likelyPairs(): Pair[];
}

/** The work and the memory grow with the square of this. */
const mostAttributes = 1000;
/** Past this attribute, an empty one is not told from one with a single part. */
const lastSingle = 4000;

interface Counted {
  readonly attribute: number;
  readonly index: number;
  records: number;
  shape: number | string;
  /** By the index of an earlier attribute: the records in which both have several, and those in which they are alike. */
  readonly both: Uint32Array;
  readonly alike: Uint32Array;
  /** By attribute: the records in which that has one part, and this has several. */
  readonly singles: Uint32Array;
}

export function createPairCounter(): PairCounter {
  const all = new Map<number, Counted>();
  let present: Counted[] = [];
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

  /** The records in which `first` is empty and `second` has several. */
  function gaps(first: number, second: number): number {
    if (first > lastSingle) return 0;
    return between(first, second).records - (all.get(first)?.records ?? 0) - (all.get(second)?.singles[first] ?? 0);
  }
  const without = (pair: Pair, records: number): Pair => ({ ...pair, records: pair.records - records });

  return {
    between,
    whereFilled: (first, second) => without(between(first, second), gaps(first, second)),
    whereBothFilled: (first, second) => without(between(first, second), gaps(first, second) + gaps(second, first)),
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
