import { numericPattern, plainDecimal, scaleAndRound } from '../../../definition/scalars/decimal.js';
import { allOf, anyOf, mapLeaves, type Condition } from '../conditions.js';
import type { DialectRules } from '../dialect.js';
import { literalTextOf, unroundedStoredTextOf, databaseConvertsLiteral } from '../literal.js';
import type { Comparison, Operator, QueryKey } from '../parse-query.js';
import { digitsBeyondStoredPrecision, mostExtraDigits, scaleOf, withStorableValue } from '../precision.js';

/** One comparison as a sentence writes it. One comparison of a filter may need several terms to keep its meaning. */
export interface Term {
  readonly key: QueryKey;
  /**
   * Besides a filter's operators: `$is` and `$isNot` compare the whole text with `like` and `unlike`, and `$between`
   * tests for equality as a range from `text` to `text`.
   */
  readonly operator: Operator | '$is' | '$isNot' | '$between';
  readonly text: string;
  /** Whether the literal is written so that the database does not put it through the dictionary item's conversion. */
  readonly isUnconverted?: true;
}

// Each operator's symbol in a sentence and, for `like` and `unlike`, the function that makes its pattern. The single
// quotes in a pattern make the user's text literal, even if it holds pattern syntax such as `...` or `4N`.
export const syntax: Record<Term['operator'], [symbol: string, pattern?: (text: string) => string]> = {
  $eq: ['='],
  $ne: ['#'],
  $gt: ['>'],
  $gte: ['>='],
  $lt: ['<'],
  $lte: ['<='],
  $between: ['between'],
  $contains: ['like', (text) => `...'${text}'...`],
  $startsWith: ['like', (text) => `'${text}'...`],
  $endsWith: ['like', (text) => `...'${text}'`],
  $is: ['like', (text) => `'${text}'`],
  $isNot: ['unlike', (text) => `'${text}'`],
};

/**
 * Whether the sentence declares the key as `multi.value`. It does so for every `eval` expression, so that a condition
 * holds if any value meets it.
 */
const isDeclaredMultivalued = ({ subject }: QueryKey): boolean => typeof subject === 'object';

/**
 * Returns terms that compare numeric text exactly, where the database's `=` and `#` would take `007` as equal to `7`.
 * `isAlternative` says whether the term is inside an `or`.
 */
function exactNumericTextTerms(term: Term, isAlternative: boolean, rules: DialectRules): Condition<Term> {
  const { key, operator } = term;
  if (operator === '$ne') return { ...term, operator: '$isNot' };
  if (isDeclaredMultivalued(key) && rules.findsMultivaluesAsText) return term;
  const exact: Term = { ...term, operator: '$is' };
  // `like` does the exact test. The `=` before it only lets the database use an index, which it can't inside an `or`.
  return isAlternative ? exact : allOf(term, exact);
}

/**
 * Returns terms that compare a fraction, such as 1.5, with a field that has no implied decimals. The dictionary item
 * may have `MD0`, which rounds the literal to 2, or it may have no conversion and hold fractions. The terms select the
 * right records in both cases.
 */
function fractionTerms(comparison: Comparison, value: number): Condition<Term> {
  const { key, operator } = comparison;
  const term = (symbol: Operator, number = value): Term => ({ key, operator: symbol, text: plainDecimal(number) });
  const rounded = scaleAndRound(value, 0);
  const equal = allOf<Term>(term('$eq'), {
    key,
    operator: '$contains',
    text: `.${digitsBeyondStoredPrecision(comparison)}`,
  });
  if (operator === '$eq') return equal;
  if (operator === '$ne') return anyOf(term('$ne'), term('$eq', rounded));
  const isAbove = operator === '$gt' || operator === '$gte';
  const isStrict = operator === '$gt' || operator === '$lt';
  const isRoundedIntoRange = isAbove === rounded > value;
  if (isStrict !== isRoundedIntoRange) return term(operator);
  return anyOf(term(isAbove ? '$gt' : '$lt'), isStrict ? term(isAbove ? '$gte' : '$lte', rounded) : equal);
}

/**
 * Turns a filter's comparison into the terms that mean the same in a dialect. `isAlternative` says whether the
 * comparison is inside an `or`.
 */
export function termsOf(comparison: Comparison, isAlternative: boolean, rules: DialectRules): Condition<Term> {
  const { key, operator, value } = comparison;
  const { type, dictionaryConversion } = key.field.definition;
  let term: Term = { key, operator, text: literalTextOf(comparison, rules) };

  // A value that is finer than its field stores, such as 12.505 for cents, must not be rounded by a conversion.
  const extra = digitsBeyondStoredPrecision(comparison);
  if (extra !== '' && (databaseConvertsLiteral(key) || extra.length > mostExtraDigits)) {
    if (rules.hasEval && extra.length <= mostExtraDigits)
      term = { ...term, text: unroundedStoredTextOf(comparison), isUnconverted: true };
    else if (typeof value === 'number' && scaleOf(comparison) === 0) return fractionTerms(comparison, value);
    else
      return mapLeaves<Comparison, Term>(withStorableValue(comparison), (near) => termsOf(near, isAlternative, rules));
  }
  if (value === null && dictionaryConversion === 'B' && databaseConvertsLiteral(key) && rules.convertsEmptyToFalse)
    return { ...term, isUnconverted: true };

  if (type === 'string') {
    const isLoose =
      rules.comparesDigitsAsNumbers && (operator === '$eq' || operator === '$ne') && numericPattern.test(term.text);
    return isLoose ? exactNumericTextTerms(term, isAlternative, rules) : term;
  }
  const wouldCompareText =
    rules.findsMultivaluesAsText && operator === '$eq' && value !== null && isDeclaredMultivalued(key);
  return wouldCompareText ? { ...term, operator: '$between' } : term;
}
