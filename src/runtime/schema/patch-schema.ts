import type { SchemaSource } from '../../definition/schema-definition.js';
import type { DocumentPatch } from '../../infer/document-patch.js';
import type { ValidateOptions, ValidateResult } from './method-options.js';
import type { StandardProps } from './standard-props.js';

/** What `schema.partial()` gives: a validator of changes to a stored record. */
export interface PatchSchema<TSchema extends SchemaSource, TPatch = DocumentPatch<TSchema>> {
  /** For this package's own use. */
  readonly '~patchOf': TSchema;
  /** Standard Schema and Standard JSON Schema, for libraries that take any validator. */
  readonly '~standard': StandardProps<TPatch, TPatch>;
  /** Checks what is given. Unless it is strict, it drops unknown keys. Outside arrays it needs nothing and fills in nothing. */
  validate(value: unknown, options?: ValidateOptions): ValidateResult<TPatch>;
}
