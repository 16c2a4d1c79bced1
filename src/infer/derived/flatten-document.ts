import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { WithAddedProperties, ChosenFields } from './extra-parameter.js';
import type { InferSchemaType } from '../infer-schema-type.js';
import type { EntryName, ScalarEntries } from './scalar-entries.js';

/**
 * Every scalar by its dotted path, with the arrays dropped. `TExtra` is as in {@link InferDocumentObject}.
 *
 * @example
 * ```ts
 * import { Schema, type FlattenDocument } from 'mvschema';
 *
 * const schema = new Schema({ lines: [{ sku: { type: 'string', path: 6 } }] });
 * type Result = FlattenDocument<typeof schema>; // => { 'lines.sku': string | null }
 * ```
 */
export type FlattenDocument<TSchema extends SchemaSource | null, TExtra = unknown> = unknown extends TExtra
  ? TSchema extends SchemaSource
    ? Flatten<TSchema>
    : { _raw: string | null }
  : WithAddedProperties<
      TSchema extends SchemaSource
        ? OnlyScalars<Flatten<ChosenFields<FieldsOf<TSchema>, TExtra>>, TSchema>
        : { _raw: string | null },
      TExtra
    >;

/**
 * Drops the keys of `TFlat` that are not paths of scalars in the schema. If `TExtra` chooses no column of `lines`, its
 * rows become `{}`, which looks like an unknown definition, and `Flatten` would list `'lines'` itself.
 */
type OnlyScalars<TFlat, TSchema> = {
  [TPath in keyof TFlat as Extract<TPath, EntryName<ScalarEntries<TSchema>>>]: TFlat[TPath];
} & {};

type Flatten<TFields> = {
  [TEntry in ScalarEntries<TFields> as EntryName<TEntry>]: TEntry extends [string, infer TDefinition extends AnyScalar]
    ? InferSchemaType<TDefinition>
    : unknown;
} & {};
