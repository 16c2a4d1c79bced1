import type { Simplify } from 'type-fest';
import type { SchemaSource } from '../definition/schema-definition.js';
import type { InferDocumentObject } from './infer-document-object.js';

/**
 * A stored record: {@link InferDocumentObject} with its id and its version.
 *
 * @example
 * ```ts
 * import { Schema, type InferModelObject } from 'mvschema';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1 } });
 * type Result = InferModelObject<typeof schema>; // => { _id: string; __v: string; name: string | null }
 * ```
 */
export type InferModelObject<TSchema extends SchemaSource | null> = TSchema extends unknown
  ? Simplify<{ _id: string; __v: string } & InferDocumentObject<TSchema>>
  : never;
