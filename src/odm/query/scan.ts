import type { RecordFormat } from '../../base/record/record-format.js';
import { isGroup, isRowMatch, membersOf, type Condition } from './conditions.js';
import { internalForm } from './literal.js';
import { numberOrText, rangeOrderOf, type Compare } from './order.js';
import type { Comparison, Group, Operator, QueryKey, Test } from './parse-query.js';
import { readerOf, someRow, type Row } from './stored-values.js';

// Runs a filter as the database would: on stored text, where a condition holds if any value meets it.

type Predicate = (row: Row) => boolean;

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

/** Whether a key equals any of some values, or differs from each of them. Its cost does not grow with their count. */
function listTest(key: QueryKey, operator: Equality, list: readonly Comparison[], format: RecordFormat): Predicate {
  const read = readerOf(key, format);
  const canonical = key.field.definition.type === 'string' ? (text: string) => text : numberOrText;
  const wanted = new Set(list.map((comparison) => canonical(internalForm(comparison))));
  if (operator === '$eq') return (row) => read(row).some((stored) => wanted.has(canonical(stored)));
  // Of two values that differ, one differs from any member.
  return (row) =>
    read(row)
      .map(canonical)
      .some((value, _, [first]) => value !== first || !wanted.has(value));
}

function groupTest(group: Group<Test>, format: RecordFormat): Predicate {
  const listed = group.join === 'or' ? '$eq' : '$ne';
  const lists = new Map<string, { key: QueryKey; list: Comparison[] }>();
  const parts: Predicate[] = [];
  for (const member of membersOf(group, group.join)) {
    if (isGroup(member) || isRowMatch(member) || member.operator !== listed) {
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
  const { key, operator } = condition;
  if (operator === '$eq' || operator === '$ne') return listTest(key, operator, [condition], format);
  const [read, wanted, compare] = [readerOf(key, format), internalForm(condition), rangeOrderOf(key)];
  return (row) => read(row).some((stored) => tests[operator](stored, wanted, compare));
}
