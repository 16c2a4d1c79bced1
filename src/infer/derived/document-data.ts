import type { Simplify } from 'type-fest';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { MvRecord } from '../../base/record/mv-record.js';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { RequiredScalar } from '../infer-required-type.js';
import type { InferSchemaType } from '../infer-schema-type.js';

export interface DefaultedScalar {
  readonly default: string | number | boolean | object;
}

/**
 * Includes `true` if the field is a required scalar, or is an object with one inside. Arrays don't count, since they
 * may be empty. Nor does a scalar that extends `TExempt`, which unless given means a scalar with a `default`.
 */
export type HasRequiredScalar<TDefinition, TExempt = DefaultedScalar> = TDefinition extends AnyScalar
  ? TDefinition extends RequiredScalar
    ? TDefinition extends TExempt
      ? false
      : true
    : false
  : TDefinition extends readonly unknown[] | undefined
    ? false
    : string extends keyof FieldsOf<TDefinition>
      ? false
      : HasRequiredScalar<FieldsOf<TDefinition>[keyof FieldsOf<TDefinition>], TExempt>;

/** The value that a write accepts for one field. Objects inside it may leave out the fields that can be filled in. */
export type InputValue<TDefinition> = TDefinition extends AnyScalar
  ? InferSchemaType<TDefinition>
  : TDefinition extends readonly (infer TItem)[]
    ? InputValue<TItem>[]
    : InputFields<FieldsOf<TDefinition>>;

type InputFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : Simplify<
      {
        -readonly [TKey in keyof TFields as true extends HasRequiredScalar<TFields[TKey]> ? TKey : never]: InputValue<
          TFields[TKey]
        >;
      } & {
        -readonly [TKey in keyof TFields as true extends HasRequiredScalar<TFields[TKey]> ? never : TKey]?:
          InputValue<TFields[TKey]> | undefined;
      }
    >;

/**
 * The input for a new record. At every depth, a field may be left out if validation can fill it in: a nullable scalar
 * or one with a default, an array, or an embedded object with nothing required in it.
 *
 * @example
 * ```ts
 * import { Schema, type DocumentData } from 'mvschema';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1, required: true }, age: { type: 'number', path: 2 } });
 * type Result = DocumentData<typeof schema>; // => { name: string; age?: number | null | undefined }
 * ```
 */
export type DocumentData<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? InputFields<FieldsOf<TSchema>>
  : { _raw?: MvRecord | undefined };
