import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { SureKeys } from '../workarounds/parameters.js';
import type { RowWithId } from './row-ids.js';
import type { ScalarEntries } from './scalar-entries.js';

// The definitions that `pick`, `omit` and `extend` make. Each maps over the keys that it was given, so their comments stay.

type Head<TPath> = TPath extends `${infer TFirst}.${string}` ? TFirst : TPath;
type Below<TPath, TKey> = TPath extends `${TKey & (string | number)}.${infer TRest}` ? TRest : never;
type Name<TKey> = `${TKey & (string | number)}`;

/** A row keeps its id, whatever is picked from it. */
type RowIdOf<TItem> = TItem extends RowWithId ? RowWithId : unknown;

type PickIn<TDefinition, TPath> = TDefinition extends readonly (infer TItem)[]
  ? readonly [PickIn<TItem, TPath> & RowIdOf<TItem>]
  : PickFields<FieldsOf<TDefinition>, TPath>;

export type PickFields<TFields, TPath> = string extends keyof TFields
  ? TFields
  : {
      [TKey in keyof TFields as Name<TKey> extends Head<TPath> ? TKey : never]: Name<TKey> extends TPath
        ? TFields[TKey]
        : PickIn<TFields[TKey], Below<TPath, TKey>>;
    };

type OmitIn<TDefinition, TPath> = TDefinition extends AnyScalar | undefined
  ? TDefinition
  : TDefinition extends readonly (infer TItem)[]
    ? readonly [OmitIn<TItem, TPath>]
    : OmitFields<FieldsOf<TDefinition>, TPath>;

type ItemOf<TDefinition> = TDefinition extends readonly (infer TItem)[] ? ItemOf<TItem> : TDefinition;

/** A parent goes when it is named, or when its last scalar does. */
type Remaining<TKey, TDefinition, TPath> =
  Name<TKey> extends Head<TPath>
    ? Name<TKey> extends TPath
      ? never
      : [ScalarEntries<ItemOf<OmitIn<TDefinition, Below<TPath, TKey>>>>] extends [never]
        ? never
        : TKey
    : TKey;

export type OmitFields<TFields, TPath> = string extends keyof TFields
  ? TFields
  : {
      [TKey in keyof TFields as Remaining<TKey, TFields[TKey], TPath>]: Name<TKey> extends Head<TPath>
        ? OmitIn<TFields[TKey], Below<TPath, TKey>>
        : TFields[TKey];
    };

export type IsUnion<TValue, TWhole = TValue> = TValue extends unknown
  ? [TWhole] extends [TValue]
    ? false
    : true
  : never;

/** `TKnown` if the compiler can tell which paths a list holds. Otherwise nothing is known of the fields. */
export type IfListed<TPaths extends readonly unknown[], TKnown> = true extends
  | IsUnion<TPaths>
  | IsUnion<TPaths['length']>
  | (number extends TPaths['length'] ? true : never)
  | { [TIndex in keyof TPaths]: IsUnion<TPaths[TIndex]> }[number]
  ? unknown
  : TKnown;

/** The properties of both, with those of `TAdded` in the place of any that have the same name. One that `TAdded` may lack is either. */
export type Extended<TBase, TAdded> = TAdded extends unknown
  ? string extends keyof TBase | keyof TAdded
    ? TBase & TAdded
    : keyof TAdded & keyof TBase extends SureKeys<TAdded>
      ? Flat<{ [TKey in keyof TBase as Exclude<TKey, keyof TAdded>]: TBase[TKey] } & TAdded>
      : Flat<
          {
            [TKey in keyof TBase as Exclude<TKey, SureKeys<TAdded>>]:
              TBase[TKey] | Exclude<TAdded[TKey & keyof TAdded], undefined>;
          } & Omit<TAdded, Exclude<keyof TBase, SureKeys<TAdded>>>
        >
  : never;

type Flat<TFields> = { [TKey in keyof TFields]: TFields[TKey] } & {};
