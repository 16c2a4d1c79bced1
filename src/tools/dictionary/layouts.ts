import { groupBy } from '../../base/values/collections.js';
import type { Equate } from './basic/parse-include.js';

// Splits the equates of a BASIC include into layouts, one for each record that the include describes. An include has no
// syntax for this, and may hold constants too. The only clues are the arrays (`REC` in `TO REC(3)`), the prefixes of
// the names (`CUST` in `CUST.NAME`), and attribute numbers that are used twice. A "bare number" is an equate with no
// array, such as `EQU CUST.NAME TO 1`.

/** The equates of one record. */
interface EquateLayout {
  readonly name: string;
  readonly equates: readonly Equate[];
}

const mostPrefixWords = 4;

/**
 * Returns the first `count` words of a name, in capitals: `prefixOf('eb.cus.name', 2)` is `EB.CUS`. Returns `undefined`
 * if no word would be left after the prefix.
 */
export function prefixOf(name: string, count: number): string | undefined {
  const words = name.toUpperCase().split(/(?<=[._$])(?=[^._$])/, count + 1);
  return words.length > count
    ? words
        .slice(0, count)
        .join('')
        .replace(/[._$]$/, '')
    : undefined;
}

const attributeNumbersOf = (equates: readonly Equate[]): Set<number> =>
  new Set(equates.map(({ attribute }) => attribute));

/** Whether two names differ only in a prefix, as `CUST.NAME` and `A.NAME` do. */
export function differOnlyInPrefix(first: string, second: string): boolean {
  const letters = (name: string): string => name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
  const ending = (name: string): string => letters(name.slice(prefixOf(name, 1)?.length));
  return letters(first).endsWith(ending(second)) || letters(second).endsWith(ending(first));
}

/** Whether `others` name the same attributes as `equates`, with names that differ only in a prefix. */
function areSynonyms(equates: readonly Equate[], others: readonly Equate[]): boolean {
  const byAttribute = groupBy(equates, ({ attribute }) => attribute);
  return (
    byAttribute.size === attributeNumbersOf(others).size &&
    others.every(
      ({ name, attribute }) =>
        differOnlyInPrefix(byAttribute.get(attribute)?.[0].name ?? '\0', name) && byAttribute.has(attribute),
    )
  );
}

/**
 * Returns the layouts in an include. Each array is one layout. A bare number joins an array if that is the only array
 * whose names have the same prefix: `CUST.CITY TO 2` joins `CUST.NAME TO REC(1)`. The remaining bare numbers make
 * layouts of their own.
 */
export function findLayouts(equates: readonly Equate[]): EquateLayout[] {
  const owned = equates.filter(({ owner }) => owner !== undefined);
  const owners = groupBy(owned, ({ name }) => prefixOf(name, 1));
  const soleOwners = new Map(
    Array.from(owners, ([prefix, [{ owner }, ...others]]) => [
      prefix,
      others.every((other) => other.owner?.toUpperCase() === owner?.toUpperCase()) ? owner : undefined,
    ]),
  );
  const ownerOf = ({ name, owner }: Equate): string | undefined => {
    const prefix = prefixOf(name, 1);
    return owner ?? (prefix === undefined ? undefined : soleOwners.get(prefix));
  };
  const groups = groupBy(equates, (equate) => ownerOf(equate)?.toUpperCase());
  const arrays = [...groups].flatMap(([key, group]) =>
    key === undefined ? [] : { name: ownerOf(group[0]) ?? key, equates: group },
  );
  const numbered = splitBareEquatesIntoLayouts(groups.get(undefined) ?? [], 1);
  if (arrays.length === 0) return numbered;
  // In an include that has arrays, bare numbers are often no record. They are constants if they name only one number,
  // or if they lack attribute 1 and don't outnumber the arrays' equates. They are also no second record if they repeat
  // the names of an array, as `POS.NAME TO 1` repeats `CUST.NAME TO REC(1)`.
  const isLayout = ({ equates: group }: EquateLayout): boolean =>
    (attributeNumbersOf(group).has(1) || group.length > owned.length) &&
    attributeNumbersOf(group).size > 1 &&
    !arrays.slice(0, 2).some((array) => areSynonyms(array.equates, group));
  return [...arrays, ...numbered.filter(isLayout)];
}

/** Equates that follow one another, and seem to be of one record. */
interface Run {
  readonly equates: Equate[];
  /** The attribute numbers that the run has used. */
  readonly taken: Set<number>;
  /** Whether the run began with several names that share a prefix. */
  readonly isPrefixed: boolean;
}

/**
 * Whether `group` begins another record, as opposed to adding fields or synonyms to the current run. `group` is all the
 * equates with one prefix, or a single equate whose name has no prefix. `next` is the group after it.
 */
function startsNewRecord({ taken, isPrefixed }: Run, group: readonly Equate[], next: readonly Equate[] = []): boolean {
  const attributes = attributeNumbersOf(group);
  const clashes = [...attributes].filter((attribute) => taken.has(attribute)).length;
  if (taken.size < 2 || clashes === 0) return false;
  if (attributes.size > 1) return isPrefixed || attributes.has(1) || clashes > 1;
  // A single name starts a record only if the numbering starts over: it is 1, and the next name is 2.
  return attributes.has(1) && taken.has(2) && next.length === 1 && next[0]?.attribute === 2;
}

/**
 * Splits bare numbers into layouts. A new layout starts where a new prefix, or a series of names with no prefix, reuses
 * attribute numbers: `BOX.NAME TO 1, BOX.SIZE TO 2, LID.TINT TO 1, LID.COST TO 2` is two layouts. `words` is how many
 * leading words of a name count as its prefix.
 */
function splitBareEquatesIntoLayouts(equates: readonly Equate[], words: number): EquateLayout[] {
  if (equates.length === 0) return [];
  const byPrefix = groupBy(equates, (equate) => prefixOf(equate.name, words) ?? equate);
  const runs: Run[] = [];
  const groups = [...byPrefix.values()];
  for (const [index, group] of groups.entries()) {
    let run = runs.at(-1);
    if (run === undefined || startsNewRecord(run, group, groups[index + 1])) {
      run = { equates: [], taken: new Set(), isPrefixed: group.length > 1 };
      runs.push(run);
    }
    for (const equate of group) {
      run.equates.push(equate);
      run.taken.add(equate.attribute);
    }
  }

  const [first, ...rest] = runs.map((run) => run.equates);
  if (first === undefined || rest.every((run) => areSynonyms(first, run))) {
    // This looks like one record, but a longer prefix may still show several, as `EB.CUS` and `EB.ACC` do within `EB`.
    const main = majorityPrefix(equates, words);
    const inner =
      main === undefined || words === mostPrefixWords
        ? []
        : splitBareEquatesIntoLayouts(byPrefix.get(main) ?? [], words + 1);
    return inner.length > 1 ? inner : [{ name: main ?? equates[0]?.name ?? '', equates }];
  }
  return [first, ...rest].flatMap((run) => {
    const prefixed = [...groupBy(run, ({ name }) => prefixOf(name, words))].flatMap(([name, group]) =>
      name !== undefined && attributeNumbersOf(group).size > 1 ? { name, equates: group } : [],
    );
    const isPrefixed = prefixed.reduce((sum, layout) => sum + layout.equates.length, 0) * 2 > run.length;
    return isPrefixed && prefixed[0]?.equates[0].attribute === Math.min(...attributeNumbersOf(run))
      ? prefixed
      : { name: run[0]?.name ?? '', equates: run };
  });
}

/** Returns the prefix of `words` words that over half of the equates share, if there is one. */
export function majorityPrefix(equates: readonly Equate[], words: number): string | undefined {
  const groups = groupBy(equates, ({ name }) => prefixOf(name, words));
  return [...groups].find(([, group]) => group.length > 1 && group.length * 2 > equates.length)?.[0];
}
