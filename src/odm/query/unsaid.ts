import type { RecordFormat } from '../../base/record/record-format.js';
import { isGroup, keyTestsOf, type Condition } from './conditions.js';
import type { Test } from './parse-query.js';
import { predicateOf, type Predicate } from './scan.js';

const hasVirtualItem = (condition: Condition<Test>): boolean =>
  keyTestsOf(condition).some(({ key }) => key.source === 'virtual');

/**
 * The test that a model makes of each record, for what a sentence left unsaid. An `$or` may have a virtual item
 * beside it, which a model can't compute, so `idsSelectedBy` asks the database which records meet that part.
 * It gives `undefined` for a part that no sentence says exactly.
 */
export async function unsaidTestOf(
  condition: Condition<Test>,
  format: RecordFormat,
  idsSelectedBy: (part: Condition<Test>) => Promise<{ has(id: string): boolean } | undefined>,
): Promise<Predicate> {
  if (!hasVirtualItem(condition)) return predicateOf(condition, format);
  const ids = await idsSelectedBy(condition);
  if (ids !== undefined) return ({ _id }) => ids.has(_id);
  // A sentence can say any one test of a virtual item, or else has refused it. This refuses it too.
  if (!isGroup(condition)) return predicateOf(condition, format);
  const parts: Predicate[] = [];
  for (const part of condition.conditions) parts.push(await unsaidTestOf(part, format, idsSelectedBy));
  return condition.join === 'and'
    ? (row) => parts.every((holds) => holds(row))
    : (row) => parts.some((holds) => holds(row));
}
