import type { RecordFormat } from '../../base/record/record-format.js';
import { isGroup, keyTestsOf, type Condition } from './conditions.js';
import type { Test } from './parse-query.js';
import { predicateOf, type Predicate } from './scan.js';

const hasVirtualItem = (condition: Condition<Test>): boolean =>
  keyTestsOf(condition).some(({ key }) => key.source === 'virtual');

/**
 * Returns the test that a model runs on each selected record, for a condition that the sentence could not express. The
 * condition may include a virtual item, as another branch of an `$or`, and a model can't compute that item. So
 * `idsSelectedBy` asks the database which records meet such a part. It gives `undefined` if no sentence expresses the
 * part exactly, and the part is then split into its members.
 */
export async function remainderPredicateOf(
  condition: Condition<Test>,
  format: RecordFormat,
  idsSelectedBy: (part: Condition<Test>) => Promise<{ has(id: string): boolean } | undefined>,
): Promise<Predicate> {
  if (!hasVirtualItem(condition)) return predicateOf(condition, format);
  const ids = await idsSelectedBy(condition);
  if (ids !== undefined) return ({ _id }) => ids.has(_id);
  // A single test of a virtual item should have been answered by the database above. `predicateOf` throws for it.
  if (!isGroup(condition)) return predicateOf(condition, format);
  const parts: Predicate[] = [];
  for (const part of condition.conditions) parts.push(await remainderPredicateOf(part, format, idsSelectedBy));
  return condition.join === 'and'
    ? (row) => parts.every((holds) => holds(row))
    : (row) => parts.some((holds) => holds(row));
}
