import { describeValue } from '../issues/describe-value.js';
import { refuse } from '../issues/errors.js';
import type { RecordFormat } from '../record/record-format.js';
import { externalForm } from './literal.js';
import type { Comparison, Group, Operator, Query } from './parse-query.js';

const symbols: Record<Operator, string> = {
  $eq: '=',
  $ne: '#',
  $gt: '>',
  $gte: '>=',
  $lt: '<',
  $lte: '<=',
  $contains: 'like',
  $startsWith: 'like',
  $endsWith: 'like',
};

// The query language has no escape character, so text that would be more than text is refused.
const hazards: [pattern: RegExp, cause: string][] = [
  [/[^\P{Cc}\t]|[\u2028\u2029]/u, 'a line end or a control character'],
  [/[\uf8fb-\uf8ff\p{Cs}]/u, 'a mark or a broken character'],
  [/<</, "'<<', which starts a prompt"],
  [/^\[|\]$|\^/, "a leading '[', a trailing ']' or a '^', which are wildcards in Pick flavour"],
  [/^(?=[^]*')(?=[^]*")/, 'both kinds of quote'],
];

export function toSentence(file: string, { where, sort }: Query, format: RecordFormat): string {
  function word(name: unknown, what: string): string {
    const isWord =
      typeof name === 'string' && /^[\p{L}\p{N}_.,@$%&#/*+:-]{1,255}$/u.test(name) && /[\p{L}\p{N}]/u.test(name);
    if (!isWord || format.anyMark.test(name) || (what === 'file' && /^dict$/i.test(name))) {
      refuse(
        `The ${what} name ${describeValue(name)} can't be put in a sentence. Use one word, with no quotes, brackets or marks.`,
      );
    }
    return name;
  }

  function literal(comparison: Comparison): string {
    const { key, operator } = comparison;
    const text = externalForm(comparison);
    const isPattern = symbols[operator] === 'like';
    let cause = format.anyMark.test(text) ? 'a mark' : hazards.find(([pattern]) => pattern.test(text))?.[1];
    if (isPattern && /['"]/.test(text)) cause ??= `a quote, which ${operator} needs for itself`;
    if (cause !== undefined)
      refuse(`Field '${key.field.name}' has a value that can't be quoted in a sentence: it holds ${cause}.`);
    // The inner quotes keep `...` and `4N` from being patterns.
    if (isPattern)
      return `"${operator === '$startsWith' ? '' : '...'}'${text}'${operator === '$endsWith' ? '' : '...'}"`;
    return text.includes('"') ? `'${text}'` : `"${text}"`;
  }

  function clause(condition: Comparison | Group): string {
    if (!('join' in condition))
      return `${word(condition.key.dictionary, 'dictionary')} ${symbols[condition.operator]} ${literal(condition)}`;
    const { join, conditions } = condition;
    // The language has no true or false.
    if (conditions.length === 0) return `(@ID = "" ${join === 'or' ? 'and' : 'or'} @ID # "")`;
    const text = conditions.map(clause).join(` ${join} `);
    return conditions.length === 1 ? text : `(${text})`;
  }

  return [
    `select ${word(file, 'file')}`,
    ...(where.conditions.length === 0 ? [] : [`with ${clause(where)}`]),
    ...sort.map(({ key, direction }) => `${direction === 1 ? 'by' : 'by.dsnd'} ${word(key.dictionary, 'dictionary')}`),
  ].join(' ');
}
