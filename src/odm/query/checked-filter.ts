import type { SchemaSource } from '../../definition/schema-definition.js';
import type { Mistake } from '../../infer/checks/mistake.js';
import type { Inferring, WhileGeneric, EitherBranch } from '../../infer/workarounds/parameters.js';
import type { AssociationKeys, Filter, SchemaFilterKeys } from './filter.js';

/** The wording is shared by the compiler and the parser. */
export const notQueryable = <TName extends string>(name: TName) =>
  `Field '${name}' can't be queried. Use _id, a field that has a dictionary, or a name from the dictionaries option.` as const;

type Join = '$and' | '$or';

/** Only the keys that an object literal is sure to have count: a class or an interface may have other members. */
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

/** A filter that takes anything but these keys. It is small, so the error is the sentence and not the schema. */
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
  // In a template, an error lists the keys and not the schema.
  `${SchemaFilterKeys<TSchema>}` | WhileGeneric<SchemaFilterKeys<TSchema>, SchemaFilterKeys<TSchema> | '_id'>,
  1 | -1,
])[];
