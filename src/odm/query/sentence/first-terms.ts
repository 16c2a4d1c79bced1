import { numericPattern } from '../../../definition/scalars/decimal.js';
import { isInArray } from '../../../definition/field-tree.js';
import {
  allOf,
  alwaysHolds,
  isGroup,
  leavesOf,
  mapLeaves,
  flattenGroup,
  neverHolds,
  splitIdList,
  type Condition,
} from '../conditions.js';
import type { DialectRules } from '../dialect.js';
import { withoutConversion, type Items } from '../items.js';
import { byteLength } from './limits.js';
import { unroundedStoredTextOf } from '../literal.js';
import { resolveKey, type Comparison } from '../parse-query.js';
import { termsOf, type Term } from './terms.js';

// QM has two shortcuts. It turns leading `@ID = "…"` terms into a list of ids to read, and otherwise answers the first
// term from an index if it can. Both are quick, and both select the wrong records for some sentences. This file orders
// the terms so that the shortcuts are used where they are right. Elsewhere it blocks them with a guard term, `@ID #
// ""`, which every record meets.

/** Returns the term `@ID # ""`, which always holds, or `@ID = ""`, which never does. */
export const emptyIdTerm = (operator: '$eq' | '$ne'): Term => ({
  key: resolveKey(undefined, '_id'),
  operator,
  text: '',
});

/**
 * Whether QM's list of ids handles this id correctly. It ignores an empty id and fails on a long one. In a directory
 * file it reports any id that is not ASCII as found.
 */
const isSafeInIdList = (id: unknown): boolean => typeof id === 'string' && /^[ -~]{1,63}$/.test(id);

const isRange = ({ operator }: Term | Comparison): boolean => /^\$[gl]t/.test(operator);

/**
 * Whether an index would give the wrong records for this term on a virtual item. An index orders empty as zero and
 * fractions as text, and has one key for `1.5` and another for `1.50`.
 */
function indexWouldSelectWrongly(term: Term): boolean {
  const { key, operator, text } = term;
  const { definition } = key.field;
  if (definition.type === 'string') return isRange(term) && (key.justify === 'right' || numericPattern.test(text));
  const isDecimal = definition.type === 'number' && definition.dbFormat === 'decimal';
  if (operator === '$eq') return text === '' || text === '0' || key.justify === 'left' || isDecimal;
  if (!isRange(term)) return operator === '$between';
  // Day numbers are whole, and those from 1968 on are above zero. A range with no lower end would miss the empty ones.
  const isLateDate =
    definition.type === 'ISOCalendarDate' &&
    (numericPattern.test(text) ? Number(text) > 0 : Number(text.slice(-4)) >= 1968);
  return !isLateDate || !operator.startsWith('$gt') || key.justify === 'left';
}

/** Inserts the guard term `@ID # ""` where one of QM's shortcuts could otherwise select the wrong records. */
function withGuardTerm(where: Condition<Term>): Condition<Term> {
  const [first, ...others] = flattenGroup(where, 'and');
  const [term] = leavesOf(where);
  if (first === undefined || term === undefined) return where;

  if (term.key.source === 'record' || typeof term.key.subject === 'object')
    return allOf(emptyIdTerm('$ne'), first, ...others);

  // QM takes a leading `@ID = "x"` for a list of ids to read, and drops any `or` alternatives after it. An item that
  // no field maps may be a synonym of `@ID`. So its leading `=` is guarded too, if it is inside a group or its text is
  // not safe as an id.
  const mayStartList = term.operator === '$eq';
  if (mayStartList && (term.key.source === 'id' || isGroup(first) || !isSafeInIdList(term.text)))
    return allOf(emptyIdTerm('$ne'), where);

  if (isGroup(first)) return where;
  if (indexWouldSelectWrongly(first)) return allOf(emptyIdTerm('$ne'), first, ...others);

  // With an index, QM takes a second term on the same field as the other end of a range, and does not test that term.
  // The result is right only if the two terms really are a range, with different ends.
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
 * Returns a term on the field's dictionary item that QM could answer from an index, or `undefined` if no term is safe.
 * The term may select more records than the comparison does, but never fewer. A right-justified index orders only whole
 * numbers by value, and a left-justified index orders all numbers as text.
 */
function findIndexableTerm(comparison: Comparison, items: Items): Term | undefined {
  const { field, dictionary, source } = comparison.key;
  const item = items.get(dictionary);
  const key = withoutConversion(comparison.key, items);
  const text = unroundedStoredTextOf(comparison);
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
    // A mix of keys such as `007` and `A` puts a right-justified index out of order. So that index is used for a string
    // only if the schema says `justify: 'right'`.
    if (item.isRightJustified)
      return operator === '$eq' && key.justify === 'right' ? { key, operator, text } : undefined;
    if (operator === '$eq' || operator === '$startsWith') return { key, operator, text };
    return numericPattern.test(text) ? undefined : bound;
  }
  // A boolean is stored in one way only.
  if (definition.type === 'boolean') return operator === '$eq' ? { key, operator, text } : undefined;
  if (!item.isRightJustified || !/^-?\d{1,9}$/.test(text) || definition.dbFormat === 'decimal') return undefined;
  if (operator === '$eq') return { key, operator: item.isMultivalued ? '$between' : operator, text };
  // Dates have no fractions, and an empty one stands at day 0.
  return definition.type === 'ISOCalendarDate' && Number(text) > 0 ? bound : undefined;
}

/**
 * Returns the terms to put first so that QM can use an index: one term, the two ends of a range, or none. They come
 * from the first suitable comparison that every selected record must meet.
 */
function chooseTermsForIndex(where: Condition, items: Items): Term[] {
  const terms = flattenGroup(where, 'and').flatMap((part) =>
    isGroup(part) ? [] : (findIndexableTerm(part, items) ?? []),
  );
  // A range with no lower end includes empty values, which an index gets right only for a single-valued string. It
  // misplaces an empty date, and has no entry for a list that was emptied.
  const indexesEmptyValues = ({ field, dictionary }: Term['key']): boolean =>
    field.definition.type === 'string' && items.get(dictionary)?.isMultivalued === false;
  const first = terms.find(({ key, operator }) => operator !== '$lte' || indexesEmptyValues(key));
  if (first?.operator !== '$gte') return first ? [first] : [];
  const end = terms.find(({ key, operator }) => operator === '$lte' && key.field === first.key.field);
  return end ? [first, end] : [first];
}

/**
 * Turns a simplified filter into terms, in an order that the dialect gets right. `wide` is a looser form of the filter
 * with no `$elemMatch`, from which the terms for an index are taken.
 */
export function toOrderedTerms(where: Condition, rules: DialectRules, wide: Condition, items: Items): Condition<Term> {
  const toTerms = (condition: Condition): Condition<Term> =>
    mapLeaves<Comparison, Term>(condition, (comparison, isAlternative) => termsOf(comparison, isAlternative, rules));
  if (!rules.optimisesFirstTerms) return toTerms(where);

  const split = splitIdList(where);
  if (!split?.ids.every(({ value }) => isSafeInIdList(value))) {
    const terms = withGuardTerm(toTerms(where));
    const [first] = leavesOf(where);
    return first?.key.source === 'record' && !neverHolds(terms) && !alwaysHolds(terms)
      ? allOf(...chooseTermsForIndex(wide, items), ...flattenGroup(terms, 'and'))
      : terms;
  }
  const conditions = split.ids.map(({ key, value }): Term => ({ key, operator: '$eq', text: String(value) }));
  return mapLeaves<Term, Term>(
    allOf<Term>({ join: 'or', conditions }, ...flattenGroup(toTerms(split.rest), 'and')),
    (term) => term,
  );
}
