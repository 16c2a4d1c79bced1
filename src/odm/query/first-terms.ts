import { numeric } from '../../definition/scalars/decimal.js';
import { allOf, isGroup, leavesOf, mapLeaves, membersOf, splitIdList, type Condition } from './conditions.js';
import type { DialectRules } from './dialect.js';
import { resolveKey, type Comparison } from './parse-query.js';
import { termsOf, type Term } from './terms.js';

// QM turns leading `@ID = "…"` terms into a list of ids to read, and otherwise answers the first term from
// an index if it can. Both are quick, and both go wrong in some sentences. A term that always holds, in the
// right place, keeps it from trying.

/** A test of the id against nothing. With `$ne` it always holds, and with `$eq` never. */
export const emptyIdTerm = (operator: '$eq' | '$ne'): Term => ({
  key: resolveKey(undefined, '_id'),
  operator,
  text: '',
});

/** QM ignores an empty id in such a list, fails on a long one, and finds any that is not ASCII in a directory file. */
const canBeListed = (id: unknown): boolean => typeof id === 'string' && /^[ -~]{1,63}$/.test(id);

const isRange = ({ operator }: Term): boolean => /^\$[gl]t/.test(operator);

/** An index orders empty as zero and fractions as text, and has one key for `1.5` and another for `1.50`. */
function misleadsIndex(term: Term): boolean {
  const { key, operator, text } = term;
  const { definition } = key.field;
  if (definition.type === 'string') return isRange(term) && (key.justify === 'right' || numeric.test(text));
  const isDecimal = definition.type === 'number' && definition.dbFormat === 'decimal';
  if (operator === '$eq') return text === '' || text === '0' || key.justify === 'left' || isDecimal;
  if (!isRange(term)) return operator === '$between';
  // Day numbers are whole, and those from 1968 on are above zero. A range with no lower end would miss the empty ones.
  const year = definition.dictionaryConversion === false ? NaN : Number(text.slice(-4));
  const isLateDate = definition.type === 'ISOCalendarDate' && (definition.dbFormat === 'YYYYMMDD' || year >= 1968);
  return !isLateDate || !operator.startsWith('$gt') || key.justify === 'left';
}

function guarded(where: Condition<Term>): Condition<Term> {
  const [first, ...others] = membersOf(where, 'and');
  const [term] = leavesOf(where);
  if (first === undefined || term === undefined) return where;

  // A list of ids drops the alternatives after it. An item that no field maps may be the id under another name.
  const mayStartList = term.operator === '$eq' && term.key.source !== 'record';
  if (mayStartList && (term.key.source === 'id' || isGroup(first) || !canBeListed(term.text)))
    return allOf(emptyIdTerm('$ne'), where);

  if (isGroup(first)) return where;
  if (misleadsIndex(first)) return allOf(emptyIdTerm('$ne'), first, ...others);

  // An index takes a second term on the same field for the other end of a range, and then drops it.
  // It gets a true range right, unless the ends are equal.
  const [second] = others;
  const mayBeDropped =
    second !== undefined &&
    !isGroup(second) &&
    (!isRange(first) || first.text === second.text) &&
    second.asStored === undefined &&
    second.key.source === first.key.source &&
    second.key.field.attribute === first.key.field.attribute;
  return mayBeDropped ? allOf(first, emptyIdTerm('$ne'), ...others) : where;
}

/** The terms of a settled filter, in an order that the dialect gets right. */
export function arrangeTerms(where: Condition, rules: DialectRules): Condition<Term> {
  const toTerms = (condition: Condition): Condition<Term> =>
    mapLeaves<Comparison, Term>(condition, (comparison, isAlternative) => termsOf(comparison, isAlternative, rules));
  if (!rules.optimisesFirstTerms) return toTerms(where);

  const split = splitIdList(where);
  if (!split?.ids.every(({ value }) => canBeListed(value))) return guarded(toTerms(where));
  const conditions = split.ids.map(({ key, value }): Term => ({ key, operator: '$eq', text: String(value) }));
  return mapLeaves<Term, Term>(
    allOf<Term>({ join: 'or', conditions }, ...membersOf(toTerms(split.rest), 'and')),
    (term) => term,
  );
}
