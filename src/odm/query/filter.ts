import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar, ChildName, DictionariesOf, FieldsOf } from '../../infer/definition-parts.js';
import type { InferSchemaType, StringScalar } from '../../infer/infer-schema-type.js';
import type { EitherBranch } from '../../infer/workarounds/parameters.js';
import type { RowIdsMark } from '../../infer/derived/row-ids.js';
import type { EntryName } from '../../infer/derived/scalar-entries.js';
import type { ScalarAt, ScalarPaths } from '../../infer/derived/scalar-paths.js';

/**
 * The operators for any field. In `$eq`, `$ne`, `$in`, `$nin` and `$none`, `null` means empty. `TBound` is the type of
 * a range's end.
 */
type Comparisons<TValue, TBound = TValue> = {
  readonly $eq?: TValue | null;
  readonly $ne?: TValue | null;
  readonly $in?: readonly (TValue | null)[];
  /** Matches if at least one of the field's values is not in the list. */
  readonly $nin?: readonly (TValue | null)[];
  /** Matches if none of the field's values is in the list. */
  readonly $none?: readonly (TValue | null)[];
  readonly $gt?: TBound;
  readonly $gte?: TBound;
  readonly $lt?: TBound;
  readonly $lte?: TBound;
};

/** The operators for text. */
type TextComparisons<TValue> = Comparisons<TValue> & {
  readonly $contains?: string;
  readonly $startsWith?: string;
  readonly $endsWith?: string;
  /**
   * Makes the equality, list and pattern operators in the same object compare text in upper case. It can't be combined
   * with a range operator, such as `$gt`.
   */
  readonly $ignoreCase?: boolean | undefined;
};

interface QueryableScalar {
  readonly dictionary: string;
  readonly encrypted?: false | undefined;
}

/** A range over a number with an `enum` may end at any number. */
type Bound<TValue> = TValue extends number ? number : TValue;

type Condition<TDefinition, TValue = InferSchemaType<TDefinition> & {}> = unknown extends TDefinition
  ? unknown
  : | TValue
    | null
    | readonly (TValue | null)[]
    | (TDefinition extends StringScalar ? TextComparisons<TValue> : Comparisons<TValue, Bound<TValue>>);

type DictionaryKeys<TDictionaries> = string extends keyof TDictionaries
  ? // Names that are known only as `string` add no key. Otherwise a misspelt key, as in `{ totl: 5 }`, would compile.
    never
  : Exclude<keyof TDictionaries & string, keyof RowIdsMark>;

/** The names in a schema's `dictionaries` option. */
type OptionKeys<TSchema> = TSchema extends SchemaSource ? DictionaryKeys<DictionariesOf<TSchema>> : never;

/** The definition behind a filter's key: that of `_id`, of a field, or of an item in the `dictionaries` option. */
type DefinitionOfKey<TSchema, TKey> = TKey extends '_id'
  ? StringScalar
  : TSchema extends SchemaSource
    ? | ScalarAt<FieldsOf<TSchema>, TKey>
      | (TKey extends OptionKeys<TSchema>
          ? AsScalar<DictionariesOf<TSchema>[TKey & keyof DictionariesOf<TSchema>]>
          : never)
    : never;

/** An entry of `dictionaries` that is only an id, as in `{ city: 'CITY' }`, is a string item. */
type AsScalar<TItem> = TItem extends string ? StringScalar : TItem;

/** What can be filtered and sorted by: `_id`, each unencrypted field that has a `dictionary`, and the `dictionaries` option. */
export type SchemaFilterKeys<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? '_id' | ScalarPaths<FieldsOf<TSchema>, QueryableScalar> | OptionKeys<TSchema>
  : '_id';

/**
 * A condition for each of the {@link SchemaFilterKeys}: a value, a list of values, or operators. A record must meet all
 * the conditions.
 */
export type SchemaFilter<TSchema extends SchemaSource | null> = {
  [TKey in SchemaFilterKeys<TSchema>]?: Condition<DefinitionOfKey<TSchema, TKey>>;
};

/** A union of `[dotted path, row]` for each array of rows that is inside no other. */
type RowEntries<TDefinition, TName extends string = ''> = TDefinition extends AnyScalar
  ? never
  : TDefinition extends readonly (infer TItem)[]
    ? TItem extends AnyScalar | readonly unknown[]
      ? never
      : [TName, TItem]
    : FieldRows<FieldsOf<TDefinition>, TName>;

// The `RowEntries` of an object's fields. Most fields are scalars, so ruling those out first saves the compiler work.
type FieldRows<TFields, TName extends string, TKey extends keyof TFields = keyof TFields> = string extends keyof TFields
  ? never
  : TKey extends unknown
    ? TFields[TKey] extends AnyScalar
      ? never
      : RowEntries<TFields[TKey] & {}, ChildName<TName, TKey>>
    : never;

/** The keys that take an `$elemMatch`. */
export type AssociationKeys<TDefinition> = TDefinition extends null ? never : EntryName<RowEntries<TDefinition>>;

/**
 * The `$elemMatch` keys of a filter, other than those in `TTaken`. A bare mapped type would fail in two ways. For a
 * schema with no association it would be `{}`, and let unknown keys through. And in code that is generic over
 * `TSchema`, `const filter: Filter<TSchema> = given` would not compile for a `given` of type `SchemaFilter<TSchema>`.
 */
type RowMatches<TEntries, TTaken = never> = EitherBranch<
  [TEntries] extends [never]
    ? [unknown]
    : [
        {
          [TEntry in TEntries as Exclude<EntryName<TEntry>, TTaken>]?: TEntry extends [string, infer TRow]
            ? { readonly $elemMatch: RowFilter<TRow> }
            : never;
        },
      ]
>;

/** Conditions that one row must meet together. Its keys are paths within the row, such as `sku` for `lines.sku`. */
type RowFilter<TRow> = Conditions<FieldsOf<TRow>> &
  RowMatches<RowEntries<TRow>> & { $and?: readonly RowFilter<TRow>[]; $or?: readonly RowFilter<TRow>[] };

type Conditions<TFields> = {
  [TPath in ScalarPaths<TFields, QueryableScalar>]?: Condition<ScalarAt<TFields, TPath>>;
};

/**
 * Conditions, combined with `$and` and `$or`. On an association, `$elemMatch` requires one and the same row to meet all
 * its conditions.
 *
 * @example
 * ```ts
 * import { Schema, type Filter } from 'mvschema';
 *
 * const order = new Schema({ total: { type: 'number', path: 1, dictionary: 'TOTAL' } });
 * const filter: Filter<typeof order> = { $or: [{ total: { $gt: 100 } }, { _id: ['1', '2'] }] };
 * ```
 */
export type Filter<TSchema extends SchemaSource | null> = SchemaFilter<TSchema> &
  RowMatches<TSchema extends SchemaSource ? RowEntries<TSchema> : never, OptionKeys<TSchema>> & {
    $and?: readonly Filter<TSchema>[];
    $or?: readonly Filter<TSchema>[];
  };

/** Keys to sort by, each with 1 for ascending or -1 for descending. */
export type SortCriteria<TSchema extends SchemaSource | null> = [SchemaFilterKeys<TSchema>, 1 | -1][];
