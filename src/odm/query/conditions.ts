import type { Comparison, Group, KeyTest, RowMatch, Test, ValuesTest } from './parse-query.js';

// Work on trees of `and` and `or`, whatever their leaves are.

export type Condition<TLeaf = Comparison> = TLeaf | Group<TLeaf>;

export const always: Group<never> = { join: 'and', conditions: [] };
export const never: Group<never> = { join: 'or', conditions: [] };

export const allOf = <TLeaf>(...conditions: Condition<TLeaf>[]): Group<TLeaf> => ({ join: 'and', conditions });
export const anyOf = <TLeaf>(...conditions: Condition<TLeaf>[]): Group<TLeaf> => ({ join: 'or', conditions });

export const isGroup = <TLeaf extends object>(condition: Condition<TLeaf>): condition is Group<TLeaf> =>
  'join' in condition;

export const isRowMatch = (test: Test): test is RowMatch => 'array' in test;

/** Whether a condition is one plain comparison: not a group, an `$elemMatch`, or a negated or case-blind test. */
export const isComparison = (condition: Condition<Test>): condition is Comparison => 'operator' in condition;

/** The comparison with each of a test's values. */
export const compareEach = ({ key, values }: ValuesTest, operator: Comparison['operator']): Comparison[] =>
  values.map((value) => ({ key, operator, value }));

const isEmpty = <TLeaf extends object>(condition: Condition<TLeaf>, join: Group['join']): boolean =>
  isGroup(condition) && condition.join === join && condition.conditions.length === 0;

export const alwaysHolds = <TLeaf extends object>(condition: Condition<TLeaf>): boolean => isEmpty(condition, 'and');
export const neverHolds = <TLeaf extends object>(condition: Condition<TLeaf>): boolean => isEmpty(condition, 'or');

/**
 * Replaces each leaf, and folds the result: no group in it has one member, and none is empty unless it is
 * the whole. `replace` is told whether the leaf is one of several alternatives.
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
    .filter((part) => !isEmpty(part, join));
  const decisive = conditions.find((part) => isEmpty(part, join === 'or' ? 'and' : 'or'));
  return decisive ?? (conditions.length === 1 ? conditions[0] : undefined) ?? { join, conditions };
}

/** The members of a group with this `join`, through any such groups inside it. Anything else is its own one member. */
export function membersOf<TLeaf extends object>(condition: Condition<TLeaf>, join: Group['join']): Condition<TLeaf>[] {
  return isGroup(condition) && condition.join === join
    ? condition.conditions.flatMap((part) => membersOf(part, join))
    : [condition];
}

export function leavesOf<TLeaf extends object>(condition: Condition<TLeaf>): TLeaf[] {
  return isGroup(condition) ? condition.conditions.flatMap((part) => leavesOf(part)) : [condition];
}

/** Every test of a key, those under an `$elemMatch` too. */
export const keyTestsOf = (where: Condition<Test>): KeyTest[] =>
  leavesOf(where).flatMap((test) => (isRowMatch(test) ? keyTestsOf(test.where) : test));

/** Finds a part of a filter that must hold and only lists ids. `rest` is what else must hold. */
export function splitIdList<TTest extends Test>(
  where: Condition<TTest>,
): { ids: Comparison[]; rest: Group<TTest> } | undefined {
  const parts = membersOf(where, 'and');
  const isIdTest = (part: Condition<Test>): part is Comparison =>
    isComparison(part) &&
    part.operator === '$eq' &&
    part.key.source === 'id' &&
    part.key.field.definition.type === 'string';
  for (const part of parts) {
    const members = membersOf<Test>(part, 'or');
    if (!members.every(isIdTest)) continue;
    const ids = [...new Map(members.map((member) => [member.value, member])).values()];
    return { ids, rest: { join: 'and', conditions: parts.filter((other) => other !== part) } };
  }
  return undefined;
}
