import type { SchemaSource } from '../definition/schema-definition.js';
import type { GivenMvRecord } from '../base/record/mv-record.js';
import type { DocumentData } from './document-data.js';
import type { DocumentPatch } from './document-patch.js';
import type { InferDocumentObject } from './infer-document-object.js';
import type { InferUnvalidatedObject } from './infer-unvalidated-object.js';
import type { Frozen, Inferring, WhileGeneric } from './parameters.js';

/** What can be given for a new record. */
export type GivenData<TSchema extends SchemaSource | null> =
  | (TSchema extends SchemaSource ? Frozen<DocumentData<TSchema>> : { _raw?: GivenMvRecord | undefined })
  | WhileGeneric<DocumentData<TSchema> | InferDocumentObject<TSchema>>;

/** What can be given as changes to a stored record. */
export type GivenPatch<TSchema extends SchemaSource | null> =
  | (TSchema extends SchemaSource ? Frozen<DocumentPatch<TSchema>> : { _raw?: GivenMvRecord | undefined })
  | WhileGeneric<DocumentPatch<TSchema> | DocumentData<TSchema> | InferDocumentObject<TSchema>>;

/**
 * What can be written over a base: a patch, or a whole record as `safeDecode` gave it. The second is offered only
 * if `TData` has every field, because the error for a union of the two blames a patch for what it leaves out.
 */
export type Changes<TSchema extends SchemaSource, TData> =
  | GivenPatch<TSchema>
  // Two schemas are compared with `any` for `TData`, and must not differ here.
  | (0 extends 1 & TData ? TData & GivenPatch<TSchema> : never)
  | (TData extends Record<keyof InferUnvalidatedObject<TSchema>, unknown>
      ? [Frozen<InferUnvalidatedObject<TSchema>>]
      : [never])[0]
  | WhileGeneric<InferUnvalidatedObject<TSchema>>;

type HasBase<TOptions> = unknown extends TOptions
  ? true
  : [TOptions] extends [{ readonly base: string | object }]
    ? true
    : false;

/** The first parameter of `encode`, which depends on whether its options have a `base`. */
export type EncodeData<TSchema extends SchemaSource, TData, TOptions> = Inferring<
  TData,
  (HasBase<TOptions> extends true ? [Changes<TSchema, TData>] : [GivenData<TSchema>])[0]
>;
