import type { SchemaSource } from '../../definition/schema-definition.js';
import type { MvRecord } from '../../base/record/mv-record.js';
import type { AnyScalar, FieldsOf } from '../definition-parts.js';
import type { InputValue, HasRequiredScalar } from './document-data.js';
import type { RowsPatch, RowsWithIds } from './row-ids.js';

/**
 * What a patch may give for a field besides a value: `undefined`, which keeps the field, and `null`, which empties it.
 * `null` is not allowed if the field is a required scalar, or is an object with one inside.
 */
export type KeepOrEmpty<TDefinition> =
  true extends HasRequiredScalar<TDefinition, never> ? undefined : null | undefined;

// `TEmptying` is repeated in each branch so that the outermost type is a conditional one. An error then shows
// `string | null | undefined`, where a union on the outside would show `PatchValue<…>`.
type PatchValue<TDefinition, TEmptying = KeepOrEmpty<TDefinition>> = TDefinition extends AnyScalar | readonly unknown[]
  ? TDefinition extends RowsWithIds
    ? RowsPatch<TDefinition> | TEmptying
    : InputValue<TDefinition> | TEmptying
  : PatchFields<FieldsOf<TDefinition>> | TEmptying;

type PatchFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]?: PatchValue<TFields[TKey]> };

/**
 * The input for a write over a stored record. A field that is left out keeps its stored value, `null` empties a field,
 * and an array must list all the items that it is to have.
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
