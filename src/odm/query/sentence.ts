import type { Delimiters } from '../../base/record/delimiters.js';
import { textFormat } from '../../base/record/record-format.js';
import {
  allOf,
  alwaysHolds,
  isGroup,
  isRowMatch,
  leavesOf,
  mapLeaves,
  membersOf,
  neverHolds,
  type Condition,
} from './conditions.js';
import { habitsOf, rulesOf, type Dialect, type QueryLimits } from './dialect.js';
import { arrangeTerms, emptyIdTerm } from './first-terms.js';
import { byteLength, limitChecker } from './limits.js';
import { asStored, type Items } from './items.js';
import type { Comparison, Query, QueryKey, Test } from './parse-query.js';
import { rowExpression, widened } from './rows.js';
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
  /** What it can't say, and so must be tried on each record that it selects. */
  readonly unsaid: readonly Condition<Test>[];
  /** Its first comparison, which is the only one that a database may answer from an index. */
  readonly firstTerm: Term | undefined;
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

/** With the `items` that a filter names, a sentence for QM can use an index, and get past more conversions. */
export function toSentence(
  file: string,
  { where, sort }: Query,
  audience: Audience,
  items: Items = new Map(),
): Sentence {
  const { delimiters, dialect, limits } = audience;
  const rules = { ...rulesOf(dialect), hasIsoDates: habitsOf(audience).hasIsoDates };
  const checkLimit = limitChecker(rules, limits);
  const { anyMark } = textFormat(delimiters);
  const keyword = (text: string): string => (rules.hasUpperCaseKeywords ? text.toUpperCase() : text);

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
    const declared = subject === 'unconverted item' ? `${item} conv ""` : `eval "${subject.expression}" multi.value`;
    const name = names.get(declared) ?? `^${names.size + 1}`;
    names.set(declared, name);
    return name;
  }

  function clause(condition: Condition<Term>): string {
    if (isGroup(condition)) return `(${condition.conditions.map(clause).join(` ${keyword(condition.join)} `)})`;
    const { key, operator } = condition;
    const [subject, operand] = [nameOf(key), literal(condition)];
    return `${subject} ${keyword(syntax[operator][0])} ${operator === '$between' ? `${operand} ${operand}` : operand}`;
  }

  const [dict = '', name = file] = /^(DICT )(.*)$/.exec(file)?.slice(1) ?? [];
  const withSubjects = <TTest extends Test>(condition: Condition<TTest>): Condition<TTest> =>
    mapLeaves<TTest, TTest>(condition, (test) =>
      rules.hasEval && !isRowMatch(test) ? { ...test, key: asStored(test.key, items) } : test,
    );
  const settled = settle(withSubjects(where));
  const widenedRows = new Set<Test>();
  const said = mapLeaves<Test, Comparison>(settled, (test) => {
    if (!isRowMatch(test)) return test;
    const exact =
      rules.hasEval &&
      rowExpression(test, anyMark, limits?.maxLiteralLength ?? rules.limits?.maxLiteralLength ?? Infinity);
    if (exact) return exact;
    widenedRows.add(test);
    return withSubjects(widened(test));
  });
  const unsaid = membersOf(settled, 'and').filter((part) => leavesOf(part).some((test) => widenedRows.has(test)));

  const terms = arrangeTerms(said, rules, widened(settled), items);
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
    `${keyword('select')} ${dict}${word(name, 'file', anyMark)}`,
    ...Array.from(names, ([declared, alias]) => `${declared} as ${alias}`),
    ...(whole === undefined
      ? []
      : [keyword('with'), rules.hasBareClause && isGroup(written) ? whole.slice(1, -1) : whole]),
    ...sort.map(
      ({ key, direction }) =>
        `${keyword(direction === 1 ? 'by' : 'by.dsnd')} ${word(key.dictionary, 'dictionary', anyMark)}`,
    ),
  ].join(' ');
  checkLimit('maxSentenceLength', byteLength(text), 'The sentence has', 'bytes');
  return { text, selectsNothing, unsaid, firstTerm: leavesOf(written)[0] };
}
