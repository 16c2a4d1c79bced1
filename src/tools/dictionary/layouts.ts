import { groupBy } from '../../base/values/collections.js';
import type { Equate } from './basic/parse-include.js';

// One include may lay out several records, among constants. Nothing marks them but their arrays and prefixes,
// and the fact that two of them use the same numbers.

/** The equates of one record. */
export interface Layout {
  readonly name: string;
  readonly equates: readonly Equate[];
}

const mostWords = 4;

/** The first `count` words of a name in capitals, if it has more. */
export function prefixOf(name: string, count: number): string | undefined {
  const words = name.toUpperCase().split(/(?<=[._$])(?=[^._$])/, count + 1);
  return words.length > count
    ? words
        .slice(0, count)
        .join('')
        .replace(/[._$]$/, '')
    : undefined;
}

const attributesOf = (equates: readonly Equate[]): Set<number> => new Set(equates.map(({ attribute }) => attribute));

/** Whether two names differ only in a prefix, as `CUST.NAME` and `A.NAME` do. */
export function endAlike(first: string, second: string): boolean {
  const letters = (name: string): string => name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
  const ending = (name: string): string => letters(name.slice(prefixOf(name, 1)?.length));
  return letters(first).endsWith(ending(second)) || letters(second).endsWith(ending(first));
}

/** Whether `others` only give other names to all the attributes of `equates`. */
function areSynonyms(equates: readonly Equate[], others: readonly Equate[]): boolean {
  const byAttribute = groupBy(equates, ({ attribute }) => attribute);
  return (
    byAttribute.size === attributesOf(others).size &&
    others.every(
      ({ name, attribute }) =>
        endAlike(byAttribute.get(attribute)?.[0].name ?? '\0', name) && byAttribute.has(attribute),
    )
  );
}

/** Each array is a layout. Bare numbers belong to the array whose prefix they have, or else make layouts of their own. */
export function findLayouts(equates: readonly Equate[]): Layout[] {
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
  const numbered = splitNumbered(groups.get(undefined) ?? [], 1);
  if (arrays.length === 0) return numbered;
  // Beside an array, a few bare numbers are constants, and a full set of the same names are its positions.
  const isLayout = ({ equates: group }: Layout): boolean =>
    (attributesOf(group).has(1) || group.length > owned.length) &&
    attributesOf(group).size > 1 &&
    !arrays.slice(0, 2).some((array) => areSynonyms(array.equates, group));
  return [...arrays, ...numbered.filter(isLayout)];
}

/** Equates that follow one another, and seem to be of one record. */
interface Run {
  readonly equates: Equate[];
  readonly taken: Set<number>;
  readonly isPrefixed: boolean;
}

/** Whether the names of one prefix, or a lone name, begin another record, as opposed to being synonyms. */
function startsAgain({ taken, isPrefixed }: Run, group: readonly Equate[], next: readonly Equate[] = []): boolean {
  const attributes = attributesOf(group);
  const clashes = [...attributes].filter((attribute) => taken.has(attribute)).length;
  if (taken.size < 2 || clashes === 0) return false;
  if (attributes.size > 1) return isPrefixed || attributes.has(1) || clashes > 1;
  return attributes.has(1) && taken.has(2) && next.length === 1 && next[0]?.attribute === 2;
}

/** Parts bare numbers where a new prefix, or a run of names without one, uses numbers that are taken. */
function splitNumbered(equates: readonly Equate[], words: number): Layout[] {
  if (equates.length === 0) return [];
  const byPrefix = groupBy(equates, (equate) => prefixOf(equate.name, words) ?? equate);
  const runs: Run[] = [];
  const groups = [...byPrefix.values()];
  for (const [index, group] of groups.entries()) {
    let run = runs.at(-1);
    if (run === undefined || startsAgain(run, group, groups[index + 1]))
      runs.push((run = { equates: [], taken: new Set(), isPrefixed: group.length > 1 }));
    for (const equate of group) {
      run.equates.push(equate);
      run.taken.add(equate.attribute);
    }
  }

  const [first, ...rest] = runs.map((run) => run.equates);
  if (first === undefined || rest.every((run) => areSynonyms(first, run))) {
    const main = mainPrefix(equates, words);
    const inner = main === undefined || words === mostWords ? [] : splitNumbered(byPrefix.get(main) ?? [], words + 1);
    return inner.length > 1 ? inner : [{ name: main ?? equates[0]?.name ?? '', equates }];
  }
  return [first, ...rest].flatMap((run) => {
    const prefixed = [...groupBy(run, ({ name }) => prefixOf(name, words))].flatMap(([name, group]) =>
      name !== undefined && attributesOf(group).size > 1 ? { name, equates: group } : [],
    );
    const isPrefixed = prefixed.reduce((sum, layout) => sum + layout.equates.length, 0) * 2 > run.length;
    return isPrefixed && prefixed[0]?.equates[0].attribute === Math.min(...attributesOf(run))
      ? prefixed
      : { name: run[0]?.name ?? '', equates: run };
  });
}

/** The prefix that over half of some equates have. */
export function mainPrefix(equates: readonly Equate[], words: number): string | undefined {
  const groups = groupBy(equates, ({ name }) => prefixOf(name, words));
  return [...groups].find(([, group]) => group.length > 1 && group.length * 2 > equates.length)?.[0];
}
