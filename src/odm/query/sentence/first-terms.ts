import { numeric } from '../../../definition/scalars/decimal.js';
import { isInArray } from '../../../definition/field-tree.js';
import {
  allOf,
  alwaysHolds,
  isGroup,
  leavesOf,
  mapLeaves,
  membersOf,
  neverHolds,
  splitIdList,
  type Condition,
} from '../conditions.js';
import type { DialectRules } from '../dialect.js';
import { unconverted, type Items } from '../items.js';
import { byteLength } from './limits.js';
import { internalForm } from '../literal.js';
import { resolveKey, type Comparison } from '../parse-query.js';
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

const isRange = ({ operator }: Term | Comparison): boolean => /^\$[gl]t/.test(operator);

/** For an item that no field maps. An index orders empty as zero and fractions as text, and has one key for `1.5` and another for `1.50`. */
function misleadsIndex(term: Term): boolean {
  const { key, operator, text } = term;
  const { definition } = key.field;
  if (definition.type === 'string') return isRange(term) && (key.justify === 'right' || numeric.test(text));
  const isDecimal = definition.type === 'number' && definition.dbFormat === 'decimal';
  if (operator === '$eq') return text === '' || text === '0' || key.justify === 'left' || isDecimal;
  if (!isRange(term)) return operator === '$between';
  // Day numbers are whole, and those from 1968 on are above zero. A range with no lower end would miss the empty ones.
  const isLateDate =
    definition.type === 'ISOCalendarDate' && (numeric.test(text) ? Number(text) > 0 : Number(text.slice(-4)) >= 1968);
  return !isLateDate || !operator.startsWith('$gt') || key.justify === 'left';
}

function guarded(where: Condition<Term>): Condition<Term> {
  const [first, ...others] = membersOf(where, 'and');
  const [term] = leavesOf(where);
  if (first === undefined || term === undefined) return where;

  if (term.key.source === 'record' || typeof term.key.subject === 'object')
    return allOf(emptyIdTerm('$ne'), first, ...others);

  // A list of ids drops the alternatives after it. An item that no field maps may be the id under another name.
  const mayStartList = term.operator === '$eq';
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
    second.isUnconverted === undefined &&
    second.key.source === first.key.source;
  return mayBeDropped ? allOf(first, emptyIdTerm('$ne'), ...others) : where;
}

/**
 * A term on a field's own item that an index could answer. It may select more than the comparison does, and never less.
 * A right-justified index orders only whole numbers by value, and a left-justified one orders none.
 */
function indexTerm(comparison: Comparison, items: Items): Term | undefined {
  const { field, dictionary, source } = comparison.key;
  const item = items.get(dictionary);
  const key = unconverted(comparison.key, items);
  const text = internalForm(comparison);
  if (source !== 'record' || key === undefined || item?.attribute !== field.attribute || field.value > 0)
    return undefined;
  // An index cuts its keys at 255 bytes.
  if ((isInArray(field) && !item.isMultivalued) || text === '' || byteLength(text) > 200) return undefined;

  // In a right-justified index, empty and zero are one key, and building it loses the records of one of them.
  if (item.isRightJustified && Number(text) === 0) return undefined;

  const { definition } = field;
  const { operator } = comparison;
  const bound: Term | undefined = isRange(comparison)
    ? { key, operator: operator.startsWith('$g') ? '$gte' : '$lte', text }
    : undefined;
  if (definition.type === 'string') {
    // Keys such as `007` beside `A` put a right-justified index out of order, so the schema must ask for one.
    if (item.isRightJustified)
      return operator === '$eq' && key.justify === 'right' ? { key, operator, text } : undefined;
    if (operator === '$eq' || operator === '$startsWith') return { key, operator, text };
    return numeric.test(text) ? undefined : bound;
  }
  // A boolean is stored in one way only.
  if (definition.type === 'boolean') return operator === '$eq' ? { key, operator, text } : undefined;
  if (!item.isRightJustified || !/^-?\d{1,9}$/.test(text) || definition.dbFormat === 'decimal') return undefined;
  if (operator === '$eq') return { key, operator: item.isMultivalued ? '$between' : operator, text };
  // Dates have no fractions, and an empty one stands at day 0.
  return definition.type === 'ISOCalendarDate' && Number(text) > 0 ? bound : undefined;
}

/** Terms to go before a filter's own, for the first of the conditions that must hold that an index could serve. */
function indexTerms(where: Condition, items: Items): Term[] {
  const terms = membersOf(where, 'and').flatMap((part) => (isGroup(part) ? [] : (indexTerm(part, items) ?? [])));
  // A range with no lower end takes in empty values. An index misplaces an empty date, and lacks a list that was emptied.
  const hasEmptyValues = ({ field, dictionary }: Term['key']): boolean =>
    field.definition.type === 'string' && items.get(dictionary)?.isMultivalued === false;
  const first = terms.find(({ key, operator }) => operator !== '$lte' || hasEmptyValues(key));
  if (first?.operator !== '$gte') return first ? [first] : [];
  const end = terms.find(({ key, operator }) => operator === '$lte' && key.field === first.key.field);
  return end ? [first, end] : [first];
}

/** The terms of a settled filter, in an order that the dialect gets right. `wide` holds wherever it does. */
export function arrangeTerms(where: Condition, rules: DialectRules, wide: Condition, items: Items): Condition<Term> {
  const toTerms = (condition: Condition): Condition<Term> =>
    mapLeaves<Comparison, Term>(condition, (comparison, isAlternative) => termsOf(comparison, isAlternative, rules));
  if (!rules.optimisesFirstTerms) return toTerms(where);

  const split = splitIdList(where);
  if (!split?.ids.every(({ value }) => canBeListed(value))) {
    const terms = guarded(toTerms(where));
    const [first] = leavesOf(where);
    return first?.key.source === 'record' && !neverHolds(terms) && !alwaysHolds(terms)
      ? allOf(...indexTerms(wide, items), ...membersOf(terms, 'and'))
      : terms;
  }
  const conditions = split.ids.map(({ key, value }): Term => ({ key, operator: '$eq', text: String(value) }));
  return mapLeaves<Term, Term>(
    allOf<Term>({ join: 'or', conditions }, ...membersOf(toTerms(split.rest), 'and')),
    (term) => term,
  );
}
