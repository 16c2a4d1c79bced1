import type { ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { FieldsOf } from '../definition-parts.js';
import type { KnownScalar } from '../infer-schema-type.js';

type AnyValue<TDefinition> = TDefinition extends KnownScalar
  ? ScalarTypes[TDefinition['type']]['value'] | null
  : TDefinition extends readonly (infer TItem)[]
    ? readonly AnyValue<TItem>[]
    : AnyFields<FieldsOf<TDefinition>>;

type AnyFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { readonly [TKey in keyof TFields]?: AnyValue<TFields[TKey]> | null | undefined };

/**
 * One loose object type that fits anything `encode` may be given: a new record, a patch, or a record with issues. Every
 * field is optional and nullable, and enums are ignored. The compiler sees this cheap type for `data` until it has
 * inferred the type of the options (see encode-data.ts).
 */
export type AnyData<TSchema extends SchemaSource> = AnyFields<FieldsOf<TSchema>>;
