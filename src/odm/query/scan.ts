import type { RecordFormat } from '../../base/record/record-format.js';
import { comparisonPerValue, isComparison, isGroup, isElemMatch, flattenGroup, type Condition } from './conditions.js';
import { unroundedStoredTextOf } from './literal.js';
import { numberOrText, rangeComparatorOf, type Compare } from './order.js';
import type { Comparison, Group, Operator, QueryKey, Test, ValuesTest } from './parse-query.js';
import { valuesReaderOf, anyRowPredicate, type ScannedRecord } from './stored-values.js';

// Runs a filter as the database would: on stored text, where a condition holds if any value meets it.

export type Predicate = (row: ScannedRecord) => boolean;

type Equality = '$eq' | '$ne';

const tests: Record<Exclude<Operator, Equality>, (stored: string, wanted: string, compare: Compare) => boolean> = {
  $gt: (stored, wanted, compare) => compare(stored, wanted) > 0,
  $gte: (stored, wanted, compare) => compare(stored, wanted) >= 0,
  $lt: (stored, wanted, compare) => compare(stored, wanted) < 0,
  $lte: (stored, wanted, compare) => compare(stored, wanted) <= 0,
  $contains: (stored, wanted) => stored.includes(wanted),
  $startsWith: (stored, wanted) => stored.startsWith(wanted),
  $endsWith: (stored, wanted) => stored.endsWith(wanted),
};

/** Returns a function that maps equal values of a key to one form: for a number, both `1.5` and `1.50` give 1.5. */
const valueNormalizerOf = ({ field }: QueryKey): ((text: string) => string | number) =>
  field.definition.type === 'string' ? (text) => text : numberOrText;

const upperCase = (text: string): string => text.toUpperCase();

/**
 * Returns a predicate for many comparisons of one key: an `or` of `$eq`, or an `and` of `$ne`. It uses a set, so a long
 * list costs no more for each record than a short one.
 */
function equalityListPredicate(
  key: QueryKey,
  operator: Equality,
  list: readonly Comparison[],
  format: RecordFormat,
): Predicate {
  const read = valuesReaderOf(key, format);
  const canonical = valueNormalizerOf(key);
  const wanted = new Set(list.map((comparison) => canonical(unroundedStoredTextOf(comparison))));
  if (operator === '$eq') return (row) => read(row).some((stored) => wanted.has(canonical(stored)));
  // Each `$ne` needs some stored value that differs from its own. A record with two different values meets them all.
  // Otherwise its one value must be outside the list.
  return (row) =>
    read(row)
      .map(canonical)
      .some((value, _, [first]) => value !== first || !wanted.has(value));
}

function valuesPredicate(test: ValuesTest, format: RecordFormat): Predicate {
  const { key, kind, ignoresCase } = test;
  const read = valuesReaderOf(key, format);
  const texts = comparisonPerValue(test, '$eq').map(unroundedStoredTextOf);
  if (kind !== '$in' && kind !== '$nin' && kind !== '$none') {
    // A text operator is a `ValuesTest` only with `$ignoreCase`, so both sides are put in upper case.
    const pattern = upperCase(texts[0] ?? '');
    const compare = rangeComparatorOf(key);
    return (row) => read(row).some((stored) => tests[kind](upperCase(stored), pattern, compare));
  }
  const canonical = ignoresCase ? upperCase : valueNormalizerOf(key);
  const listed = new Set(texts.map(canonical));
  const isListed = (stored: string): boolean => listed.has(canonical(stored));
  if (kind === '$in') return (row) => read(row).some(isListed);
  return kind === '$nin' ? (row) => !read(row).every(isListed) : (row) => !read(row).some(isListed);
}

/** Returns the predicate of an `and` or an `or`. Comparisons that make a list for one key are tested together. */
function groupPredicate(group: Group<Test>, format: RecordFormat): Predicate {
  const listed = group.join === 'or' ? '$eq' : '$ne';
  const lists = new Map<string, { key: QueryKey; list: Comparison[] }>();
  const parts: Predicate[] = [];
  for (const member of flattenGroup(group, group.join)) {
    if (!isComparison(member) || member.operator !== listed) {
      parts.push(predicateOf(member, format));
      continue;
    }
    const entry = lists.get(member.key.field.name) ?? { key: member.key, list: [] };
    lists.set(member.key.field.name, entry);
    entry.list.push(member);
  }
  for (const { key, list } of lists.values()) parts.push(equalityListPredicate(key, listed, list, format));
  return group.join === 'and'
    ? (row) => parts.every((holds) => holds(row))
    : (row) => parts.some((holds) => holds(row));
}

/** Returns a function that says whether a stored record meets a condition. */
export function predicateOf(condition: Condition<Test>, format: RecordFormat): Predicate {
  if (isGroup(condition)) return groupPredicate(condition, format);
  if (isElemMatch(condition)) return anyRowPredicate(condition.array, format, predicateOf(condition.where, format));
  if (!isComparison(condition)) return valuesPredicate(condition, format);
  const { key, operator } = condition;
  if (operator === '$eq' || operator === '$ne') return equalityListPredicate(key, operator, [condition], format);
  const read = valuesReaderOf(key, format);
  const wanted = unroundedStoredTextOf(condition);
  const compare = rangeComparatorOf(key);
  return (row) => read(row).some((stored) => tests[operator](stored, wanted, compare));
}
