import type { AnyScalar, ChildName, FieldsOf, IsOpaque, RowIdDefinition } from '../definition-parts.js';

/**
 * A union of `[dotted path, definition]` pairs, one for each scalar that extends `TWanted`, leaving out `_row`. Where
 * the compiler does not know the fields, the pair's definition is `unknown`. `TName` is the path so far.
 */
export type ScalarEntries<TDefinition, TWanted = unknown, TName extends string = ''> = TDefinition extends AnyScalar
  ? TDefinition extends TWanted
    ? TDefinition extends RowIdDefinition
      ? never
      : [TName, TDefinition]
    : never
  : TDefinition extends readonly (infer TItem)[]
    ? IsOpaque<TItem> extends true
      ? [TName, unknown]
      : ScalarEntries<TItem, TWanted, TName>
    : FieldEntries<FieldsOf<TDefinition>, TWanted, TName>;

type FieldEntries<TFields, TWanted, TName extends string> = string extends keyof TFields
  ? [TName extends '' ? string : `${TName}.${string}`, unknown]
  : { [TKey in keyof TFields]-?: ScalarEntries<TFields[TKey] & {}, TWanted, ChildName<TName, TKey>> }[keyof TFields];

/** The dotted path of an entry. */
export type EntryName<TEntry> = TEntry extends [infer TName extends string, unknown] ? TName : never;
