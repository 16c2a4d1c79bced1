import type { MvRecord } from '../base/record/mv-record.js';
import type { SchemaSource } from '../definition/schema-definition.js';
import type { FieldsOf, OrOpaque } from './definition-parts.js';
import type { WithAddedProperties, ChosenFields } from './derived/extra-parameter.js';
import type { InferFields } from './infer-schema-type.js';

/**
 * A record as one flat, mutable object type. For the `null` schema it is `{ _raw: MvRecord }`.
 * If `TExtra` is an ordinary object type, its properties are added. If it is a type of definition, such as
 * `SchemaTypeDefinitionNumber`, the result keeps only the fields whose definitions match it, as in MVOM.
 *
 * @example
 * ```ts
 * import { Schema, type InferDocumentObject } from 'mvschema';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1 } });
 * type Result = InferDocumentObject<typeof schema>; // => { name: string | null }
 * ```
 */
export type InferDocumentObject<TSchema extends SchemaSource | null, TExtra = unknown> = unknown extends TExtra
  ? TSchema extends SchemaSource
    ? InferFields<OrOpaque<TSchema['~mvschema']['definition']>>
    : { _raw: MvRecord }
  : WithAddedProperties<
      TSchema extends SchemaSource ? InferFields<ChosenFields<FieldsOf<TSchema>, TExtra>> : { _raw: MvRecord },
      TExtra
    >;
