import type { SchemaSource } from '../definition/schema-definition.js';
import type { AnyScalar } from './definition-parts.js';
import type { InferSchemaType } from './infer-schema-type.js';
import type { EntryName, ScalarEntries } from './scalar-entries.js';

/**
 * Every scalar by its dotted path, with the arrays dropped.
 *
 * @example
 * ```ts
 * import { Schema, type FlattenDocument } from 'mvschema';
 *
 * const schema = new Schema({ lines: [{ sku: { type: 'string', path: 6 } }] });
 * type Result = FlattenDocument<typeof schema>; // => { 'lines.sku': string | null }
 * ```
 */
export type FlattenDocument<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? {
      [TEntry in ScalarEntries<TSchema> as EntryName<TEntry>]: TEntry extends [
        string,
        infer TDefinition extends AnyScalar,
      ]
        ? InferSchemaType<TDefinition>
        : unknown;
    }
  : { _raw: string | null };
