import {
  always,
  isComparison,
  isElemMatch,
  keyTestsOf,
  leavesOf,
  mapLeaves,
  flattenGroup,
  type Condition,
} from '../conditions.js';
import { keyForStoredValues, bypassMlCode, type Items } from '../items.js';
import { unroundedStoredTextOf } from '../literal.js';
import { termFitsSentence, canSentenceTestExactly, toSentenceComparisons, type Capacity } from './narrowing.js';
import type { Comparison, KeyTest, Test } from '../parse-query.js';
import { simplifyFilter } from '../precision.js';
import { elemMatchAsEvalComparison, loosenElemMatches } from '../rows.js';

/**
 * What to do with a test that a sentence can't express: throw (`refuse`), select by looser comparisons (`narrow`), or
 * leave the test out of the sentence (`omit`).
 */
export type Fallback = 'refuse' | 'narrow' | 'omit';

interface DividedFilter {
  /** The comparisons of the sentence. */
  readonly inSentence: Condition;
  /** A looser form of the filter, with no `$elemMatch`, from which terms for an index can be taken. */
  readonly wide: Condition;
  /** The parts of the filter that the sentence does not express exactly. The model tests each record for them all. */
  readonly remainder: readonly Condition<Test>[];
}

/** Divides a filter between the database and the model. */
export function splitIntoSentenceAndRemainder(
  where: Condition<Test>,
  capacity: Capacity,
  items: Items,
  fallback: Fallback,
): DividedFilter {
  const { rules, anyMark, longestLiteral } = capacity;
  // Where the dialect allows, this points each key at its stored values, bypassing the dictionary item's conversion.
  const withSubjects = <TTest extends Test>(condition: Condition<TTest>): Condition<TTest> =>
    mapLeaves<TTest, TTest>(condition, (test) => {
      if (isElemMatch(test)) return test;
      if (rules.hasEval) return { ...test, key: keyForStoredValues(test.key, items) };
      return rules.skipsMlConversion ? { ...test, key: bypassMlCode(test.key) } : test;
    });
  const settled = simplifyFilter(withSubjects(where));
  const inexactTests = new Set<Test>();

  function toComparisons(test: KeyTest): Condition {
    if (fallback === 'refuse' && isComparison(test)) return test;
    if (canSentenceTestExactly(test, capacity))
      return isComparison(test) ? test : toSentenceComparisons(test, capacity);
    inexactTests.add(test);
    return fallback === 'omit' ? always : toSentenceComparisons(test, capacity);
  }
  const toWideComparisons = (condition: Condition<Test>): Condition =>
    mapLeaves(withSubjects(loosenElemMatches(condition)), toComparisons);

  // An `eval` expression uses no `like` pattern, so it can hold any text that `=` can, whatever the test's operator.
  const fitsExpression = (test: KeyTest): boolean =>
    isComparison(test) &&
    termFitsSentence({ key: test.key, operator: '$eq', text: unroundedStoredTextOf(test) }, capacity);
  const said = mapLeaves<Test, Comparison>(settled, (test) => {
    if (!isElemMatch(test)) return toComparisons(test);
    const mayBeExact = rules.hasEval && (fallback === 'refuse' || keyTestsOf(test).every(fitsExpression));
    const exact = mayBeExact && elemMatchAsEvalComparison(test, anyMark, longestLiteral);
    if (exact) return exact;
    inexactTests.add(test);
    return toWideComparisons(test);
  });
  const unsaid = flattenGroup(settled, 'and').filter((part) => leavesOf(part).some((test) => inexactTests.has(test)));
  return { inSentence: said, wide: rules.optimisesFirstTerms ? toWideComparisons(settled) : said, remainder: unsaid };
}
