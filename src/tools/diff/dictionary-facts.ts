import { groupBy } from '../../base/values/collections.js';
import type { MarkedItem } from '../audit/marked-item.js';
import { readConversion } from '../dictionary/items/conversion.js';
import { createGuessRecorder } from '../dictionary/sampling/guesser.js';
import type { Item, StoredItem } from '../dictionary/items/parse-item.js';
import { planSchemaFromDictionary } from '../dictionary/items/plan-dictionary.js';
import type { T24Plan } from '../dictionary/t24/plan-t24.js';
import { associationOf, type Plan } from '../dictionary/plan.js';

/**
 * The positions, types and associations that a dictionary gives. They are read by the same code that `generate` uses,
 * so that the two commands agree.
 */
export interface DictionaryFacts {
  readonly plan: Plan;
  /**
   * Whether this came from a T24 layout. Such a layout gives every field a type, and a schema's field may pair with it
   * by name, with no `dictionary` option.
   */
  readonly isT24: boolean;
  /**
   * Whether the dictionary has an item with this id, even one that describes no field, such as an item for attribute
   * 0.
   */
  has(id: string): boolean;
  itemNamed(id: string): Item | undefined;
  itemsAt(attribute: number): readonly StoredItem[];
  /**
   * How deep an attribute's values nest: 0 for a single value, 1 for multivalues, 2 for subvalues. Where items or
   * associations disagree, it is the greatest depth.
   */
  depthAt(attribute: number): number;
  /** The association of each multivalued attribute that has one. */
  readonly associations: ReadonlyMap<number, string>;
}

export function readDictionaryFacts(given: readonly MarkedItem[]): DictionaryFacts {
  const { items, ...plan } = planSchemaFromDictionary(given, createGuessRecorder(false));
  return factsOfItems(
    plan,
    items,
    given.map(({ _id }) => _id.trim()),
    false,
  );
}

export function readT24Facts(plan: T24Plan): DictionaryFacts {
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
    // A database looks an item up by its name as given, and then in capitals.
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
