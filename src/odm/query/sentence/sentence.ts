import { QueryLimitError } from '../../../base/issues/store-errors.js';
import type { Delimiters } from '../../../base/record/delimiters.js';
import { textFormat } from '../../../base/record/record-format.js';
import { allOf, alwaysHolds, isGroup, leavesOf, neverHolds, type Condition } from '../conditions.js';
import { habitsOf, rulesOf, type Dialect, type QueryLimits } from '../dialect.js';
import { arrangeTerms, emptyIdTerm } from './first-terms.js';
import { byteLength, limitChecker } from './limits.js';
import type { Items } from '../items.js';
import type { Query, QueryKey, Test } from '../parse-query.js';
import { planFor, type Fallback } from './plan.js';
import { checkQuotable, word } from './quoting.js';
import { syntax, type Term } from './terms.js';

/** Whom a sentence is for. A store has all of this. */
interface Audience {
  readonly delimiters?: Delimiters | undefined;
  readonly dialect?: Dialect | undefined;
  readonly limits?: QueryLimits | undefined;
}

export interface Sentence {
  readonly text: string;
  /** Whether it selects nothing, whatever the file holds, and so need not be sent. */
  readonly selectsNothing: boolean;
  /** What it can't say, and so must be tried on each record that it selects. */
  readonly unsaid: readonly Condition<Test>[];
  /** Its first comparison, which is the only one that a database may answer from an index. */
  readonly firstTerm: Term | undefined;
  /** Its keywords and operators after the file's name, in lower case. */
  readonly keywords: readonly string[];
}

/** Where a sentence is too large, a longer literal than this is left to the model. */
const shortLiteral = 200;

/**
 * The sentence for a model, which tests the records for what is `unsaid`. With the `items` that a filter names,
 * a sentence for QM can use an index, and get past more conversions.
 */
export function toSentence(file: string, query: Query, audience: Audience, items: Items = new Map()): Sentence {
  try {
    return writeSentence(file, query, audience, items, 'narrow');
  } catch (error) {
    if (!(error instanceof QueryLimitError)) throw error;
    return writeSentence(file, query, audience, items, 'omit');
  }
}

/** The sentence for a caller who takes what it selects. It refuses text that it can't hold. */
export const toStrictSentence = (file: string, query: Query, audience: Audience): Sentence =>
  writeSentence(file, query, audience, new Map(), 'refuse');

function writeSentence(
  file: string,
  { where, sort }: Query,
  audience: Audience,
  items: Items,
  fallback: Fallback,
): Sentence {
  const { delimiters, dialect, limits } = audience;
  const { hasIsoDates, canSend = () => true } = habitsOf(audience);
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
    // Only a constant is converted, and the empty start of the record keeps this from being one. It holds no user's text.
    if (isUnconverted) return `${keyword('eval')} "@RECORD[1,0]:'${text}'"`;
    return text.includes('"') ? `'${text}'` : `"${text}"`;
  }

  /** The names that the sentence gives to its subjects. QM would take a literal for such a name, but none holds a `^`. */
  const names = new Map<string, string>();
  function nameOf({ dictionary, subject }: QueryKey): string {
    const item = word(dictionary, 'dictionary', anyMark);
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
  const { said, wide, unsaid } = planFor(where, { rules, anyMark, longestLiteral, canSend }, items, fallback);

  const terms = arrangeTerms(said, rules, wide, items);
  const selectsNothing = neverHolds(terms);
  // The language has no false. In the other order, a database may ignore the first test and select everything.
  const written = selectsNothing ? allOf(emptyIdTerm('$ne'), emptyIdTerm('$eq')) : terms;
  // Terms that only steer a database's shortcuts are not the user's to count.
  checkLimit(
    'maxWith',
    (rules.optimisesFirstTerms ? leavesOf(said) : leavesOf(terms)).length,
    'The query has',
    'comparisons',
  );
  checkLimit('maxSort', sort.length, 'The query has', 'sort keys');
  const whole = alwaysHolds(written) ? undefined : clause(written);
  const text = [
    `${rules.hasUpperCaseKeywords ? 'SELECT' : 'select'} ${dict}${word(name, 'file', anyMark)}`,
    ...Array.from(names, ([declared, alias]) => `${declared} ${keyword('as')} ${alias}`),
    ...(whole === undefined
      ? []
      : [keyword('with'), rules.hasBareClause && isGroup(written) ? whole.slice(1, -1) : whole]),
    ...sort.map(
      ({ key, direction }) =>
        `${keyword(direction === 1 ? 'by' : 'by.dsnd')} ${word(key.dictionary, 'dictionary', anyMark)}`,
    ),
  ].join(' ');
  checkLimit('maxSentenceLength', byteLength(text), 'The sentence has', 'bytes');
  return { text, selectsNothing, unsaid, firstTerm: leavesOf(written)[0], keywords: [...keywords] };
}
