import type { Simplify } from 'type-fest';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar, DictionariesOf, FieldsOf, IsOpaque, RowIdDefinition } from '../definition-parts.js';
import type { InferSchemaType } from '../infer-schema-type.js';
import type { EitherBranch } from '../workarounds/parameters.js';

// In the types, `withRowIds` adds a text field named `_row` to the definition of each row, so that inference needs no
// special case for it. The types that list paths skip `_row`, and the types of a patch require it.

/** The fields of a definition, with `_row` in every row. */
export type WithRowIds<TFields> = string extends keyof TFields
  ? TFields
  : { [TKey in keyof TFields]: FieldWithRowIds<TFields[TKey]> };

type FieldWithRowIds<TDefinition> = TDefinition extends AnyScalar | undefined
  ? TDefinition
  : TDefinition extends readonly (infer TItem)[]
    ? IsOpaque<TItem> extends true
      ? TDefinition
      : readonly [ItemWithRowIds<TItem>]
    : WithRowIds<FieldsOf<TDefinition>>;

type ItemWithRowIds<TItem> = TItem extends AnyScalar | readonly unknown[]
  ? FieldWithRowIds<TItem>
  : Simplify<WithRowIds<FieldsOf<TItem>> & { readonly _row: RowIdDefinition }>;

/**
 * Marks the type of a schema that came from `withRowIds`, even if it has no rows yet, so that rows added by `extend`
 * get ids too. The mark is put in the type of the `dictionaries`, since `pick`, `omit`, `extend` and `refine` all keep
 * that type.
 */
export type RowIdsMark = { readonly '~rowIds': never };

/** The fields that `extend` adds, with ids if the schema has them. */
export type AddedFields<TSchema extends SchemaSource, TAdded> =
  DictionariesOf<TSchema> extends RowIdsMark ? WithRowIds<TAdded> : TAdded;

// The next two are type aliases, so that `export const derived = withRowIds(order).pick(['lines.sku'])` can emit
// declarations. The compiler can write out an alias that we don't export, but not an interface.

/** The definition of a row that has an id. */
export type RowWithId = { readonly _row: RowIdDefinition };

/** The definition of an array of rows that have ids, or of an array of such arrays. */
export type RowsWithIds = { readonly 0: RowWithId | { readonly 0: RowWithId } };

/**
 * The value that a patch gives for rows with ids. Each row needs its `_row`, and may leave out any column. A new row
 * (`_row: null`) does need its required columns, but only the run-time check enforces that. `_row` is typed
 * `string | null`, so a stricter type would refuse `lines.map(({ _row }) => ({ _row, qty: 1 }))`.
 */
export type RowsPatch<TDefinition> = TDefinition extends AnyScalar
  ? InferSchemaType<TDefinition>
  : TDefinition extends readonly (infer TItem)[]
    ? RowsPatch<TItem>[]
    : TDefinition extends RowWithId
      ? Simplify<{ _row: string | null } & ColumnsPatch<Omit<TDefinition, '_row'>>>
      : ColumnsPatch<TDefinition>;

type ColumnsPatch<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]?: RowsPatch<TFields[TKey]> | undefined };

/** What `validate` needs besides the data of a new record: an id in every row, if the schema has ids. */
export type NeededRowIds<TSchema extends SchemaSource> = EitherBranch<
  DictionariesOf<TSchema> extends RowIdsMark ? [ColumnsPatch<FieldsOf<TSchema>>] : [unknown]
>;
