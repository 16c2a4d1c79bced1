import { groupBy } from '../../base/values/collections.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { createGuesser } from '../dictionary/guesser.js';
import type { Item, StoredItem } from '../dictionary/parse-item.js';
import { planDictionary } from '../dictionary/plan-dictionary.js';
import { associationOf, type Plan } from '../dictionary/plan.js';

/** What a dictionary says, read just as `generate` reads it. */
export interface DictionaryFacts {
  readonly plan: Plan;
  /** Whether there is an item of any kind, such as one for attribute 0. */
  has(id: string): boolean;
  itemNamed(id: string): Item | undefined;
  itemsAt(attribute: number): readonly StoredItem[];
  /** The most that any item, or an association, says of an attribute's depth. */
  depthAt(attribute: number): number;
  /** The association of each multivalued attribute that has one. */
  readonly associations: ReadonlyMap<number, string>;
}

export function factsOf(given: readonly MarkedItem[]): DictionaryFacts {
  const { items, ...plan } = planDictionary(given, createGuesser(false));
  const ids = new Set(given.map(({ _id }) => _id.trim()));
  const byId = new Map(items.map((item) => [item.id, item]));
  const byAttribute = groupBy(
    items.filter((item) => item.kind === 'stored'),
    ({ attribute }) => attribute,
  );
  const depths = new Map(plan.columns.map(({ attribute, depth }) => [attribute, depth]));
  return {
    plan,
    // A query processor tries a name as it is, and then in capitals.
    has: (id) => ids.has(id) || ids.has(id.toUpperCase()),
    itemNamed: (id) => byId.get(id) ?? byId.get(id.toUpperCase()),
    itemsAt: (attribute) => byAttribute.get(attribute) ?? [],
    depthAt: (attribute) => depths.get(attribute) ?? 0,
    associations: new Map(
      plan.columns.flatMap((column) => {
        const association = associationOf(column);
        return association === undefined ? [] : [[column.attribute, association]];
      }),
    ),
  };
}
