import { describeValue } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { inheritedKeys, isDataObject } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { compileDictionaryItem, dottedNameOf } from '../../definition/compile-scalar.js';
import { arrayDepthOf, type ArrayField, type Field, type ScalarField } from '../../definition/field-tree.js';
import type { Justification, ScalarValue } from '../../definition/scalars/scalar.js';
import { notQueryable } from './checked-filter.js';

/** A key of a filter or a sort, with the field and the dictionary item that it names. */
export interface QueryKey {
  readonly field: ScalarField;
  readonly dictionary: string;
  /** Where the key's values are. A virtual item is one that no field maps, so only the database can compute it. */
  readonly source: 'id' | 'record' | 'virtual';
  readonly justify: Justification;
  /**
   * What the sentence puts on the left of a comparison so that values are compared in their stored form: an item that
   * converts nothing (`'plain item'`), the item with `conv ""` (`'unconverted item'`), or an `eval` expression. With no
   * subject, the sentence names the item, and the database puts the literal through the item's conversion.
   */
  readonly subject?: 'plain item' | 'unconverted item' | { readonly expression: string };
  /** The implied decimals of a virtual item, if its conversion code gives them: 2 for `MD2`. */
  readonly scale?: number;
  /** In a sentence only: the comparison must hold for each of the key's values, and not just for one. */
  readonly quantifier?: 'every';
}

const textOperators = ['$contains', '$startsWith', '$endsWith'] as const;
const operators = ['$eq', '$ne', '$gt', '$gte', '$lt', '$lte', ...textOperators] as const;
const listOperators = ['$in', '$nin', '$none'] as const;

export type Operator = (typeof operators)[number];
export type TextOperator = (typeof textOperators)[number];

export const isTextOperator = (name: string): name is TextOperator => textOperators.some((known) => known === name);

/** A plain test, which holds if any of a key's values meets it. */
export interface Comparison {
  readonly key: QueryKey;
  readonly operator: Operator;
  /** `null` is empty. */
  readonly value: ScalarValue | null;
}

/**
 * A test that plain comparisons can't make: `$none`, `$nin` on a multivalued field, or any test with `$ignoreCase`. It
 * has no `operator`, so it can't be mistaken for a {@link Comparison}.
 */
export interface ValuesTest {
  readonly key: QueryKey;
  /** `$eq` is an `$in` of one value, and `$ne` a `$nin` of one. */
  readonly kind: (typeof listOperators)[number] | TextOperator;
  /** `$contains`, `$startsWith` and `$endsWith` have exactly one value. `null` means empty. */
  readonly values: readonly (ScalarValue | null)[];
  readonly ignoresCase: boolean;
  /** Whether the schema gives the key several values in a record or, under an `$elemMatch`, in a row. */
  readonly isMultivalued: boolean;
}

/** An `$elemMatch`. */
export interface RowMatch {
  readonly array: ArrayField;
  readonly where: Test | Group<Test>;
}

/** A test of one key. */
export type KeyTest = Comparison | ValuesTest;

export type Test = KeyTest | RowMatch;

/** An empty `and` always holds, and an empty `or` never does. */
export interface Group<TLeaf = Comparison> {
  readonly join: 'and' | 'or';
  readonly conditions: readonly (TLeaf | Group<TLeaf>)[];
}

/** A filter and a sort that have been checked. It becomes a sentence, or a test that is run on records in memory. */
export interface Query {
  readonly where: Group<Test>;
  readonly sort: readonly { readonly key: QueryKey; readonly direction: 1 | -1 }[];
}

const maxNesting = 32;

export function parseQuery(layout: CompiledSchema | undefined, filter: unknown = {}, sort: unknown = []): Query {
  if (!Array.isArray(sort)) refuse("Option 'sort' must be a list of [key, 1 or -1].");
  return {
    where: parseFilter(layout, filter, 0),
    sort: Array.from(sort, (criterion: unknown) => {
      const [name, direction] = Array.isArray(criterion) ? (criterion as unknown[]) : [];
      if (typeof name !== 'string' || (direction !== 1 && direction !== -1))
        refuse("Option 'sort' must be a list of [key, 1 or -1].");
      return { key: resolveKey(layout, name), direction };
    }),
  };
}

/** Finds the field and the dictionary item for a key of a filter or a sort. Throws if the key can't be queried. */
export function resolveKey(layout: CompiledSchema | undefined, name: string): QueryKey {
  const mapped = layout?.scalars.find((field) => field.name === name && field.definition.dictionary !== undefined);
  const field =
    mapped ??
    layout?.dictionaries.find((item) => item.name === name) ??
    (name === '_id' ? compileDictionaryItem(name, '@ID') : undefined);
  const dictionary = field?.definition.dictionary;
  if (field === undefined || dictionary === undefined) refuse(notQueryable(name));
  if (field.cipher !== undefined) refuse(`Field '${name}' is encrypted, so the database can't compare it.`);
  const unmapped = name === '_id' || dictionary === '@ID' ? 'id' : 'virtual';
  const source = mapped === undefined ? unmapped : 'record';
  const { type, justify = source === 'id' ? layout?.options.idJustify : undefined } = field.definition;
  return { field, dictionary, source, justify: justify ?? (type === 'string' ? 'left' : 'right') };
}

/** Returns the associations (arrays of objects) at or below a field, but not those nested in another array. */
export function associationsIn(field: Field | undefined): ArrayField[] {
  if (field?.kind === 'object') return field.children.flatMap(associationsIn);
  return field?.kind === 'array' && field.item.kind === 'object' ? [field] : [];
}

/**
 * Returns the entries of a filter or a condition, which may be a class instance with getters. An inherited name counts
 * only if `isKey` accepts it, since a class may have unrelated getters. If that leaves no name, all the inherited names
 * are returned, so that a misspelt getter is refused and does not select the whole file.
 */
function conditionEntriesOf(object: Record<string, unknown>, isKey: (name: string) => boolean): [string, unknown][] {
  const inherited = inheritedKeys(object);
  const names = [...Object.keys(object), ...inherited.filter(isKey)];
  return (names.length > 0 ? names : inherited).map((name) => [name, object[name]]);
}

/**
 * Checks a filter and returns its tests. Inside an `$elemMatch`, `rows` is the association, and keys are relative to
 * one of its rows: `qty` for `lines.qty`.
 */
function parseFilter(
  layout: CompiledSchema | undefined,
  filter: unknown,
  depth: number,
  rows?: ArrayField,
): Group<Test> {
  if (!isDataObject(filter)) refuse(`A filter must be an object (found ${describeValue(filter)}).`);
  if (depth > maxNesting) refuse('A filter is nested more than 32 levels deep.');
  const prefix = rows ? `${dottedNameOf(rows.trail)}.` : '';
  const arrayNamed = (name: string): ArrayField | undefined =>
    associationsIn(rows?.item ?? layout?.root).find(({ trail }) => dottedNameOf(trail) === prefix + name);
  const isKey = (name: string): boolean =>
    /^(?:_id$|\$)/.test(name) ||
    [...(layout?.scalars ?? []), ...(layout?.dictionaries ?? [])].some((field) => field.name === prefix + name) ||
    arrayNamed(name) !== undefined;

  const conditions = conditionEntriesOf(filter, isKey).map(([name, condition]): Test | Group<Test> => {
    if (name === '$and' || name === '$or') {
      if (!Array.isArray(condition)) refuse(`${name} must be a list of filters (found ${describeValue(condition)}).`);
      if (name === '$and' && condition.length === 0)
        refuse('$and is empty, and would select the whole file. Leave it out if that is meant.');
      const members = Array.from(condition, (item) => parseFilter(layout, item, depth + 1, rows));
      return { join: name === '$or' ? 'or' : 'and', conditions: members };
    }
    if (isDataObject(condition) && '$elemMatch' in condition) {
      const array = arrayNamed(name);
      if (array === undefined || Object.keys(condition).some((key) => key !== '$elemMatch'))
        refuse(
          `Field '${prefix}${name}' has a bad condition: $elemMatch stands alone, on an array of rows. For one inside another, nest two.`,
        );
      return { array, where: parseFilter(layout, condition.$elemMatch, depth + 1, array) };
    }
    const key = resolveKey(layout, prefix + name);
    if (rows && key.source !== 'record') refuse(`Field '${prefix}${name}' is not a column, so it has no rows.`);
    const isMultivalued = arrayDepthOf(key.field.trail) > (rows ? arrayDepthOf(rows.item.trail) : 0);
    return parseCondition(key, condition, isMultivalued);
  });
  if (depth > 0 && conditions.length === 0)
    refuse(
      rows
        ? `Field '${dottedNameOf(rows.trail)}' has an empty filter in $elemMatch, which any row would meet.`
        : 'A filter in $and or $or is empty, and would select the whole file.',
    );
  return { join: 'and', conditions };
}

function parseCondition(key: QueryKey, condition: unknown, isMultivalued: boolean): KeyTest | Group<KeyTest> {
  if (!isDataObject(condition))
    return Array.isArray(condition) ? parseInList(key, condition) : comparisonOf(key, '$eq', condition);
  const entries = conditionEntriesOf(condition, (name) => name.startsWith('$'));
  const ignoresCase = parseIgnoreCase(key, entries.find(([name]) => name === '$ignoreCase')?.[1]);
  const conditions = entries
    .filter(([name]) => name !== '$ignoreCase')
    .map(([name, value]) => parseOperator({ key, ignoresCase, isMultivalued }, name, value));
  if (conditions.length === 0) refuse(`Field '${key.field.name}' has a condition with no operator.`);
  return { join: 'and', conditions };
}

const refuseCondition = ({ field }: QueryKey, name: string, cause: string): never =>
  refuse(`Field '${field.name}' has a bad condition: ${name} ${cause}.`);

function parseIgnoreCase(key: QueryKey, given: unknown): boolean {
  if (given === undefined) return false;
  if (typeof given !== 'boolean')
    return refuseCondition(key, '$ignoreCase', `must be true or false (found ${describeValue(given)})`);
  if (key.field.definition.type !== 'string') refuseCondition(key, '$ignoreCase', 'is for strings only');
  return given;
}

function parseOperator(
  common: Omit<ValuesTest, 'kind' | 'values'>,
  name: string,
  given: unknown,
): KeyTest | Group<KeyTest> {
  const { key, ignoresCase, isMultivalued } = common;
  const kind = listOperators.find((known) => known === name);
  if (kind !== undefined) {
    if (!Array.isArray(given)) return refuseCondition(key, name, `must be a list (found ${describeValue(given)})`);
    if (kind === '$in' && !ignoresCase) return parseInList(key, given);
    const members = Array.from(given, (item) => comparisonOf(key, kind === '$in' ? '$eq' : '$ne', item));
    // For a single value, `$nin: [A, B]` is `# A and # B`. That fails for a multivalued field: the values A and B meet
    // both comparisons, though neither is outside the list. An id has one value, so its `$none` is plain too.
    const isPlain = kind === '$nin' ? !isMultivalued || members.length < 2 : key.source === 'id';
    if (isPlain && !ignoresCase) return { join: 'and', conditions: members };
    return { ...common, kind, values: members.map(({ value }) => value) };
  }

  const operator =
    operators.find((known) => known === name) ??
    refuseCondition(key, name, `is unknown. Use ${[...listOperators, ...operators].join(', ')}`);
  const comparison = comparisonOf(key, operator, given);
  if (!ignoresCase) return comparison;
  const values = [comparison.value];
  if (isTextOperator(operator)) return { ...common, kind: operator, values };
  if (operator === '$eq' || operator === '$ne') return { ...common, kind: operator === '$eq' ? '$in' : '$nin', values };
  return refuseCondition(key, '$ignoreCase', `can't be beside the range ${operator}. Put the two apart, with $and`);
}

const parseInList = (key: QueryKey, list: unknown[]): Group => ({
  join: 'or',
  conditions: Array.from(list, (item) => comparisonOf(key, '$eq', item)),
});

function comparisonOf(key: QueryKey, operator: Operator, value: unknown): Comparison {
  const { definition, scalar } = key.field;
  if (isTextOperator(operator) && definition.type !== 'string') refuseCondition(key, operator, 'is for strings only');
  const problem = value === null && (operator === '$eq' || operator === '$ne') ? undefined : scalar.checkType(value);
  if (problem !== undefined) refuseCondition(key, operator, `${problem.cause} (found ${describeValue(value)})`);
  return { key, operator, value: value as ScalarValue | null };
}
