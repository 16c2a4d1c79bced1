import { checkOptionNames } from '../../base/issues/check-options.js';
import { refuse } from '../../base/issues/errors.js';
import type { Delimiters } from '../../base/record/delimiters.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { CheckedFilter, GivenSort } from './checked-filter.js';
import type { Dialect, QueryLimits } from './dialect.js';
import { parseQuery } from './parse-query.js';
import { toSentence } from './sentence.js';

/** The last argument of {@link buildQuery}. */
type BuildQueryOptions<TSchema extends Schema | null> = {
  readonly sort?: GivenSort<TSchema> | undefined;
  /** The marks of the connection, which no literal may hold. The default is the schema's. */
  readonly delimiters?: Delimiters | undefined;
  /** Whose query language to write. The default is `'unidata'`. */
  readonly dialect?: Dialect | undefined;
  /** A sentence over one of these throws `QueryLimitError`. The dialect `'qm'` has defaults. */
  readonly limits?: QueryLimits | undefined;
};

/**
 * Writes the `select` sentence for a filter. Throws `InvalidParameterError` for what can't be put in one safely,
 * and `QueryLimitError` for one that is over a limit.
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
  const layout = schema === null ? undefined : layoutOf(schema);
  const { sort, delimiters = layout?.options.delimiters, dialect, limits } = options;
  const { text, unsaid } = toSentence(file, parseQuery(layout, filter, sort), { delimiters, dialect, limits });
  if (unsaid.length > 0)
    refuse(
      "A sentence in this dialect can't keep this $elemMatch to one row. Give the filter to a model, which checks the rows itself.",
    );
  return text;
}
