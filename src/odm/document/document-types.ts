import type { Delimiters } from '../../base/record/delimiters.js';
import type { GivenMvRecord } from '../../base/record/mv-record.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { GivenData, GivenPatch } from '../../infer/workarounds/encode-data.js';
import type { FieldPath } from '../../infer/infer-schema-paths.js';
import type { PathList, EitherBranch } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';

/** Either a stored record and perhaps a patch for it, or the data of a new record. */
export type DocumentContent<TSchema extends Schema | null> =
  | { readonly data?: GivenPatch<TSchema> | undefined; readonly record: string | GivenMvRecord }
  | { readonly data?: GivenData<TSchema> | undefined; readonly record?: string | GivenMvRecord | undefined };

/** What a document is made from. `delimiters` are the marks in `record`. A field's text must not contain them. */
export type DocumentConstructorOptions<TSchema extends Schema | null> = DocumentContent<TSchema> & {
  readonly delimiters?: Delimiters | undefined;
};

/**
 * The schema's definition plus a marker key, which is what `Shadowed` tests. Without this,
 * `<TSchema>(model: ModelCompositeValue<TSchema>) => model.toObject()` would not compile, as a field of the unknown
 * schema might hide the method.
 */
type Marked<TSchema> = (TSchema extends SchemaSource ? TSchema['~mvschema']['definition'] : unknown) & {
  '~fields': true;
};

/** `TDocument` without `toObject` or `toJSON` if a field has that name. It is in a tuple, as `EitherBranch` needs. */
type Shadowed<TFields, TDocument> = TFields extends { toObject: unknown } | { toJSON: unknown }
  ? [Omit<TDocument, keyof TFields & ('toObject' | 'toJSON')>]
  : [TDocument];

/** A document's members, except `toObject` or `toJSON` if the schema has a field of that name. */
export type Members<TSchema, TDocument> = EitherBranch<Shadowed<Marked<TSchema>, TDocument>>;

/**
 * Always `unknown`, so it adds nothing to an intersection. It names `TDocument` where the compiler can infer from it,
 * which `Members` does not, so that a call of `<TSchema>(document: DocumentCompositeValue<TSchema>) => …` finds
 * `TSchema`.
 */
export type SchemaFrom<TSchema, TDocument> = [TSchema] extends [unknown] ? unknown : TDocument;

/** How to write a document over the record that it was read from. */
export type DocumentWriteOptions<TSchema extends Schema | null> = {
  /** Fields whose unreadable cells may be emptied. */
  readonly clear?: PathList<FieldPath<TSchema>> | undefined;
  /** Checks rules and foreign keys only for the cells that change, so that an old record's faults don't block an unrelated edit. */
  readonly changesOnly?: boolean | undefined;
};
