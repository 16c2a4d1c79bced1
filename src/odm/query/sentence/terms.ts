import { numeric, plainDecimal, scaleAndRound } from '../../../definition/scalars/decimal.js';
import { allOf, anyOf, mapLeaves, type Condition } from '../conditions.js';
import type { DialectRules } from '../dialect.js';
import { externalForm, internalForm, isConverted } from '../literal.js';
import type { Comparison, Operator, QueryKey } from '../parse-query.js';
import { extraDigits, mostExtraDigits, scaleOf, withStorableValue } from '../precision.js';

/** One comparison of a sentence. A comparison of a filter may need several, to mean the same in a dialect. */
export interface Term {
  readonly key: QueryKey;
  /** `$is` and `$isNot` match the whole text as a pattern. `$between` has the text for both its bounds. */
  readonly operator: Operator | '$is' | '$isNot' | '$between';
  readonly text: string;
  /** Whether the literal must get past the item's conversion. */
  readonly isUnconverted?: true;
}

// In a pattern, the inner quotes keep `...` and `4N` in the text from being patterns themselves.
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

/** An expression is always declared as multivalued, so that a condition holds if any value meets it. */
const isMultivalued = ({ subject }: QueryKey): boolean => typeof subject === 'object';

/** Exact equality of text that the database would compare as a number. */
function exactText(term: Term, isAlternative: boolean, rules: DialectRules): Condition<Term> {
  const { key, operator } = term;
  if (operator === '$ne') return { ...term, operator: '$isNot' };
  if (isMultivalued(key) && rules.findsMultivaluesAsText) return term;
  const exact: Term = { ...term, operator: '$is' };
  // The `=` is only there to use an index, which no alternative can.
  return isAlternative ? exact : allOf(term, exact);
}

/**
 * A fraction, for a field with no implied decimals. Its item may have `MD0`, which rounds the literal, or no
 * conversion and fractions in its data. These terms are right for both.
 */
function roundedOrNot(comparison: Comparison, value: number): Condition<Term> {
  const { key, operator } = comparison;
  const term = (symbol: Operator, number = value): Term => ({ key, operator: symbol, text: plainDecimal(number) });
  const rounded = scaleAndRound(value, 0);
  const equal = allOf<Term>(term('$eq'), { key, operator: '$contains', text: `.${extraDigits(comparison)}` });
  if (operator === '$eq') return equal;
  if (operator === '$ne') return anyOf(term('$ne'), term('$eq', rounded));
  const isAbove = operator === '$gt' || operator === '$gte';
  const isStrict = operator === '$gt' || operator === '$lt';
  const isRoundedIntoRange = isAbove === rounded > value;
  if (isStrict !== isRoundedIntoRange) return term(operator);
  return anyOf(term(isAbove ? '$gt' : '$lt'), isStrict ? term(isAbove ? '$gte' : '$lte', rounded) : equal);
}

export function termsOf(comparison: Comparison, isAlternative: boolean, rules: DialectRules): Condition<Term> {
  const { key, operator, value } = comparison;
  const { type, dictionaryConversion } = key.field.definition;
  let term: Term = { key, operator, text: externalForm(comparison, rules) };

  const extra = extraDigits(comparison);
  if (extra !== '' && (isConverted(key) || extra.length > mostExtraDigits)) {
    if (rules.hasEval && extra.length <= mostExtraDigits)
      term = { ...term, text: internalForm(comparison), isUnconverted: true };
    else if (typeof value === 'number' && scaleOf(comparison) === 0) return roundedOrNot(comparison, value);
    else
      return mapLeaves<Comparison, Term>(withStorableValue(comparison), (near) => termsOf(near, isAlternative, rules));
  }
  if (value === null && dictionaryConversion === 'B' && isConverted(key) && rules.convertsEmptyToFalse)
    return { ...term, isUnconverted: true };

  if (type === 'string') {
    const isLoose =
      rules.comparesDigitsAsNumbers && (operator === '$eq' || operator === '$ne') && numeric.test(term.text);
    return isLoose ? exactText(term, isAlternative, rules) : term;
  }
  const wouldCompareText = rules.findsMultivaluesAsText && operator === '$eq' && value !== null && isMultivalued(key);
  return wouldCompareText ? { ...term, operator: '$between' } : term;
}
