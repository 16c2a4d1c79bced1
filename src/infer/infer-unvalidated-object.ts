import type { SchemaSource } from '../definition/schema-definition.js';
import type { MvRecord } from '../base/record/mv-record.js';
import type { ScalarTypes } from '../definition/scalars/scalar-types.js';
import type { FieldsOf } from './definition-parts.js';
import type { KnownScalar } from './infer-schema-type.js';

type UnvalidatedValue<TDefinition> = TDefinition extends KnownScalar
  ? ScalarTypes[TDefinition['type']]['value'] | null
  : TDefinition extends readonly (infer TItem)[]
    ? UnvalidatedValue<TItem>[]
    : UnvalidatedFields<FieldsOf<TDefinition>>;

type UnvalidatedFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]: UnvalidatedValue<TFields[TKey]> };

/**
 * What a record that failed validation can hold: every scalar may be `null`, and a field with an `enum` may be any
 * string or number.
 *
 * @example
 * ```ts
 * import { Schema, type InferUnvalidatedObject } from 'mvschema';
 *
 * const schema = new Schema({ status: { type: 'string', path: 1, enum: ['O'], required: true } });
 * type Result = InferUnvalidatedObject<typeof schema>; // => { status: string | null }
 * ```
 */
export type InferUnvalidatedObject<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? UnvalidatedFields<FieldsOf<TSchema>>
  : { _raw: MvRecord };
