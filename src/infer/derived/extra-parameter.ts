import type { Simplify } from 'type-fest';
import type { SchemaDefinition, SchemaSource } from '../../definition/schema-definition.js';
import type { SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';
import type { OptionName } from '../checks/definition-mistakes.js';
import type { AnyScalar, FieldsOf, RowIdDefinition } from '../definition-parts.js';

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

type WithoutArray<TDefinition> = TDefinition extends readonly (infer TItem)[] ? TItem : TDefinition;

/** What is inside an array, or inside an array of arrays. Anything else stays as it is. */
type Innermost<TDefinition> = WithoutArray<WithoutArray<TDefinition>>;

/**
 * The kinds that the scalars of a list are chosen by. `readonly [SchemaTypeDefinitionNumber]` chooses numbers.
 * A kind of array that takes any scalar, such as `readonly [object]`, only lets the filter look inside arrays.
 */
type ItemKinds<TKinds> = TKinds extends readonly unknown[]
  ? SchemaTypeDefinitionScalar extends Innermost<TKinds>
    ? never
    : Innermost<TKinds>
  : TKinds;

/** A row keeps its id, as it does in `pick`. */
type IsChosen<TDefinition, TKinds> = [TDefinition] extends [RowIdDefinition]
  ? true
  : [TDefinition] extends [TKinds]
    ? [Extract<Innermost<TDefinition>, AnyScalar>] extends [ItemKinds<TKinds>]
      ? true
      : false
    : false;

type Matching<TFields, TKinds> = {
  [TKey in keyof TFields as IsChosen<TFields[TKey], TKinds> extends true ? TKey : never]: MatchingIn<
    TFields[TKey],
    TKinds
  >;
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
