// A database uses an index only for the first condition of a sentence. A select plan describes all the conditions, so
// that a store that can read indexes itself can find the candidate records and run the sentence on those alone.

import { always, isComparison, mapLeaves, type Condition } from '../conditions.js';
import { storeTraitsOf } from '../dialect.js';
import { unroundedStoredTextOf } from '../literal.js';
import type { KeyTest, Query, QueryKey } from '../parse-query.js';
import { simplifyFilter } from '../precision.js';
import { loosenElemMatches } from '../rows.js';
import type { Sentence } from './sentence.js';

/** Under this key a `SelectRequest` may have a {@link SelectPlan}. */
export const planKey = /* @__PURE__ */ Symbol.for('mvschema.selectPlan');

const rangeOperators = ['$gt', '$gte', '$lt', '$lte'] as const;

/** A comparison of the values in one attribute, which an index on that attribute could answer. */
export interface AttributeTest {
  readonly attribute: number;
  readonly operator: '$eq' | (typeof rangeOperators)[number];
  /** The value as it would be stored. */
  readonly text: string;
  /** Whether it is compared as text, and not as a number. */
  readonly isText: boolean;
}

export interface SelectPlan {
  /**
   * The sentence that the plan describes. If a wrapping store has changed the request's sentence, the two differ, and
   * the plan must be ignored.
   */
  readonly sentence: string;
  /** A condition that every selected record meets. It may be looser than the sentence, which still decides. */
  readonly where: Condition<AttributeTest>;
  /** The attribute of the first condition, if the sentence lets the database answer that from an index by itself. */
  readonly firstAttribute: number | undefined;
  /** The first sort key, if it is a whole attribute. */
  readonly sort: { readonly item: string; readonly attribute: number; readonly direction: 1 | -1 } | undefined;
  readonly isSorted: boolean;
  /**
   * How many records are wanted from the start of the result. It is `undefined` if all must be found, as for a count.
   */
  readonly wanted: number | undefined;
}

/** Returns a key's attribute number, unless the key is the id, a virtual item or one fixed value of an attribute. */
const wholeAttributeOf = ({ source, field }: QueryKey): number | undefined =>
  source === 'record' && field.value === 0 ? field.attribute : undefined;

function toAttributeTest(comparison: KeyTest): AttributeTest | undefined {
  if (!isComparison(comparison)) return undefined;
  const attribute = wholeAttributeOf(comparison.key);
  const { type } = comparison.key.field.definition;
  const isText = type === 'string';
  // Only equality is planned for strings, whose order varies with the database, and for booleans, which may be text.
  const operators = isText || type === 'boolean' ? (['$eq'] as const) : (['$eq', ...rangeOperators] as const);
  const operator = operators.find((known) => known === comparison.operator);
  if (attribute === undefined || operator === undefined) return undefined;
  return { attribute, operator, text: unroundedStoredTextOf(comparison), isText };
}

function selectPlanFor({ where, sort }: Query, { text, firstTerm }: Sentence, wanted: number | undefined): SelectPlan {
  const plan = {
    sentence: text,
    where: always,
    firstAttribute: undefined,
    sort: undefined,
    isSorted: sort.length > 0,
    wanted,
  };
  // The database reads a list of ids directly, which no index can beat.
  if (firstTerm?.key.source === 'id' && firstTerm.operator === '$eq') return plan;

  const [first] = sort;
  const sortAttribute = first && wholeAttributeOf(first.key);
  // A computed item may have an index that narrows the select far more than the sort's would.
  const maySortByIndex = first && sortAttribute !== undefined && firstTerm?.key.source !== 'virtual';
  return {
    ...plan,
    where: mapLeaves<KeyTest, AttributeTest>(
      loosenElemMatches(simplifyFilter(where)),
      (test) => toAttributeTest(test) ?? always,
    ),
    firstAttribute: typeof firstTerm?.key.subject === 'string' ? wholeAttributeOf(firstTerm.key) : undefined,
    sort: maySortByIndex
      ? { item: first.key.dictionary, attribute: sortAttribute, direction: first.direction }
      : undefined,
  };
}

/** What a `SelectRequest` may have besides its public properties. */
export interface PlanOption {
  readonly [planKey]?: SelectPlan;
}

/** Returns the property to spread into a `SelectRequest` to give it a plan, or `{}` if the store uses no plans. */
export function planOptionFor(store: object, query: Query, sentence: Sentence, wanted?: number): PlanOption {
  return storeTraitsOf(store).takesPlans ? { [planKey]: selectPlanFor(query, sentence, wanted) } : {};
}
