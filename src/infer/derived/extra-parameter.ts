import type { Simplify } from 'type-fest';
import type { SchemaDefinition, SchemaSource } from '../../definition/schema-definition.js';
import type { SchemaTypeDefinitionScalar } from '../../definition/scalars/scalar-types.js';
import type { OptionName } from '../checks/definition-mistakes.js';
import type { AnyScalar, FieldsOf, RowIdDefinition } from '../definition-parts.js';

// Handles `TExtra`, the second type parameter of `InferDocumentObject` and `FlattenDocument`. It has two uses:
// - A type of definition, called a kind here, keeps only the fields that match it, as in MVOM. With
// `SchemaTypeDefinitionNumber`, only the number fields stay.
// - Any other object type, such as `{ _id: string }`, adds its properties.

/** Includes `true` if `TExtra` is a kind of definition, and not an object of properties to add. */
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

type ItemOrSelf<TDefinition> = TDefinition extends readonly (infer TItem)[] ? TItem : TDefinition;

/** What is inside an array, or inside an array of arrays. Anything else stays as it is. */
type Innermost<TDefinition> = ItemOrSelf<ItemOrSelf<TDefinition>>;

/**
 * The kinds that a scalar must match, with their arrays taken off: `readonly [SchemaTypeDefinitionNumber]` gives
 * `SchemaTypeDefinitionNumber`. An array kind that fits any scalar, such as `readonly [object]`, gives `never`: it lets
 * the filter look inside arrays, but chooses no scalar by itself.
 */
type ItemKinds<TKinds> = TKinds extends readonly unknown[]
  ? SchemaTypeDefinitionScalar extends Innermost<TKinds>
    ? never
    : Innermost<TKinds>
  : TKinds;

/**
 * Whether a field matches one of the kinds. In a list of scalars, the scalar must match too. A row's `_row` id is
 * always chosen, as it is by `pick`.
 */
type IsChosen<TDefinition, TKinds> = [TDefinition] extends [RowIdDefinition]
  ? true
  : [TDefinition] extends [TKinds]
    ? [Extract<Innermost<TDefinition>, AnyScalar>] extends [ItemKinds<TKinds>]
      ? true
      : false
    : false;

type MatchingFields<TFields, TKinds> = {
  [TKey in keyof TFields as IsChosen<TFields[TKey], TKinds> extends true ? TKey : never]: MatchingInside<
    TFields[TKey],
    TKinds
  >;
};

type MatchingInside<TDefinition, TKinds> = TDefinition extends AnyScalar
  ? TDefinition
  : TDefinition extends readonly (infer TItem)[]
    ? [MatchingInside<TItem, TKinds>]
    : MatchingFields<FieldsOf<TDefinition>, TKinds>;

/** The fields that match `TExtra` if it is a kind of definition, and otherwise all the fields. */
export type ChosenFields<TFields, TExtra> =
  true extends IsDefinition<TExtra> ? MatchingFields<TFields, TExtra> : TFields;

/** `TObject` with the properties of `TExtra`, unless `TExtra` is a kind of definition. */
export type WithAddedProperties<TObject, TExtra> =
  true extends IsDefinition<TExtra> ? TObject : Simplify<TObject & TExtra>;
