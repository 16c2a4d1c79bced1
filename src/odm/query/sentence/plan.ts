import {
  always,
  isComparison,
  isRowMatch,
  keyTestsOf,
  leavesOf,
  mapLeaves,
  membersOf,
  type Condition,
} from '../conditions.js';
import { asStored, pastMlCode, type Items } from '../items.js';
import { internalForm } from '../literal.js';
import { canHoldTerm, canSay, narrowed, type Capacity } from './narrowing.js';
import type { Comparison, KeyTest, Test } from '../parse-query.js';
import { settle } from '../precision.js';
import { rowExpression, widened } from '../rows.js';

/** What a sentence does with a test that it can't say: refuse it, select by what it implies, or leave it out. */
export type Fallback = 'refuse' | 'narrow' | 'omit';

interface Plan {
  /** The comparisons of the sentence. */
  readonly said: Condition;
  /** Holds wherever the filter does, and has no test of a row. */
  readonly wide: Condition;
  /** The parts of the filter that must hold, and that the comparisons do not make sure of. */
  readonly unsaid: readonly Condition<Test>[];
}

/** Divides a filter between the database and the model. */
export function planFor(where: Condition<Test>, capacity: Capacity, items: Items, fallback: Fallback): Plan {
  const { rules, anyMark, longestLiteral } = capacity;
  const withSubjects = <TTest extends Test>(condition: Condition<TTest>): Condition<TTest> =>
    mapLeaves<TTest, TTest>(condition, (test) => {
      if (isRowMatch(test)) return test;
      if (rules.hasEval) return { ...test, key: asStored(test.key, items) };
      return rules.skipsMlConversion ? { ...test, key: pastMlCode(test.key) } : test;
    });
  const settled = settle(withSubjects(where));
  const unsaidTests = new Set<Test>();

  function say(test: KeyTest): Condition {
    if (fallback === 'refuse' && isComparison(test)) return test;
    if (canSay(test, capacity)) return isComparison(test) ? test : narrowed(test, capacity);
    unsaidTests.add(test);
    return fallback === 'omit' ? always : narrowed(test, capacity);
  }
  const sayWidely = (condition: Condition<Test>): Condition => mapLeaves(withSubjects(widened(condition)), say);

  // An expression has its text outside any pattern, so it can hold whatever an equality can.
  const fitsExpression = (test: KeyTest): boolean =>
    isComparison(test) && canHoldTerm({ key: test.key, operator: '$eq', text: internalForm(test) }, capacity);
  const said = mapLeaves<Test, Comparison>(settled, (test) => {
    if (!isRowMatch(test)) return say(test);
    const mayBeExact = rules.hasEval && (fallback === 'refuse' || keyTestsOf(test).every(fitsExpression));
    const exact = mayBeExact && rowExpression(test, anyMark, longestLiteral);
    if (exact) return exact;
    unsaidTests.add(test);
    return sayWidely(test);
  });
  const unsaid = membersOf(settled, 'and').filter((part) => leavesOf(part).some((test) => unsaidTests.has(test)));
  return { said, wide: rules.optimisesFirstTerms ? sayWidely(settled) : said, unsaid };
}
