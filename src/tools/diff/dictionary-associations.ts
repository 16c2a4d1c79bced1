import { groupBy } from '../../base/values/collections.js';
import type { DictionaryFacts } from './dictionary-facts.js';
import { positionsOf } from './rebuild.js';
import type { ColumnSnapshot, SchemaSnapshot } from './snapshot.js';

/** A column on whose association a schema and a dictionary disagree. */
interface Disagreement {
  /** The field, or the array if the schema lacks the column. */
  readonly field: string;
  readonly code: string;
  readonly isHarmless: boolean;
  readonly message: string;
  /** Where the column is stored. */
  readonly path: string;
}

interface Member {
  readonly name: string;
  readonly attribute: number;
  readonly array: string | undefined;
  readonly association: string | undefined;
  readonly isPaired: boolean;
}

type Grouping = 'array' | 'association';

/**
 * Groups the columns by `key`, and finds the commonest value of `other` in each group. With `'array'` and
 * `'association'`, it maps each array of the schema to the dictionary's association that most of its columns are in.
 */
function commonestInEachGroup(
  members: readonly Member[],
  key: Grouping,
  other: Grouping,
): Map<unknown, string | undefined> {
  const groups = groupBy(members, (member) => member[key]);
  return new Map(
    Array.from(groups, ([name, group]) => {
      const votes = groupBy(
        group.flatMap((member) => member[other] ?? []),
        (vote) => vote,
      );
      return [name, [...votes.values()].sort((a, b) => b.length - a.length)[0]?.[0]];
    }),
  );
}

/**
 * Lists the columns that the schema's arrays and the dictionary's associations group differently. `paired` maps each
 * field to the attribute that its dictionary item gives. That attribute is used here, so that a field which has moved
 * is not reported a second time.
 */
export function compareArraysToAssociations(
  { fields, hidden = {} }: SchemaSnapshot,
  dictionary: DictionaryFacts,
  paired: ReadonlyMap<string, number>,
): Disagreement[] {
  const columnOf = (name: string, column: ColumnSnapshot, given?: number): Member => {
    const { attribute, value } = positionsOf(column);
    // An array inside one value has no rows that another attribute could share.
    const array = value === 0 ? column.arrays?.[0] : undefined;
    const association = dictionary.associations.get(given ?? attribute);
    return { name, attribute: given ?? attribute, array, association, isPaired: given !== undefined };
  };
  const columns = [
    ...Object.entries(fields).map(([name, field]) => columnOf(name, field, paired.get(name))),
    ...Object.entries(hidden).map(([name, column]) => columnOf(name, column)),
  ];
  const arrays = groupBy(columns, ({ array }) => array);
  const compared = columns.filter(({ isPaired, array }) => isPaired && array !== undefined);
  // Each array is matched with the association that most of its columns are in. The other columns are then the ones
  // reported.
  const associationOf = commonestInEachGroup(compared, 'array', 'association');
  const agreeing = compared.filter(({ array, association }) => associationOf.get(array) === association);
  const arrayOf = commonestInEachGroup(agreeing, 'association', 'array');
  const holds = (array: string | undefined, attribute: number): boolean =>
    arrays.get(array)?.some((column) => column.attribute === attribute) === true;

  const ofFields = compared.flatMap(({ name: field, attribute, array = '', association }): Disagreement[] => {
    const rows = associationOf.get(array);
    const about = { field, path: String(attribute), code: 'association_changed', isHarmless: false };
    const start = `Field '${field}' is in the array '${array}', but the dictionary has its item in`;
    const harm = 'Adding, removing or moving a row would leave stored values with the wrong rows.';
    if (association === undefined) {
      if (arrays.get(array)?.every((column) => column.attribute === attribute) === true) return [];
      return [{ ...about, isHarmless: true, message: `${start} no association.` }];
    }
    if (rows !== association)
      return [{ ...about, message: `${start} ${association}, and not in ${rows ?? ''}. ${harm}` }];
    const home = arrayOf.get(association);
    if (holds(home, attribute)) return [];
    return [{ ...about, message: `${start} ${association}, with the columns of '${home ?? ''}'. ${harm}` }];
  });

  const ofItems = dictionary.plan.columns.flatMap(({ id, attribute }): Disagreement[] => {
    const association = dictionary.associations.get(attribute);
    const array = association === undefined ? undefined : arrayOf.get(association);
    const isReported = columns.some((column) => column.isPaired && column.attribute === attribute);
    if (array === undefined || isReported || holds(array, attribute)) return [];
    const message = `The array '${array}' has no column for the item ${id}, at ${attribute}, which the dictionary has in ${association ?? ''}. Adding, removing or moving a row would leave its stored values with the wrong rows. Add the column, and hide it with omit if it is not wanted.`;
    return [{ field: array, code: 'association_unmapped', isHarmless: false, message, path: String(attribute) }];
  });
  return [...ofFields, ...ofItems];
}
