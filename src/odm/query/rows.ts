import { textFormat } from '../../base/record/record-format.js';
import { always, isComparison, isGroup, isElemMatch, leavesOf, mapLeaves, type Condition } from './conditions.js';
import { cellsExpressionOf, expressionKey } from './items.js';
import { byteLength } from './sentence/limits.js';
import { unroundedStoredTextOf } from './literal.js';
import type { Comparison, KeyTest, RowMatch, Test } from './parse-query.js';
import { digitsBeyondStoredPrecision, mostExtraDigits } from './precision.js';
import { checkQuotable } from './sentence/quoting.js';
import { predicateOf } from './scan.js';

// Puts `$elemMatch` in a sentence. The comparisons of a `with` clause may each be met by a different row, and on QM the
// same is true of `when`. So an `$elemMatch` is either loosened or, for QM, written as a BASIC expression.

/** Whether a test is a range on a string field. A database may order strings differently from a test in memory. */
export const isTextRange = (test: KeyTest): boolean =>
  isComparison(test) && test.key.field.definition.type === 'string' && /^\$[gl]t/.test(test.operator);

/**
 * Replaces each `$elemMatch` with its own tests, which different rows may then meet. The result selects every record
 * that `where` does, and perhaps more.
 */
export function loosenElemMatches(where: Condition<Test>, isInRow = false): Condition<KeyTest> {
  return mapLeaves<Test, KeyTest>(where, (test) => {
    if (isElemMatch(test)) return loosenElemMatches(test.where, true);
    if (!isInRow) return test;
    // A test that an empty cell may pass is dropped: the matching row may lie past the end of a short column, where a
    // database sees no cell at all.
    if (isTextRange(test) || predicateOf(test, textFormat())({ _id: '', record: '' })) return always;
    // `$none` in one row does not mean `$none` in the record, since another row may hold a listed value. It does mean
    // that some value is outside the list, which is `$nin`.
    return !isComparison(test) && test.kind === '$none' ? { ...test, kind: '$nin' } : test;
  });
}

const basicFunctions = { $eq: 'EQS', $ne: 'NES', $gt: 'GTS', $gte: 'GES', $lt: 'LTS', $lte: 'LES' };

/**
 * Returns a BASIC expression with one value for each row, which is not zero if the row meets the comparison. In the
 * expression, `@1` is the count of rows.
 */
function rowResultsExpression(comparison: Comparison): string {
  const { key, operator } = comparison;
  const text = unroundedStoredTextOf(comparison).replace(/['"]/g, (quote) => `':CHAR(${quote.charCodeAt(0)}):'`);
  const cells = `${cellsExpressionOf(key)}:STR(@VM,@1)`;
  let truths: string;
  if (operator === '$contains') truths = `INDEXS(${cells},'${text}',1)`;
  else if (operator === '$startsWith') truths = `EQS(INDEXS(${cells},'${text}',1),REUSE(1))`;
  else if (operator === '$endsWith') truths = `INDEXS(CATS(${cells},REUSE(CHAR(0))),'${text}':CHAR(0),1)`;
  else if (key.field.definition.type !== 'string' || (isTextRange(comparison) && key.justify === 'right'))
    truths = `${basicFunctions[operator]}(${cells},REUSE('${text}'))`;
  // An `x` before both sides keeps digits from being compared as numbers.
  else truths = `${basicFunctions[operator]}(CATS(REUSE('x'),${cells}),REUSE('x${text}'))`;
  // SUM adds up the lowest level of marks that it finds. With a subvalue mark appended, it always gives a sum per row.
  return `SUM(${truths}:@SM)`;
}

/**
 * Returns an `$elemMatch` as one comparison for QM: an expression that counts the matching rows must be above 0.
 * Returns `undefined` if no expression can make the test, or if it would be over `longest` bytes.
 */
export function elemMatchAsEvalComparison(
  { array, where }: RowMatch,
  anyMark: RegExp,
  longest: number,
): Comparison | undefined {
  const tests = leavesOf(where);
  const isPlain = (test: Test): test is Comparison =>
    isComparison(test) && digitsBeyondStoredPrecision(test).length <= mostExtraDigits;
  if (!tests.every(isPlain) || array.columns.some(({ value }) => value > 0)) return undefined;
  for (const test of tests) checkQuotable({ ...test, text: unroundedStoredTextOf(test) }, false, anyMark);

  const everyRow = 'STR(1:@VM,@1)';
  const write = (part: Condition): string =>
    isGroup(part)
      ? (part.conditions.length > 0 ? part.conditions.map(write) : [everyRow]).reduce(
          (left, right) => `${part.join === 'or' ? 'ORS' : 'ANDS'}(${left},${right})`,
        )
      : rowResultsExpression(part);
  const counts = Array.from(
    new Set(array.columns.map(({ attribute }) => attribute)),
    (at) => `DCOUNT(@RECORD<${at}>,@VM)`,
  );
  const expression = `MAXIMUM(${counts.join(':@VM:')});SUMMATION(ANDS(${everyRow},${write(where as Condition)}))`;
  if (byteLength(expression) > longest) return undefined;
  return { key: expressionKey(expression), operator: '$gt', value: '0' };
}
