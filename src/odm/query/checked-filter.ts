// The types of the `filter` and `sort` parameters, which turn a key that can't be queried into a short compile error.

import type { SchemaSource } from '../../definition/schema-definition.js';
import type { Mistake } from '../../infer/checks/mistake.js';
import type { Inferring, WhileGeneric, EitherBranch } from '../../infer/workarounds/parameters.js';
import type { AssociationKeys, Filter, SchemaFilterKeys } from './filter.js';

/** The message for a key that can't be queried. The compile error and the error at run time both use it. */
export const notQueryable = <TName extends string>(name: TName) =>
  `Field '${name}' can't be queried. Use _id, a field that has a dictionary, or a name from the dictionaries option.` as const;

type Join = '$and' | '$or';

/**
 * The keys of a filter that are not in `TKnown`, looking up to 8 levels into `$and` and `$or`. Only the required keys
 * of an object literal's type count, since a class or an interface may have members that are not conditions.
 */
type UnknownKeys<TFilter, TKnown, TDepth extends unknown[] = []> =
  TFilter extends Record<string, unknown>
    ? {
        [TKey in keyof TFilter]-?: TKey extends Join
          ? TFilter[TKey] extends readonly (infer TItem)[]
            ? TDepth['length'] extends 8
              ? never
              : UnknownKeys<TItem, TKnown, [...TDepth, 0]>
            : never
          : undefined extends TFilter[TKey]
            ? never
            : string extends TKey
              ? never
              : Exclude<TKey, TKnown>;
      }[keyof TFilter]
    : never;

/**
 * A filter type that refuses only the keys in `TKey`. It does not mention the schema, so the compile error for `{ totl:
 * 5 }` shows the `notQueryable` message, and not the whole schema.
 */
type Refusing<TKey extends string> = { readonly [TName in TKey]?: Mistake<ReturnType<typeof notQueryable<TName>>> } & {
  readonly [TName in Join]?: readonly Refusing<TKey>[];
} & Record<string, unknown>;

type KnownKeys<TSchema extends SchemaSource | null> = SchemaFilterKeys<TSchema> | AssociationKeys<TSchema>;

/** The type of a filter parameter. In code that is generic over the schema, it takes a filter on `_id`. */
export type CheckedFilter<TSchema extends SchemaSource | null, TFilter> = Inferring<
  TFilter,
  | (Filter<TSchema> &
      EitherBranch<
        [UnknownKeys<TFilter, KnownKeys<TSchema>>] extends [never]
          ? [unknown]
          : [Refusing<UnknownKeys<TFilter, KnownKeys<TSchema>> & string>]
      >)
  | WhileGeneric<SchemaFilterKeys<TSchema>, Filter<TSchema> | Filter<null>>
>;

/** The type of the option `sort`. */
export type GivenSort<TSchema extends SchemaSource | null> = readonly (readonly [
  // The template literal makes the error for `sort: [['totl', 1]]` list the valid keys, and not print the schema.
  `${SchemaFilterKeys<TSchema>}` | WhileGeneric<SchemaFilterKeys<TSchema>, SchemaFilterKeys<TSchema> | '_id'>,
  1 | -1,
])[];
