import { positionOf } from '../../definition/place.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { textFormat } from '../../base/record/record-format.js';
import { allOf, alwaysHolds, isGroup, leavesOf, neverHolds, type Condition } from './conditions.js';
import { rulesOf, type Dialect, type QueryLimits } from './dialect.js';
import { arrangeTerms, emptyIdTerm } from './first-terms.js';
import { byteLength, limitChecker } from './limits.js';
import type { Query } from './parse-query.js';
import { settle } from './precision.js';
import { checkQuotable, word } from './quoting.js';
import type { Term } from './terms.js';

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
}

// In a pattern, the inner quotes keep `...` and `4N` in the text from being patterns themselves.
const syntax: Record<Term['operator'], [symbol: string, pattern?: (text: string) => string]> = {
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

export function toSentence(file: string, { where, sort }: Query, { delimiters, dialect, limits }: Audience): Sentence {
  const rules = rulesOf(dialect);
  const checkLimit = limitChecker(rules, limits);
  const { anyMark } = textFormat(delimiters);
  const keyword = (text: string): string => (rules.hasUpperCaseKeywords ? text.toUpperCase() : text);

  function literal(term: Term): string {
    const { key, operator, text, asStored } = term;
    const pattern = syntax[operator][1]?.(text);
    checkQuotable(term, pattern !== undefined, anyMark);
    checkLimit('maxLiteralLength', byteLength(pattern ?? text), `Field '${key.field.name}' has a value of`, 'bytes');
    if (pattern !== undefined) {
      checkLimit('maxPatternLength', byteLength(pattern), `Field '${key.field.name}' has a pattern of`, 'bytes');
      return `"${pattern}"`;
    }
    // Only a constant is converted, and the empty start of the record keeps this from being one. It holds no user's text.
    if (asStored === 'literal') return `${keyword('eval')} "@RECORD[1,0]:'${text}'"`;
    return text.includes('"') ? `'${text}'` : `"${text}"`;
  }

  function clause(condition: Condition<Term>): string {
    if (isGroup(condition)) return `(${condition.conditions.map(clause).join(` ${keyword(condition.join)} `)})`;
    const { key, operator, asStored } = condition;
    const item = word(key.dictionary, 'dictionary', anyMark);
    const subject = asStored === 'cell' ? `${keyword('eval')} "@RECORD<${positionOf(key.field).join()}>"` : item;
    const operand = literal(condition);
    return `${subject} ${keyword(syntax[operator][0])} ${operator === '$between' ? `${operand} ${operand}` : operand}`;
  }

  const [dict = '', name = file] = /^(DICT )(.*)$/.exec(file)?.slice(1) ?? [];
  const terms = arrangeTerms(settle(where), rules);
  const selectsNothing = neverHolds(terms);
  // The language has no false. In the other order, a database may ignore the first test and select everything.
  const written = selectsNothing ? allOf(emptyIdTerm('$ne'), emptyIdTerm('$eq')) : terms;
  checkLimit('maxWith', leavesOf(terms).length, 'The query has', 'comparisons');
  checkLimit('maxSort', sort.length, 'The query has', 'sort keys');
  const text = [
    `${keyword('select')} ${dict}${word(name, 'file', anyMark)}`,
    ...(alwaysHolds(written) ? [] : [`${keyword('with')} ${clause(written)}`]),
    ...sort.map(
      ({ key, direction }) =>
        `${keyword(direction === 1 ? 'by' : 'by.dsnd')} ${word(key.dictionary, 'dictionary', anyMark)}`,
    ),
  ].join(' ');
  checkLimit('maxSentenceLength', byteLength(text), 'The sentence has', 'bytes');
  return { text, selectsNothing };
}
