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

/** The one object type that holds all that `encode` may take: a new record, a patch, or a record with issues. */
export type AnyData<TSchema extends SchemaSource> = AnyFields<FieldsOf<TSchema>>;
