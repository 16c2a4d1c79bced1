import { groupBy } from '../../base/values/collections.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { readConversion } from '../dictionary/items/conversion.js';
import { createGuesser } from '../dictionary/sampling/guesser.js';
import type { Item, StoredItem } from '../dictionary/items/parse-item.js';
import { planDictionary } from '../dictionary/items/plan-dictionary.js';
import type { T24Plan } from '../dictionary/t24/plan-t24.js';
import { associationOf, type Plan } from '../dictionary/plan.js';

/** What a dictionary says, read just as `generate` reads it. */
export interface DictionaryFacts {
  readonly plan: Plan;
  /** Whether it is a T24 layout, which gives every field a type, and whose fields pair by their names too. */
  readonly isT24: boolean;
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
  return factsOfItems(
    plan,
    items,
    given.map(({ _id }) => _id.trim()),
    false,
  );
}

export function factsOfT24(plan: T24Plan): DictionaryFacts {
  const stored = plan.named
    .filter(({ dictionary }) => dictionary !== undefined)
    .map((column): StoredItem => ({
      ...readConversion([], 'prime'),
      ...column,
      kind: 'stored',
      result: column.stored,
      pointOverrides: true,
      depth: column.value === undefined ? column.depth : column.depth === 0 ? 1 : 2,
      association: column.association,
      links: [],
      correlative: 'none',
      looksNumeric: false,
    }));
  const virtuals = plan.virtuals.map((item): Item => ({
    ...item,
    kind: 'virtual',
    expression: '',
    idLookup: undefined,
  }));
  const items = [...virtuals, ...stored];
  return factsOfItems(
    plan,
    items,
    items.map(({ id }) => id),
    true,
  );
}

function factsOfItems(plan: Plan, items: readonly Item[], allIds: readonly string[], isT24: boolean): DictionaryFacts {
  const ids = new Set(allIds);
  const byId = new Map(items.map((item) => [item.id, item]));
  const byAttribute = groupBy(
    items.filter((item) => item.kind === 'stored'),
    ({ attribute }) => attribute,
  );
  const depths = new Map(plan.columns.map(({ attribute, depth }) => [attribute, depth]));
  return {
    plan,
    isT24,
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
