import type { SchemaSource } from '../../definition/schema-definition.js';
import type { FieldsOf } from '../definition-parts.js';
import type { EntryName, ScalarEntries } from './scalar-entries.js';

interface NumberScalar {
  readonly type: 'number';
}

/** Whether the field at `TPath` is an array or is inside one. `TPath` must end with a dot, as in `'lines.qty.'`. */
type IsInArray<TDefinition, TPath> = TDefinition extends readonly unknown[]
  ? true
  : TPath extends `${infer TKey}.${infer TRest}`
    ? IsInArray<FieldsOf<TDefinition>[TKey & keyof FieldsOf<TDefinition>], TRest>
    : false;

type OutsideArrays<TSchema, TPath> = TPath extends string
  ? true extends IsInArray<TSchema, `${TPath}.`>
    ? never
    : TPath
  : never;

/** The dotted path of each number field that is in no array. */
export type NumberPaths<TSchema> = TSchema extends SchemaSource
  ? OutsideArrays<TSchema, EntryName<ScalarEntries<TSchema, NumberScalar>>>
  : never;
