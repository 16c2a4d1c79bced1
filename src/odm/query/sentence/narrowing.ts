import { refuse } from '../../../base/issues/errors.js';
import { caseVariantsOf } from './case-variants.js';
import {
  allOf,
  always,
  anyOf,
  comparisonPerValue,
  isComparison,
  leavesOf,
  mapLeaves,
  type Condition,
} from '../conditions.js';
import type { DialectRules } from '../dialect.js';
import { cellsExpressionOf, expressionKey } from '../items.js';
import { byteLength } from './limits.js';
import { isTextOperator, type Comparison, type KeyTest, type TextOperator, type ValuesTest } from '../parse-query.js';
import { whyUnquotable, isSafeInPattern } from './quoting.js';
import { syntax, termsOf, type Term } from './terms.js';

// Some tests can't be put in a sentence: their text can't be quoted, or the dialect lacks the operator. Such a test is
// narrowed: the sentence gets looser comparisons, which every matching record meets. The database selects by those
// comparisons, and the model then runs the exact test on each selected record.

/** What a store's sentences can hold. */
export interface Capacity {
  readonly rules: DialectRules;
  readonly anyMark: RegExp;
  /** The most bytes in a literal. */
  readonly longestLiteral: number;
  readonly canSend: (text: string) => boolean;
}

/** The most characters in one narrowing pattern. Even at four bytes each, they fit QM's limit on a pattern's length. */
const longestFragment = 48;

/** Whether a term's text can be quoted, is within the limits on length, and can be sent by the store. */
export function termFitsSentence(term: Term, { rules, anyMark, longestLiteral, canSend }: Capacity): boolean {
  const pattern = syntax[term.operator][1]?.(term.text);
  const longest = Math.min(longestLiteral, (pattern === undefined ? undefined : rules.maxPatternLength) ?? Infinity);
  return (
    whyUnquotable(term, pattern !== undefined, anyMark) === undefined &&
    byteLength(pattern ?? term.text) <= longest &&
    canSend(term.text)
  );
}

/**
 * Whether a comparison can go in the sentence unchanged. That is always true of a virtual item, which a model can't
 * test itself: if its text can't be quoted, writing the sentence throws.
 */
function comparisonFitsSentence(comparison: Comparison, capacity: Capacity): boolean {
  const { field, source } = comparison.key;
  if (field.definition.type !== 'string' || source === 'virtual') return true;
  return leavesOf(termsOf(comparison, true, capacity.rules)).every((term) => termFitsSentence(term, capacity));
}

const isSendableInPattern = (character: string, { anyMark, canSend }: Capacity): boolean =>
  isSafeInPattern(character, anyMark) && canSend(character);

/**
 * Returns patterns for the pieces of a comparison's text that can be quoted. A value that starts with `O'Brien` starts
 * with `O` and contains `Brien`.
 */
function quotablePatternsOf({ key, operator, value }: Comparison, capacity: Capacity): Condition {
  if (operator !== '$eq' && !isTextOperator(operator)) return always;
  // QM's patterns see nothing of a value after a NUL.
  if (String(value).includes('\0')) return always;
  const parts: string[][] = [[]];
  for (const character of String(value)) {
    if (isSendableInPattern(character, capacity)) parts.at(-1)?.push(character);
    else parts.push([]);
  }
  const first = operator === '$eq' || operator === '$startsWith' ? parts.shift() : undefined;
  const last = operator === '$eq' || operator === '$endsWith' ? parts.pop() : undefined;
  const [longest] = parts.sort((a, b) => b.length - a.length);
  const pattern = (kind: TextOperator, characters: string[] = []): Comparison => ({
    key,
    operator: kind,
    value: characters.join(''),
  });
  const patterns = [
    pattern('$startsWith', first?.slice(0, longestFragment)),
    pattern('$contains', longest?.slice(0, longestFragment)),
    pattern('$endsWith', last?.slice(-longestFragment)),
  ];
  return allOf(...patterns.filter((each) => each.value !== '' && comparisonFitsSentence(each, capacity)));
}

const loosenToFitSentence = (comparison: Comparison, capacity: Capacity): Condition =>
  comparisonFitsSentence(comparison, capacity) ? comparison : quotablePatternsOf(comparison, capacity);

/** Returns case-sensitive comparisons that hold for every value that matches `comparison` when case is ignored. */
function toCaseSensitiveSuperset(
  comparison: Comparison,
  operator: TextOperator | '$eq',
  capacity: Capacity,
): Condition {
  const { key } = comparison;
  const text = String(comparison.value ?? '');
  if (text === '') return comparison;
  const variants = caseVariantsOf(text, operator, (character) => isSendableInPattern(character, capacity)).map(
    ({ spellings, isAtStart }) =>
      anyOf(
        ...spellings.map((value): Comparison => ({ key, operator: isAtStart ? '$startsWith' : '$contains', value })),
      ),
  );
  if (!capacity.rules.hasEval) return allOf(...variants);

  // QM's UPCASE changes only ASCII letters, so values with other characters are selected by the case variants instead.
  // To find those values, the expression removes dots, spaces and marks, lets the conversion MCP turn every byte that
  // is not printable ASCII into a dot, and looks for a dot.
  const cells = key.source === 'id' ? 'CONVERT(@TM,CHAR(127),@ID)' : cellsExpressionOf(key);
  const hasOtherBytes: Comparison = {
    key: expressionKey(`INDEX(OCONV(CONVERT('. ':@VM:@SM,'',${cells}),'MCP'),'.',1)`),
    operator: '$gt',
    value: '0',
  };
  const foreign = allOf(hasOtherBytes, ...variants);
  const upper = text.toUpperCase();
  if (/[^\0-\x7f]/.test(upper)) return foreign;
  return anyOf({ key: expressionKey(`UPCASE(${cells})`), operator, value: upper }, foreign);
}

/** Writes a case-sensitive `$none` as `every FIELD # value` for each listed value. The dialect must have `every`. */
export const everyValueDiffers = (test: ValuesTest): Condition =>
  allOf(...comparisonPerValue({ ...test, key: { ...test.key, quantifier: 'every' } }, '$ne'));

/** Returns plain comparisons that every record that passes `test` meets. Other records may meet them too. */
function comparisonsImpliedBy(test: ValuesTest, capacity: Capacity): Condition {
  const { kind } = test;
  if (kind === '$none' && capacity.rules.hasEvery) return everyValueDiffers(test);
  if (kind === '$none' || kind === '$nin') return allOf(...comparisonPerValue(test, '$ne'));
  const operator = kind === '$in' ? '$eq' : kind;
  return anyOf(
    ...comparisonPerValue(test, operator).map((comparison) => toCaseSensitiveSuperset(comparison, operator, capacity)),
  );
}

/**
 * Whether a sentence can express a test exactly. Throws for `$ignoreCase` or an unsupported `$none` on a virtual item,
 * since the model can't run that test either.
 */
export function canSentenceTestExactly(test: KeyTest, capacity: Capacity): boolean {
  if (isComparison(test)) return comparisonFitsSentence(test, capacity);
  const isExact = test.kind === '$none' && !test.ignoresCase && capacity.rules.hasEvery === true;
  if (!isExact && test.key.source === 'virtual') {
    const lack = test.ignoresCase
      ? "can't ignore case. Query by a stored field, or by an item that gives upper case"
      : 'has no $none in this dialect. If the item has one value, $nin means the same';
    refuse(`Field '${test.key.field.name}' is computed by the database, which ${lack}.`);
  }
  return isExact && comparisonPerValue(test, '$ne').every((comparison) => comparisonFitsSentence(comparison, capacity));
}

/**
 * Returns comparisons that fit in a sentence and select at least the records that pass `test`. If {@link canSentenceTestExactly} is
 * true of the test, they select exactly those records.
 */
export function toSentenceComparisons(test: KeyTest, capacity: Capacity): Condition {
  const comparisons = isComparison(test) ? test : comparisonsImpliedBy(test, capacity);
  return mapLeaves<Comparison, Comparison>(comparisons, (comparison) => loosenToFitSentence(comparison, capacity));
}
