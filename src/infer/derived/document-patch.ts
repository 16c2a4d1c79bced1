import type { SchemaSource } from '../../definition/schema-definition.js';
import type { MvRecord } from '../../base/record/mv-record.js';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { InputValue, IsNeeded } from './document-data.js';
import type { RowsPatch, RowsWithIds } from './row-ids.js';

export type Emptying<TDefinition> = true extends IsNeeded<TDefinition, never> ? undefined : null | undefined;

// A conditional type on the outside, so that an error shows the values and not this name.
type PatchValue<TDefinition, TEmptying = Emptying<TDefinition>> = TDefinition extends AnyScalar | readonly unknown[]
  ? TDefinition extends RowsWithIds
    ? RowsPatch<TDefinition> | TEmptying
    : InputValue<TDefinition> | TEmptying
  : PatchFields<FieldsOf<TDefinition>> | TEmptying;

type PatchFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]?: PatchValue<TFields[TKey]> };

/**
 * The input for a write over a stored record. What is left out is kept, `null` empties, and an array is given whole.
 *
 * @example
 * ```ts
 * import { Schema, type DocumentPatch } from 'mvschema';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1, required: true } });
 * type Result = DocumentPatch<typeof schema>; // => { name?: string | undefined }
 * ```
 */
export type DocumentPatch<TSchema extends SchemaSource | null> = TSchema extends SchemaSource
  ? PatchFields<FieldsOf<TSchema>>
  : { _raw?: MvRecord | undefined };
