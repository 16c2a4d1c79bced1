// Reads a dictionary's phrases (PH items), and decides which of them are associations.

import { groupBy } from '../../../base/values/collections.js';
import type { PairCounter } from '../../audit/parallel.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { createGroupRootFinder } from './linked-groups.js';
import type { Note } from '../notes.js';
import type { Item, StoredItem } from './parse-item.js';
import { extractedAttribute } from './translations.js';

/** Attributes that one item or phrase says are associated, with the name of that association. */
export interface Link {
  readonly name: string;
  readonly attributes: readonly number[];
}

/** A PH item, with its words sorted by what they name. */
export interface Phrase {
  readonly id: string;
  /** The stored items that the phrase lists. */
  readonly listed: readonly StoredItem[];
  /**
   * The words that name no stored item and yet may stand for an attribute: unknown names, and computed items that only
   * read an attribute which no item maps.
   */
  readonly others: readonly string[];
  /** The first word of the phrase that is a query keyword, such as `BY`, and not the id of an item. */
  readonly keyword: string | undefined;
}

const queryWord =
  /^(["'\\].*|(BY|BREAK)([.-].+)?|(ID|HDR|COL|COL[.-]HDR|DET|COUNT)[.-]SUPP?|COL[.-](HDG|SPCS|SPACES)|DBL[.-]SPC|GRAND[.-]TOTAL|ID[.-]ONLY|NO[.-]?PAGE|WITH|WITHOUT|WHEN|IF|TOTAL|AVG|AVERAGE|PCT|PERCENT|CALC|ENUM|MAX|MIN|HEADING|FOOTING|FMT|CONV|EVAL|AS|LPTR|ONLY|SAMPLE|FIRST|VERT|VERTICALLY)$/i;

export const isQueryWord = (word: string): boolean => queryWord.test(word);

export function readPhrases(items: readonly Item[]): Phrase[] {
  const stored = new Map(items.flatMap((item) => (item.kind === 'stored' ? [[item.id.toUpperCase(), item]] : [])));
  const mapped = new Set(Array.from(stored.values(), ({ attribute }) => attribute));
  // Computed items store nothing, so a phrase may list them without harm. The exception is an item such as `@RECORD<7>`
  // when no stored item maps attribute 7: the schema would then miss a column of the association.
  const computed = new Set(
    items.flatMap((item) => {
      if (item.kind !== 'virtual') return [];
      const attribute = extractedAttribute(item.expression);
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

/** Adds a note if a phrase lists names that may stand for attributes which the schema will not have. */
export function noteUnknownNames({ id, others }: Phrase, notes: Note[]): void {
  if (others.length === 0) return;
  notes.push(
    `${id}: no stored item is named ${joinAndTruncate(others)}, which its phrase lists. If that stands for an attribute, make it a column, or its values won't move with the rows.`,
  );
}

const listedAttributes = ({ listed }: Phrase): number[] => [...new Set(listed.map(({ attribute }) => attribute))];

/**
 * Returns a link for each phrase that seems to be an association although no item names it as one. Such a phrase may be
 * only the column list of a report. So it is skipped if it lists a single-valued field, has a query keyword, would
 * merge two of the `declared` associations, or is contradicted by the sample.
 */
export function linksFromUndeclaredPhrases(
  phrases: readonly Phrase[],
  declared: readonly Link[],
  sample: PairCounter | undefined,
  notes: Note[],
): Link[] {
  /** Returns the phrases for which `objection` finds no reason, and adds a note for each of the others. */
  function dropWithNote(given: readonly Phrase[], objection: (phrase: Phrase) => string | undefined): Phrase[] {
    return given.filter((phrase) => {
      const reason = objection(phrase);
      if (reason !== undefined) notes.push(`Skipped ${phrase.id}: no item names it as its association, and ${reason}.`);
      return reason === undefined;
    });
  }
  const joinsDeclared = 'it would join associations that the dictionary keeps apart';
  const groups = declared.map(({ attributes }) => attributes);
  const declaredRootOf = createGroupRootFinder(groups);
  const roots = new Set(groups.flat().map(declaredRootOf));

  const candidates = phrases.filter(({ listed }) => {
    const multivalued = listed.filter(({ depth = 0 }) => depth > 0);
    if (multivalued.length === listed.length) return listed.length > 1;
    return multivalued.filter((item) => item.association === undefined).length > 1;
  });
  const plausible = dropWithNote(candidates, (phrase) => {
    if (phrase.listed.some(({ depth = 0 }) => depth === 0)) return 'it does not list multivalued fields only';
    if (phrase.keyword !== undefined) return `${phrase.keyword} makes it part of a query`;
    const touchedRoots = listedAttributes(phrase)
      .map(declaredRootOf)
      .filter((root) => roots.has(root));
    if (new Set(touchedRoots).size > 1) return joinsDeclared;
    return sample && findValueCountMismatch(phrase, sample, declaredRootOf);
  });
  // Several phrases together may merge two declared associations, although no one phrase does.
  const rootOf = createGroupRootFinder([...groups, ...plausible.map(listedAttributes)]);
  const joined = groupBy(roots, rootOf);
  const used = dropWithNote(plausible, (phrase) =>
    (joined.get(rootOf(listedAttributes(phrase)[0] ?? 0))?.length ?? 0) > 1
      ? `with other phrases ${joinsDeclared}`
      : undefined,
  );
  return used.map((phrase) => {
    notes.push(
      `${phrase.id}: taken as an association of ${joinAndTruncate(phrase.listed.map(({ id }) => id))}, although no item names it. If it is only a report's columns, make them separate arrays.`,
    );
    noteUnknownNames(phrase, notes);
    return { name: phrase.id.toUpperCase(), attributes: listedAttributes(phrase) };
  });
}

/**
 * Returns the reason why the sample shows that a phrase is no association, if it does: two of the phrase's attributes
 * too often have different numbers of values. Records in which either attribute is empty don't count, since a column
 * may be optional.
 */
function findValueCountMismatch(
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
