import { QueryLimitError } from '../../../base/issues/store-errors.js';
import type { Delimiters } from '../../../base/record/delimiters.js';
import { textFormat } from '../../../base/record/record-format.js';
import { allOf, alwaysHolds, isGroup, leavesOf, neverHolds, type Condition } from '../conditions.js';
import { storeTraitsOf, rulesOf, type Dialect, type QueryLimits } from '../dialect.js';
import { toOrderedTerms, emptyIdTerm } from './first-terms.js';
import { byteLength, limitChecker } from './limits.js';
import type { Items } from '../items.js';
import type { Query, QueryKey, Test } from '../parse-query.js';
import { splitIntoSentenceAndRemainder, type Fallback } from './plan.js';
import { checkQuotable, checkedFileOrItemName } from './quoting.js';
import { syntax, type Term } from './terms.js';

/** What writing a sentence needs to know about the database. A store can be passed as it is. */
interface SentenceTarget {
  readonly delimiters?: Delimiters | undefined;
  readonly dialect?: Dialect | undefined;
  readonly limits?: QueryLimits | undefined;
}

export interface Sentence {
  readonly text: string;
  /** Whether the sentence selects nothing, whatever the file holds, and so need not be sent. */
  readonly selectsNothing: boolean;
  /** The parts of the filter that the sentence can't express. The caller must test each selected record for them. */
  readonly remainder: readonly Condition<Test>[];
  /** The sentence's first comparison, which is the only one that a database may answer from an index. */
  readonly firstTerm: Term | undefined;
  /** The keywords and operators that follow the file's name, in lower case. */
  readonly keywords: readonly string[];
}

/** The most bytes in a literal on the second try, after a sentence was over a limit. The model tests longer text. */
const shortLiteral = 200;

/**
 * Writes the sentence for a model, which then tests the selected records for the `remainder`. If the sentence is over a
 * limit, it is written again without the tests that it could only narrow. `items` are the dictionary items that the
 * filter names. They let a sentence for QM use an index, and bypass more conversions.
 */
export function toSentence(file: string, query: Query, target: SentenceTarget, items: Items = new Map()): Sentence {
  try {
    return writeSentence(file, query, target, items, 'narrow');
  } catch (error) {
    if (!(error instanceof QueryLimitError)) throw error;
    return writeSentence(file, query, target, items, 'omit');
  }
}

/** Writes the sentence for a caller that will not test the records afterwards. Throws for text that can't be quoted. */
export const toStrictSentence = (file: string, query: Query, target: SentenceTarget): Sentence =>
  writeSentence(file, query, target, new Map(), 'refuse');

function writeSentence(
  file: string,
  { where, sort }: Query,
  target: SentenceTarget,
  items: Items,
  fallback: Fallback,
): Sentence {
  const { delimiters, dialect, limits } = target;
  const { hasIsoDates, canSend = () => true } = storeTraitsOf(target);
  const rules = { ...rulesOf(dialect), hasIsoDates };
  const checkLimit = limitChecker(rules, limits);
  const { anyMark } = textFormat(delimiters);

  const keywords = new Set<string>();
  function keyword(text: string): string {
    keywords.add(text);
    return rules.hasUpperCaseKeywords ? text.toUpperCase() : text;
  }

  function literal(term: Term): string {
    const { key, operator, text, isUnconverted } = term;
    const pattern = syntax[operator][1]?.(text);
    checkQuotable(term, pattern !== undefined, anyMark);
    checkLimit('maxLiteralLength', byteLength(pattern ?? text), `Field '${key.field.name}' has a value of`, 'bytes');
    if (pattern !== undefined) {
      checkLimit('maxPatternLength', byteLength(pattern), `Field '${key.field.name}' has a pattern of`, 'bytes');
      return `"${pattern}"`;
    }
    // QM converts only constants. Joining the text to `@RECORD[1,0]`, which is always empty, makes it an expression.
    // The text here is a number or empty, never a user's string, so the inner quotes are safe.
    if (isUnconverted) return `${keyword('eval')} "@RECORD[1,0]:'${text}'"`;
    return text.includes('"') ? `'${text}'` : `"${text}"`;
  }

  /**
   * The alias (`^1`, `^2`, …) of each `eval` or `conv` clause that the sentence declares. QM would mistake a literal
   * for an alias with the same text, but no literal may hold a `^`.
   */
  const names = new Map<string, string>();
  function nameOf({ dictionary, subject }: QueryKey): string {
    const item = checkedFileOrItemName(dictionary, 'dictionary', anyMark);
    if (subject === undefined || subject === 'plain item') return item;
    const declared =
      subject === 'unconverted item'
        ? `${item} ${keyword('conv')} ""`
        : `${keyword('eval')} "${subject.expression}" ${keyword('multi.value')}`;
    const name = names.get(declared) ?? `^${names.size + 1}`;
    names.set(declared, name);
    return name;
  }

  function clause(condition: Condition<Term>): string {
    if (isGroup(condition)) {
      const parts = condition.conditions.map(clause);
      return `(${parts.reduce((left, right) => `${left} ${keyword(condition.join)} ${right}`)})`;
    }
    const { key, operator } = condition;
    const subject = nameOf(key);
    const operand = literal(condition);
    const quantifier = key.quantifier === undefined ? '' : `${keyword(key.quantifier)} `;
    return `${quantifier}${subject} ${keyword(syntax[operator][0])} ${operator === '$between' ? `${operand} ${operand}` : operand}`;
  }

  const [dict = '', name = file] = /^(DICT )(.*)$/.exec(file)?.slice(1) ?? [];
  const literalLimit = limits?.maxLiteralLength ?? rules.limits?.maxLiteralLength ?? Infinity;
  const longestLiteral = fallback === 'omit' ? Math.min(literalLimit, shortLiteral) : literalLimit;
  const {
    inSentence: said,
    wide,
    remainder: unsaid,
  } = splitIntoSentenceAndRemainder(where, { rules, anyMark, longestLiteral, canSend }, items, fallback);

  const terms = toOrderedTerms(said, rules, wide, items);
  const selectsNothing = neverHolds(terms);
  // The language has no `false`, so this writes `@ID # "" and @ID = ""`. With those two terms in the other order, a
  // database may ignore `@ID = ""` and select everything.
  const written = selectsNothing ? allOf(emptyIdTerm('$ne'), emptyIdTerm('$eq')) : terms;
  // The terms that are added to control QM's shortcuts don't count toward the user's limit.
  checkLimit(
    'maxWith',
    (rules.optimisesFirstTerms ? leavesOf(said) : leavesOf(terms)).length,
    'The query has',
    'comparisons',
  );
  checkLimit('maxSort', sort.length, 'The query has', 'sort keys');
  const whole = alwaysHolds(written) ? undefined : clause(written);
  const text = [
    `${rules.hasUpperCaseKeywords ? 'SELECT' : 'select'} ${dict}${checkedFileOrItemName(name, 'file', anyMark)}`,
    ...Array.from(names, ([declared, alias]) => `${declared} ${keyword('as')} ${alias}`),
    ...(whole === undefined
      ? []
      : [keyword('with'), rules.hasBareClause && isGroup(written) ? whole.slice(1, -1) : whole]),
    ...sort.map(
      ({ key, direction }) =>
        `${keyword(direction === 1 ? 'by' : 'by.dsnd')} ${checkedFileOrItemName(key.dictionary, 'dictionary', anyMark)}`,
    ),
  ].join(' ');
  checkLimit('maxSentenceLength', byteLength(text), 'The sentence has', 'bytes');
  return { text, selectsNothing, remainder: unsaid, firstTerm: leavesOf(written)[0], keywords: [...keywords] };
}
