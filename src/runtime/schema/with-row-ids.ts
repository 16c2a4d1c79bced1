import type { DictionariesOf, FieldsOf } from '../../infer/definition-parts.js';
import type { RowIdsMark, WithRowIds } from '../../infer/derived/row-ids.js';
import { rowIds } from '../row-ids/row-ids.js';
import { sourceOf } from './layout-of.js';
import { schemaFromSource } from './schema-runtime.js';
import type { Schema } from './schema.js';

/**
 * Gives a schema in which every row, inner ones too, has an id in `_row`. The id alone then says which stored row a
 * given row is, so its hidden and unreadable cells follow it through a spread, JSON or a form. A new row has
 * `_row: null`. An id is never stored, and is valid until the rows of its association change.
 *
 * @example
 * ```ts
 * import { Schema, withRowIds } from 'mvschema';
 *
 * const order = new Schema({ lines: [{ sku: { type: 'string', path: 1 }, cost: { type: 'number', path: 2 } }] });
 * const publicOrder = withRowIds(order.omit(['lines.cost']));
 * const base = 'DESK\xfdLAMP\xfe141\xfd90';
 * const [, lamp] = publicOrder.decode(base).lines;
 *
 * // The desk goes with its cost, the lamp keeps its own under a new name, and the rug has none.
 * publicOrder.encode({ lines: [{ ...lamp, sku: 'LIGHT' }, { _row: null, sku: 'RUG' }] }, { base });
 * // => 'LIGHT\xfdRUG\xfe90\xfd'
 * ```
 */
export function withRowIds<TSchema extends Schema>(
  schema: TSchema,
): Schema<WithRowIds<FieldsOf<TSchema>>, DictionariesOf<TSchema> & RowIdsMark>;
export function withRowIds(schema: unknown): object {
  return schemaFromSource({ ...sourceOf(schema), rowIds });
}
