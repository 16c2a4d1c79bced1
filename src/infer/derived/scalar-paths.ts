// Lists the dotted paths of scalars (`ScalarPaths`), and looks up the definition at one path (`ScalarAt`). Listing
// every path together with its definition, as `ScalarEntries` does, costs the compiler several times as much.

import type { AnyScalar, FieldsOf, IsOpaque, RowIdDefinition } from '../definition-parts.js';

/**
 * The dotted path of each scalar that extends `TWanted`. Where the fields are unknown, it is any string.
 * `TPrefix` is the path that leads to `TFields`, ending in a dot, such as `'lines.'`.
 */
export type ScalarPaths<TFields, TWanted = unknown, TPrefix extends string = ''> = string extends keyof TFields
  ? `${TPrefix}${string}`
  : Prefixed<{ [TKey in keyof TFields]-?: PathsOfField<TFields[TKey], TKey, TWanted> }[keyof TFields], TPrefix>;

type Prefixed<TPath, TPrefix extends string> = [TPath] extends [infer TAll extends string | number]
  ? `${TPrefix}${TAll}`
  : never;

type PathsOfField<TDefinition, TKey, TWanted> = TDefinition extends AnyScalar
  ? TDefinition extends RowIdDefinition
    ? never
    : TDefinition extends TWanted
      ? TKey
      : never
  : TDefinition extends readonly (infer TItem)[]
    ? IsOpaque<TItem> extends true
      ? TKey
      : PathsOfField<TItem, TKey, TWanted>
    : TDefinition extends undefined
      ? never
      : ScalarPaths<FieldsOf<TDefinition>, TWanted, `${TKey & (string | number)}.`>;

/** The definition of the scalar at a dotted path: `never` if there is none, and `unknown` where the fields are unknown. */
export type ScalarAt<TFields, TPath> = TFields extends unknown
  ? string extends keyof TFields
    ? unknown
    : TPath extends `${infer TName}.${infer TRest}`
      ? ScalarBelow<FieldNamed<TFields, TName>, TRest>
      : ScalarIn<FieldNamed<TFields, TPath>>
  : never;

/**
 * The definition of the field `TName`. In `{ 7: … }` the key is the number `7`, but a path has `'7'`, so both are
 * tried.
 */
type FieldNamed<TFields, TName> = TName extends keyof TFields
  ? TFields[TName]
  : TName extends `${infer TNumber extends number}`
    ? TFields[TNumber & keyof TFields]
    : never;

type ScalarIn<TDefinition> = TDefinition extends AnyScalar
  ? TDefinition
  : TDefinition extends readonly (infer TItem)[]
    ? IsOpaque<TItem> extends true
      ? unknown
      : ScalarIn<TItem>
    : never;

type ScalarBelow<TDefinition, TPath> = TDefinition extends AnyScalar | undefined
  ? never
  : TDefinition extends readonly (infer TItem)[]
    ? IsOpaque<TItem> extends true
      ? unknown
      : ScalarBelow<TItem, TPath>
    : ScalarAt<FieldsOf<TDefinition>, TPath>;
