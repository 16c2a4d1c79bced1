import type { Comparison, Group, KeyTest, RowMatch, Test, ValuesTest } from './parse-query.js';

// Functions for trees of `and` and `or` groups. A leaf is any node that is not a group, such as a comparison.

export type Condition<TLeaf = Comparison> = TLeaf | Group<TLeaf>;

export const always: Group<never> = { join: 'and', conditions: [] };
export const never: Group<never> = { join: 'or', conditions: [] };

export const allOf = <TLeaf>(...conditions: Condition<TLeaf>[]): Group<TLeaf> => ({ join: 'and', conditions });
export const anyOf = <TLeaf>(...conditions: Condition<TLeaf>[]): Group<TLeaf> => ({ join: 'or', conditions });

export const isGroup = <TLeaf extends object>(condition: Condition<TLeaf>): condition is Group<TLeaf> =>
  'join' in condition;

export const isElemMatch = (test: Test): test is RowMatch => 'array' in test;

/** Whether a condition is one plain comparison: not a group, an `$elemMatch`, or a negated or case-blind test. */
export const isComparison = (condition: Condition<Test>): condition is Comparison => 'operator' in condition;

/** Returns one comparison with `operator` for each of a test's values. */
export const comparisonPerValue = ({ key, values }: ValuesTest, operator: Comparison['operator']): Comparison[] =>
  values.map((value) => ({ key, operator, value }));

const isEmptyGroup = <TLeaf extends object>(condition: Condition<TLeaf>, join: Group['join']): boolean =>
  isGroup(condition) && condition.join === join && condition.conditions.length === 0;

export const alwaysHolds = <TLeaf extends object>(condition: Condition<TLeaf>): boolean =>
  isEmptyGroup(condition, 'and');
export const neverHolds = <TLeaf extends object>(condition: Condition<TLeaf>): boolean => isEmptyGroup(condition, 'or');

/**
 * Replaces each leaf with what `replace` returns, and simplifies the groups. A group of one member becomes that member,
 * `x and always` becomes `x`, and `x and never` becomes `never`, and likewise for `or`. `replace` is told whether the
 * leaf is inside an `or` of several members.
 */
export function mapLeaves<TFrom extends object, TTo extends object>(
  condition: Condition<TFrom>,
  replace: (leaf: TFrom, isAlternative: boolean) => Condition<TTo>,
  isAlternative = false,
): Condition<TTo> {
  if (!isGroup(condition)) return replace(condition, isAlternative);
  const { join } = condition;
  const inner = isAlternative || (join === 'or' && condition.conditions.length > 1);
  const conditions = condition.conditions
    .map((part) => mapLeaves(part, replace, inner))
    .filter((part) => !isEmptyGroup(part, join));
  const decisive = conditions.find((part) => isEmptyGroup(part, join === 'or' ? 'and' : 'or'));
  return decisive ?? (conditions.length === 1 ? conditions[0] : undefined) ?? { join, conditions };
}

/**
 * Flattens nested groups that have this `join`: for `'and'`, `a and (b and (c or d))` gives `[a, b, c or d]`. Any other
 * condition gives a list of just itself.
 */
export function flattenGroup<TLeaf extends object>(
  condition: Condition<TLeaf>,
  join: Group['join'],
): Condition<TLeaf>[] {
  return isGroup(condition) && condition.join === join
    ? condition.conditions.flatMap((part) => flattenGroup(part, join))
    : [condition];
}

export function leavesOf<TLeaf extends object>(condition: Condition<TLeaf>): TLeaf[] {
  return isGroup(condition) ? condition.conditions.flatMap((part) => leavesOf(part)) : [condition];
}

/** Returns every test of a key in a filter, including the tests inside an `$elemMatch`. */
export const keyTestsOf = (where: Condition<Test>): KeyTest[] =>
  leavesOf(where).flatMap((test) => (isElemMatch(test) ? keyTestsOf(test.where) : test));

/**
 * Splits a filter of the form `(_id = A or _id = B) and rest` into its distinct id comparisons and the `rest`. Returns
 * `undefined` if the filter has no such list of ids.
 */
export function splitIdList<TTest extends Test>(
  where: Condition<TTest>,
): { ids: Comparison[]; rest: Group<TTest> } | undefined {
  const parts = flattenGroup(where, 'and');
  const isIdTest = (part: Condition<Test>): part is Comparison =>
    isComparison(part) &&
    part.operator === '$eq' &&
    part.key.source === 'id' &&
    part.key.field.definition.type === 'string';
  for (const part of parts) {
    const members = flattenGroup<Test>(part, 'or');
    if (!members.every(isIdTest)) continue;
    const ids = [...new Map(members.map((member) => [member.value, member])).values()];
    return { ids, rest: { join: 'and', conditions: parts.filter((other) => other !== part) } };
  }
  return undefined;
}
