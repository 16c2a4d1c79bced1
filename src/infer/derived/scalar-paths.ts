// Paths are listed without their definitions, and a definition is looked up only for a path that a program uses.
// Listing both together costs the compiler several times as much.

import type { AnyScalar, FieldsOf, IsOpaque, RowIdDefinition } from '../definition-parts.js';

/**
 * The dotted path of each scalar that extends `TWanted`. Where the fields are unknown, it is any string.
 * `TPrefix` is the path to these fields, with its last dot.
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

/** A field such as `7` has a number for its key, and text in a path. */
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
