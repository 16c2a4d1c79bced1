import type { SchemaSource } from '../definition/schema-definition.js';
import type { MvRecord } from '../record/mv-record.js';
import type { FieldsOf } from './definition-parts.js';
import type { InferFields } from './infer-schema-type.js';

/**
 * A record as one flat, mutable object type. For the `null` schema it is `{ _raw: MvRecord }`.
 *
 * @example
 * ```ts
 * import { Schema, type InferDocumentObject } from 'mvschema';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1 } });
 * type Result = InferDocumentObject<typeof schema>; // => { name: string | null }
 * ```
 */
export type InferDocumentObject<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? InferFields<FieldsOf<TSchema>>
  : { _raw: MvRecord };
