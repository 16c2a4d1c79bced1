import type { Simplify } from 'type-fest';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { DefaultedScalar } from './document-data.js';
import type { KeepOrEmpty } from './document-patch.js';
import type { InferSchemaType } from '../infer-schema-type.js';
import type { RowsPatch, RowsWithIds } from './row-ids.js';

/** The value of a field in which every object must give all its fields, except scalars that have a `default`. */
type WholeValue<TDefinition> = TDefinition extends AnyScalar
  ? InferSchemaType<TDefinition>
  : TDefinition extends readonly (infer TItem)[]
    ? WholeValue<TItem>[]
    : WholeFields<FieldsOf<TDefinition>>;

type HasDefault<TDefinition> = TDefinition extends AnyScalar & DefaultedScalar ? true : false;

type WholeFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : Simplify<
      {
        -readonly [TKey in keyof TFields as HasDefault<TFields[TKey]> extends true ? never : TKey]: WholeValue<
          TFields[TKey]
        >;
      } & {
        -readonly [TKey in keyof TFields as HasDefault<TFields[TKey]> extends true ? TKey : never]?:
          WholeValue<TFields[TKey]> | undefined;
      }
    >;

type StrictValue<TDefinition, TEmptying = KeepOrEmpty<TDefinition>> = TDefinition extends AnyScalar | readonly unknown[]
  ? TDefinition extends RowsWithIds
    ? RowsPatch<TDefinition> | TEmptying
    : WholeValue<TDefinition> | TEmptying
  : StrictFields<FieldsOf<TDefinition>> | TEmptying;

type StrictFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]?: StrictValue<TFields[TKey]> };

/**
 * What `partial({ strict: true })` takes: a {@link DocumentPatch} whose rows give every column that has no default.
 *
 * @example
 * ```ts
 * import { Schema, type StrictPatch } from 'mvschema';
 *
 * const schema = new Schema({ lines: [{ sku: { type: 'string', path: 1 } }] });
 * type Result = StrictPatch<typeof schema>; // => { lines?: { sku: string | null }[] | null | undefined }
 * ```
 */
export type StrictPatch<TSchema extends SchemaSource> = TSchema extends unknown
  ? StrictFields<FieldsOf<TSchema>>
  : never;
