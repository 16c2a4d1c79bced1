import type { Simplify } from 'type-fest';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { SureKeys } from '../workarounds/parameters.js';
import type { RowWithId } from './row-ids.js';
import type { ScalarEntries } from './scalar-entries.js';

// The types of the definitions that `pick`, `omit` and `extend` return. Each is a mapped type over the original keys,
// so that a user's doc comments on the fields still show in hovers.

type FirstKey<TPath> = TPath extends `${infer TFirst}.${string}` ? TFirst : TPath;
/** The rest of each path that starts with `TKey`: `PathBelow<'lines.sku', 'lines'>` is `'sku'`. */
type PathBelow<TPath, TKey> = TPath extends `${TKey & (string | number)}.${infer TRest}` ? TRest : never;
type KeyText<TKey> = `${TKey & (string | number)}`;

/**
 * The `_row` field of a row that has one, and otherwise `unknown`. `pick` keeps a row's id whichever columns it picks.
 */
type RowIdOf<TItem> = TItem extends RowWithId ? RowWithId : unknown;

type PickIn<TDefinition, TPath> = TDefinition extends readonly (infer TItem)[]
  ? readonly [PickIn<TItem, TPath> & RowIdOf<TItem>]
  : PickFields<FieldsOf<TDefinition>, TPath>;

/** The definition with only the fields at or below the dotted paths `TPath`. */
export type PickFields<TFields, TPath> = string extends keyof TFields
  ? TFields
  : {
      [TKey in keyof TFields as KeyText<TKey> extends FirstKey<TPath> ? TKey : never]: KeyText<TKey> extends TPath
        ? TFields[TKey]
        : PickIn<TFields[TKey], PathBelow<TPath, TKey>>;
    };

type OmitIn<TDefinition, TPath> = TDefinition extends AnyScalar | undefined
  ? TDefinition
  : TDefinition extends readonly (infer TItem)[]
    ? readonly [OmitIn<TItem, TPath>]
    : OmitFields<FieldsOf<TDefinition>, TPath>;

type ItemOf<TDefinition> = TDefinition extends readonly (infer TItem)[] ? ItemOf<TItem> : TDefinition;

/** `TKey`, or `never` if `omit` removes the field: because a path names it, or because all its scalars are omitted. */
type KeyIfKept<TKey, TDefinition, TPath> =
  KeyText<TKey> extends FirstKey<TPath>
    ? KeyText<TKey> extends TPath
      ? never
      : [ScalarEntries<ItemOf<OmitIn<TDefinition, PathBelow<TPath, TKey>>>>] extends [never]
        ? never
        : TKey
    : TKey;

/** The definition without the fields at or below the dotted paths `TPath`. */
export type OmitFields<TFields, TPath> = string extends keyof TFields
  ? TFields
  : {
      [TKey in keyof TFields as KeyIfKept<TKey, TFields[TKey], TPath>]: KeyText<TKey> extends FirstKey<TPath>
        ? OmitIn<TFields[TKey], PathBelow<TPath, TKey>>
        : TFields[TKey];
    };

export type IsUnion<TValue, TWhole = TValue> = TValue extends unknown
  ? [TWhole] extends [TValue]
    ? false
    : true
  : never;

/**
 * `TKnown` if the compiler can tell exactly which paths the list holds, as in `pick(['a', 'b'])`. For a `string[]` or
 * `[flag ? 'a' : 'b']` it can't, and the result is `unknown`, which stands for a definition with unknown fields.
 */
export type IfPathsKnown<TPaths extends readonly unknown[], TKnown> = true extends
  | IsUnion<TPaths>
  | IsUnion<TPaths['length']>
  | (number extends TPaths['length'] ? true : never)
  | { [TIndex in keyof TPaths]: IsUnion<TPaths[TIndex]> }[number]
  ? unknown
  : TKnown;

/**
 * The type of `{ ...base, ...added }`: a property of `TAdded` replaces the property of `TBase` with the same name. If
 * it is optional in `TAdded`, the result has the union of the two types.
 */
export type Extended<TBase, TAdded> = TAdded extends unknown
  ? string extends keyof TBase | keyof TAdded
    ? TBase & TAdded
    : keyof TAdded & keyof TBase extends SureKeys<TAdded>
      ? Simplify<{ [TKey in keyof TBase as Exclude<TKey, keyof TAdded>]: TBase[TKey] } & TAdded>
      : Simplify<
          {
            [TKey in keyof TBase as Exclude<TKey, SureKeys<TAdded>>]:
              TBase[TKey] | Exclude<TAdded[TKey & keyof TAdded], undefined>;
          } & Omit<TAdded, Exclude<keyof TBase, SureKeys<TAdded>>>
        >
  : never;
