import type { Simplify } from 'type-fest';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { DocumentPatch } from '../../infer/derived/document-patch.js';
import type { ValidateOptions, ValidateResult } from './method-options.js';
import type { StandardProps } from './standard-props.js';

/** The options of `schema.partial()`. */
export type PartialOptions = { readonly strict?: boolean | undefined; readonly version?: boolean | undefined };

/** A patch together with the version of the record that it was made from. */
export type VersionedPatch<TPatch> = Simplify<{ _id?: string | undefined; __v: string } & TPatch>;

/** What `schema.partial()` gives: a validator of changes to a stored record. */
export interface PatchSchema<TSchema extends SchemaSource, TPatch = DocumentPatch<TSchema>> {
  /** For this package's own use. */
  readonly '~patchOf': TSchema;
  /** Standard Schema and Standard JSON Schema, for libraries that take any validator. */
  readonly '~standard': StandardProps<TPatch, TPatch>;
  /**
   * Checks the fields that a patch gives. Unknown keys are dropped. With `strict`, they are refused. Outside arrays, no
   * field is required and none is filled in.
   */
  validate(value: unknown, options?: ValidateOptions): ValidateResult<TPatch>;
}
