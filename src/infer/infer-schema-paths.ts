import type { SchemaSource } from '../definition/schema-definition.js';
import type { FieldsOf } from './definition-parts.js';
import type { ScalarPaths } from './derived/scalar-paths.js';

/**
 * The dotted path of every scalar: the keys of {@link FlattenDocument}.
 *
 * @example
 * ```ts
 * import { Schema, type InferSchemaPaths } from 'mvschema';
 *
 * const schema = new Schema({ lines: [{ sku: { type: 'string', path: 6 }, qty: { type: 'number', path: 7 } }] });
 * type Result = InferSchemaPaths<typeof schema>; // => 'lines.sku' | 'lines.qty'
 * ```
 */
export type InferSchemaPaths<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? ScalarPaths<FieldsOf<TSchema>>
  : '_raw';

/** The dotted path of every field: the scalars, and the objects and arrays that hold them. */
export type FieldPath<TSchema extends SchemaSource | null> =
  InferSchemaPaths<TSchema> extends infer TPath ? WithParents<TPath> : never;

/** Each dotted path and the paths of its parents: `'lines.sku'` gives `'lines' | 'lines.sku'`. */
type WithParents<TPath> = TPath extends `${infer TFirst}.${infer TRest}`
  ? TFirst | `${TFirst}.${WithParents<TRest>}`
  : TPath & string;
