import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { compiledSchemaOf } from '../../runtime/schema/layout-of.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { CheckedFilter, GivenSort } from './checked-filter.js';
import { allOf, comparisonPerValue, isComparison, isElemMatch, mapLeaves, type Condition } from './conditions.js';
import { rulesOf, type Dialect, type QueryLimits } from './dialect.js';
import { itemIdsHidingKeyword, refuseHiddenKeyword } from './sentence/keywords.js';
import { everyValueDiffers } from './sentence/narrowing.js';
import { parseQuery, type Test } from './parse-query.js';
import { toStrictSentence } from './sentence/sentence.js';

/** The last argument of {@link buildQuery}. */
type BuildQueryOptions<TSchema extends Schema | null> = {
  readonly sort?: GivenSort<TSchema> | undefined;
  /** The marks of the connection, which no literal may hold. The default is the schema's. */
  readonly delimiters?: Delimiters | undefined;
  /** The database whose query language the sentence is written in. The default is `'unidata'`. */
  readonly dialect?: Dialect | undefined;
  /**
   * The database's limits on a query. If the sentence exceeds one, `buildQuery` throws `QueryLimitError`. The dialect
   * `'qm'` has defaults.
   */
  readonly limits?: QueryLimits | undefined;
};

/**
 * Rewrites each `$nin` and `$none` as plain comparisons. Throws for `$ignoreCase`, and for a `$none` that the dialect
 * can't express.
 */
function withPlainComparisons(where: Condition<Test>, hasEvery: boolean): Condition<Test> {
  return mapLeaves<Test, Test>(where, (test) => {
    if (isElemMatch(test)) return { ...test, where: withPlainComparisons(test.where, false) };
    if (isComparison(test)) return test;
    const { key, kind, ignoresCase, isMultivalued } = test;
    if (!ignoresCase) {
      if (kind === '$none' && hasEvery) return everyValueDiffers(test);
      // For a multivalued `$nin` this selects too many records, as the docs warn. No sentence can express it exactly.
      if (kind === '$nin' || (!isMultivalued && key.source !== 'virtual'))
        return allOf(...comparisonPerValue(test, '$ne'));
    }
    return refuse(
      `Field '${key.field.name}' has ${ignoresCase ? '$ignoreCase' : '$none'}, which this sentence can't say. Give the filter to a model, which tests the records itself.`,
    );
  });
}

/**
 * Writes the `select` sentence for a filter. Throws `InvalidParameterError` for input that can't be put in a sentence
 * safely, and `QueryLimitError` if the sentence exceeds a limit.
 *
 * @example
 * ```ts
 * import { Schema, buildQuery } from 'mvschema';
 *
 * const order = new Schema({ due: { type: 'ISOCalendarDate', path: 1, dictionary: 'DUE' } });
 * buildQuery(order, 'ORDERS', { due: { $lt: '2022-05-20' } }); // => 'select ORDERS with DUE < "20 MAY 2022"'
 * ```
 */
export function buildQuery<TSchema extends Schema | null, TFilter = unknown>(
  schema: TSchema,
  file: string,
  filter?: CheckedFilter<NoInfer<TSchema>, TFilter>,
  options: NoInfer<BuildQueryOptions<TSchema>> = {},
): string {
  checkOptionNames(options, ['sort', 'delimiters', 'dialect', 'limits']);
  const layout = schema === null ? undefined : compiledSchemaOf(schema);
  const { sort, delimiters = layout?.options.delimiters, dialect, limits } = options;
  const parsed = parseQuery(layout, filter, sort);
  const rules = rulesOf(dialect);
  const query = { ...parsed, where: allOf(withPlainComparisons(parsed.where, rules.hasEvery === true)) };
  const { text, remainder: unsaid, keywords } = toStrictSentence(file, query, { delimiters, dialect, limits });
  if (unsaid.length > 0)
    refuse(
      "A sentence in this dialect can't keep this $elemMatch to one row. Give the filter to a model, which checks the rows itself.",
    );
  if (rules.itemsHideKeywords) {
    const fields = [...(layout?.scalars ?? []), ...(layout?.dictionaries ?? [])];
    const items = new Set(fields.map(({ definition }) => definition.dictionary));
    const hiding = keywords.flatMap(itemIdsHidingKeyword).find((id) => items.has(id));
    if (hiding !== undefined) refuseHiddenKeyword(file, hiding);
  }
  return text;
}
