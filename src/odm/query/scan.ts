import type { RecordFormat } from '../../base/record/record-format.js';
import { compareEach, isComparison, isGroup, isRowMatch, membersOf, type Condition } from './conditions.js';
import { internalForm } from './literal.js';
import { numberOrText, rangeOrderOf, type Compare } from './order.js';
import type { Comparison, Group, Operator, QueryKey, Test, ValuesTest } from './parse-query.js';
import { readerOf, someRow, type Row } from './stored-values.js';

// Runs a filter as the database would: on stored text, where a condition holds if any value meets it.

export type Predicate = (row: Row) => boolean;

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

/** Gives the same for two stored texts that are equal as values of a key. */
const canonicalFormOf = ({ field }: QueryKey): ((text: string) => string | number) =>
  field.definition.type === 'string' ? (text) => text : numberOrText;

const upperCase = (text: string): string => text.toUpperCase();

/** Whether a key equals any of some values, or differs from each of them. Its cost does not grow with their count. */
function listTest(key: QueryKey, operator: Equality, list: readonly Comparison[], format: RecordFormat): Predicate {
  const read = readerOf(key, format);
  const canonical = canonicalFormOf(key);
  const wanted = new Set(list.map((comparison) => canonical(internalForm(comparison))));
  if (operator === '$eq') return (row) => read(row).some((stored) => wanted.has(canonical(stored)));
  // Of two values that differ, one differs from any member.
  return (row) =>
    read(row)
      .map(canonical)
      .some((value, _, [first]) => value !== first || !wanted.has(value));
}

function valuesTest(test: ValuesTest, format: RecordFormat): Predicate {
  const { key, kind, ignoresCase } = test;
  const read = readerOf(key, format);
  const texts = compareEach(test, '$eq').map(internalForm);
  if (kind !== '$in' && kind !== '$nin' && kind !== '$none') {
    // A pattern is such a test only when it ignores case.
    const pattern = upperCase(texts[0] ?? '');
    const compare = rangeOrderOf(key);
    return (row) => read(row).some((stored) => tests[kind](upperCase(stored), pattern, compare));
  }
  const canonical = ignoresCase ? upperCase : canonicalFormOf(key);
  const listed = new Set(texts.map(canonical));
  const isListed = (stored: string): boolean => listed.has(canonical(stored));
  if (kind === '$in') return (row) => read(row).some(isListed);
  return kind === '$nin' ? (row) => !read(row).every(isListed) : (row) => !read(row).some(isListed);
}

function groupTest(group: Group<Test>, format: RecordFormat): Predicate {
  const listed = group.join === 'or' ? '$eq' : '$ne';
  const lists = new Map<string, { key: QueryKey; list: Comparison[] }>();
  const parts: Predicate[] = [];
  for (const member of membersOf(group, group.join)) {
    if (!isComparison(member) || member.operator !== listed) {
      parts.push(predicateOf(member, format));
      continue;
    }
    const entry = lists.get(member.key.field.name) ?? { key: member.key, list: [] };
    lists.set(member.key.field.name, entry);
    entry.list.push(member);
  }
  for (const { key, list } of lists.values()) parts.push(listTest(key, listed, list, format));
  return group.join === 'and'
    ? (row) => parts.every((holds) => holds(row))
    : (row) => parts.some((holds) => holds(row));
}

export function predicateOf(condition: Condition<Test>, format: RecordFormat): Predicate {
  if (isGroup(condition)) return groupTest(condition, format);
  if (isRowMatch(condition)) return someRow(condition.array, format, predicateOf(condition.where, format));
  if (!isComparison(condition)) return valuesTest(condition, format);
  const { key, operator } = condition;
  if (operator === '$eq' || operator === '$ne') return listTest(key, operator, [condition], format);
  const read = readerOf(key, format);
  const wanted = internalForm(condition);
  const compare = rangeOrderOf(key);
  return (row) => read(row).some((stored) => tests[operator](stored, wanted, compare));
}
