import { groupBy } from '../../../base/values/collections.js';
import type { PairCounter } from '../../audit/parallel.js';
import { listOf } from '../../audit/wording.js';
import { linkGroups } from './linked-groups.js';
import type { Note } from '../notes.js';
import type { Item, StoredItem } from './parse-item.js';
import { extractedBy } from './translations.js';

/** One statement that some attributes go together. */
export interface Link {
  readonly name: string;
  readonly attributes: readonly number[];
}

/** A phrase, with the names in it that are stored items, and those that may stand for an attribute all the same. */
export interface Phrase {
  readonly id: string;
  readonly listed: readonly StoredItem[];
  readonly others: readonly string[];
  /** The first word that belongs to a query, and is no item. */
  readonly keyword: string | undefined;
}

const queryWord =
  /^(["'\\].*|(BY|BREAK)([.-].+)?|(ID|HDR|COL|COL[.-]HDR|DET|COUNT)[.-]SUPP?|COL[.-](HDG|SPCS|SPACES)|DBL[.-]SPC|GRAND[.-]TOTAL|ID[.-]ONLY|NO[.-]?PAGE|WITH|WITHOUT|WHEN|IF|TOTAL|AVG|AVERAGE|PCT|PERCENT|CALC|ENUM|MAX|MIN|HEADING|FOOTING|FMT|CONV|EVAL|AS|LPTR|ONLY|SAMPLE|FIRST|VERT|VERTICALLY)$/i;

export const isQueryWord = (word: string): boolean => queryWord.test(word);

export function readPhrases(items: readonly Item[]): Phrase[] {
  const stored = new Map(items.flatMap((item) => (item.kind === 'stored' ? [[item.id.toUpperCase(), item]] : [])));
  const mapped = new Set(Array.from(stored.values(), ({ attribute }) => attribute));
  // A computed item has no values to move, unless all that it does is read an attribute that no item maps.
  const computed = new Set(
    items.flatMap((item) => {
      if (item.kind !== 'virtual') return [];
      const attribute = extractedBy(item.expression);
      return attribute === undefined || mapped.has(attribute) ? item.id.toUpperCase() : [];
    }),
  ).add('@ID');
  const ids = new Set(items.map(({ id }) => id.toUpperCase()));
  return items
    .filter((item) => item.kind === 'phrase')
    .map(({ id, names }) => ({
      id,
      listed: names.flatMap((name) => stored.get(name.toUpperCase()) ?? []),
      others: names.filter((name) => !stored.has(name.toUpperCase()) && !computed.has(name.toUpperCase())),
      keyword: names.find((name) => !ids.has(name.toUpperCase()) && isQueryWord(name)),
    }));
}

export function noteUnstored({ id, others }: Phrase, notes: Note[]): void {
  if (others.length === 0) return;
  notes.push(
    `${id}: no stored item is named ${listOf(others)}, which its phrase lists. If that stands for an attribute, make it a column, or its values won't move with the rows.`,
  );
}

const attributesOf = ({ listed }: Phrase): number[] => [...new Set(listed.map(({ attribute }) => attribute))];

/** A phrase that no item names may be a report's list of columns, so it is an association only if nothing speaks against it. */
export function unnamedLinks(
  phrases: readonly Phrase[],
  declared: readonly Link[],
  sample: PairCounter | undefined,
  notes: Note[],
): Link[] {
  function keep(given: readonly Phrase[], objection: (phrase: Phrase) => string | undefined): Phrase[] {
    return given.filter((phrase) => {
      const reason = objection(phrase);
      if (reason !== undefined) notes.push(`Skipped ${phrase.id}: no item names it as its association, and ${reason}.`);
      return reason === undefined;
    });
  }
  const joinsDeclared = 'it would join associations that the dictionary keeps apart';
  const groups = declared.map(({ attributes }) => attributes);
  const declaredRootOf = linkGroups(groups);
  const roots = new Set(groups.flat().map(declaredRootOf));

  const candidates = phrases.filter(({ listed }) => {
    const multivalued = listed.filter(({ depth = 0 }) => depth > 0);
    return (
      (multivalued.length === listed.length ? listed : multivalued.filter((item) => item.association === undefined))
        .length > 1
    );
  });
  const plausible = keep(candidates, (phrase) => {
    if (phrase.listed.some(({ depth = 0 }) => depth === 0)) return 'it does not list multivalued fields only';
    if (phrase.keyword !== undefined) return `${phrase.keyword} makes it part of a query`;
    if (
      new Set(
        attributesOf(phrase)
          .map(declaredRootOf)
          .filter((root) => roots.has(root)),
      ).size > 1
    )
      return joinsDeclared;
    return sample && findContradiction(phrase, sample, declaredRootOf);
  });
  // Several phrases may do together what none does alone.
  const rootOf = linkGroups([...groups, ...plausible.map(attributesOf)]);
  const joined = groupBy(roots, rootOf);
  const used = keep(plausible, (phrase) =>
    (joined.get(rootOf(attributesOf(phrase)[0] ?? 0))?.length ?? 0) > 1
      ? `with other phrases ${joinsDeclared}`
      : undefined,
  );
  return used.map((phrase) => {
    notes.push(
      `${phrase.id}: taken as an association of ${listOf(phrase.listed.map(({ id }) => id))}, although no item names it. If it is only a report's columns, make them separate arrays.`,
    );
    noteUnstored(phrase, notes);
    return { name: phrase.id.toUpperCase(), attributes: attributesOf(phrase) };
  });
}

/** An empty attribute contradicts nothing, since a column may be optional. */
function findContradiction(
  { listed }: Phrase,
  sample: PairCounter,
  rootOf: (attribute: number) => number,
): string | undefined {
  const distinct = Array.from(groupBy(listed, ({ attribute }) => attribute).values(), ([item]) => item);
  for (const [index, first] of distinct.entries()) {
    for (const second of distinct.slice(index + 1)) {
      if (rootOf(first.attribute) === rootOf(second.attribute)) continue;
      const { records, alike } = sample.whereBothFilled(first.attribute, second.attribute);
      if (records >= 10 && alike * 2 <= records)
        return `${first.id} and ${second.id} have different counts of values in ${(records - alike).toLocaleString('en')} records of the sample`;
    }
  }
  return undefined;
}
