import { groupBy, compareText } from '../../../base/values/collections.js';
import type { PairCounter } from '../../audit/parallel.js';
import { createGroupRootFinder } from './linked-groups.js';
import { informationalNote, type Note } from '../notes.js';
import type { Item, StoredItem } from './parse-item.js';
import { noteUnknownNames, readPhrases, linksFromUndeclaredPhrases, type Link, type Phrase } from './phrases.js';

/**
 * Returns the name of the association that each attribute is in, by attribute. Associations that share an attribute are
 * merged.
 */
export function findAssociations(
  items: readonly Item[],
  nameOf: (attribute: number) => string | undefined,
  sample: PairCounter | undefined,
  notes: Note[],
): Map<number, string> {
  const stored = items.filter((item) => item.kind === 'stored');
  const members = groupBy(stored, (item) => item.association?.toUpperCase());
  const phrases = readPhrases(items);
  const declared = [...linksFromAssociationNames(members, phrases, notes), ...linksFromPickCodes(stored, nameOf)];
  const unnamed = phrases.filter(({ id }) => !members.has(id.toUpperCase()));
  const links = [...declared, ...linksFromUndeclaredPhrases(unnamed, declared, sample, notes)];

  const rootOf = createGroupRootFinder(links.map(({ attributes }) => attributes));
  const names = new Map<number, string>();
  for (const group of groupBy(links, ({ attributes }) => rootOf(attributes[0] ?? 0)).values()) {
    const [name = '', ...others] = [...new Set(group.map((link) => link.name))].sort(compareText);
    if (others.length > 0)
      notes.push(
        informationalNote(
          name,
          `merged with ${others.join(', ')}, since they share attributes.`,
          'merged with associations that share attributes.',
        ),
      );
    for (const { attributes } of group) for (const attribute of attributes) names.set(attribute, name);
  }
  return names;
}

/** Returns the links that D items declare by naming an association, and those of the phrases with the same names. */
function linksFromAssociationNames(
  members: ReadonlyMap<string | undefined, readonly StoredItem[]>,
  phrases: readonly Phrase[],
  notes: Note[],
): Link[] {
  const links: Link[] = [];
  for (const [name, group] of members)
    if (name !== undefined) links.push({ name, attributes: group.map((item) => item.attribute) });
  for (const phrase of phrases) {
    const name = phrase.id.toUpperCase();
    const named = members.get(name);
    if (named === undefined) continue;
    links.push({ name, attributes: [...named, ...phrase.listed].map((item) => item.attribute) });
    noteUnknownNames(phrase, notes);
  }
  return links;
}

/**
 * Returns the links that Pick items declare with `C;` and `D;`, or `D1;` and `D2;`. Such an association has no name, so
 * it is named after its controlling attribute, as in `SKU rows`.
 */
function linksFromPickCodes(stored: readonly StoredItem[], nameOf: (attribute: number) => string | undefined): Link[] {
  return stored.flatMap(({ links }) =>
    links.map(({ controller, attributes }) => ({
      name: `${nameOf(controller) ?? `attribute ${controller}`} rows`,
      attributes,
    })),
  );
}
