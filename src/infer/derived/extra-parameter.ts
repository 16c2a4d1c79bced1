import type { Simplify } from 'type-fest';
import type { SchemaDefinition, SchemaSource } from '../../definition/schema-definition.js';
import type { SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';
import type { OptionName } from '../checks/definition-mistakes.js';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';

// The second parameter of `InferDocumentObject` and `FlattenDocument`: either definitions, which
// choose fields as they do in MVOM, or properties to add.

type IsDefinition<TExtra> = TExtra extends SchemaSource | readonly unknown[]
  ? true
  : string extends keyof TExtra
    ? TExtra extends SchemaDefinition
      ? true
      : false
    : [keyof TExtra & ('type' | 'dictionary' | 'required' | 'encrypted')] extends [never]
      ? false
      : [keyof TExtra, TExtra] extends [OptionName, Partial<SchemaTypeDefinitionScalar>]
        ? true
        : false;

type Matching<TFields, TKinds> = {
  [TKey in keyof TFields as TFields[TKey] extends TKinds ? TKey : never]: MatchingIn<TFields[TKey], TKinds>;
};

type MatchingIn<TDefinition, TKinds> = TDefinition extends AnyScalar
  ? TDefinition
  : TDefinition extends readonly (infer TItem)[]
    ? [MatchingIn<TItem, TKinds>]
    : Matching<FieldsOf<TDefinition>, TKinds>;

/** The fields that `TExtra` chooses. */
export type Chosen<TFields, TExtra> = true extends IsDefinition<TExtra> ? Matching<TFields, TExtra> : TFields;

/** An object with the properties that `TExtra` adds. */
export type WithAdded<TObject, TExtra> = true extends IsDefinition<TExtra> ? TObject : Simplify<TObject & TExtra>;
