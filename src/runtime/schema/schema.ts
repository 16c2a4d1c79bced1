import type { Issue } from '../../base/issues/issue.js';
import type { GivenMvRecord } from '../../base/record/mv-record.js';
import type { ForeignKey } from '../../definition/scalars/foreign-key.js';
import type { SchemaDefinition, SchemaSource } from '../../definition/schema-definition.js';
import type { DictionariesOption, SchemaConstructorOptions } from '../../definition/schema-options.js';
import type { CheckedDefinition } from '../../infer/checks/checked-definition.js';
import type { DriftedMembers, NoneOf } from '../../infer/checks/drift.js';
import type { CheckedDictionaries } from '../../infer/checks/checked-dictionaries.js';
import type { FieldsOf, DictionariesOf } from '../../infer/definition-parts.js';
import type { DocumentData } from '../../infer/derived/document-data.js';
import type { DocumentPatch } from '../../infer/derived/document-patch.js';
import type { Changes, EncodeData } from '../../infer/workarounds/encode-data.js';
import type { InferDocumentObject } from '../../infer/infer-document-object.js';
import type { InferSchemaPaths, FieldPath } from '../../infer/infer-schema-paths.js';
import type { InferUnvalidatedObject } from '../../infer/infer-unvalidated-object.js';
import type { Extended, IfPathsKnown, OmitFields, PickFields } from '../../infer/derived/narrowed-fields.js';
import type { Inferring, PathList, EitherBranch } from '../../infer/workarounds/parameters.js';
import type { AddedFields, NeededRowIds } from '../../infer/derived/row-ids.js';
import type { StrictPatch } from '../../infer/derived/strict-patch.js';
import type { RuleIssue } from '../validation/check-refinements.js';
import type { ForeignKeyLookup, ForeignKeyRequirement } from '../validation/foreign-keys.js';
import type { FieldDescription } from './field-description.js';
import type {
  BaseOptions,
  DecodeOptions,
  DecodeResult,
  IdOptions,
  ValidateOptions,
  ValidateResult,
} from './method-options.js';
import type { PartialOptions, PatchSchema, VersionedPatch } from './patch-schema.js';
import { SchemaRuntime } from './schema-runtime.js';
import type { StandardProps } from './standard-props.js';

/**
 * The options of `encode` and `encodeBytes`. Where `TOptions` is not inferred, as in `Parameters<typeof order.encode>`,
 * `base` is required, because the data is then typed as a patch.
 */
type WriteOptions<TOptions, TRecord, TSchema extends SchemaSource, TFormat extends keyof DecodeOptions> = Inferring<
  TOptions,
  Omit<BaseOptions<TRecord | GivenMvRecord, never>, 'clear'> & {
    // `clear` is declared again here so that the compiler lists the schema's paths only for a call that uses it. As a
    // type argument of `BaseOptions`, they would be listed for every call.
    /**
     * Fields whose unreadable cells may be emptied. Any other unreadable cell keeps its stored text until it is given a
     * value.
     */
    readonly clear?: PathList<FieldPath<TSchema>> | undefined;
  } & Pick<DecodeOptions, TFormat> &
    EitherBranch<unknown extends TOptions ? [{ readonly base: string | object }] : [unknown]>
>;

// The members are in an interface with no type parameters, and reach the definition through `this`. If they were in
// `Schema<TDefinition>`, the hover of `order.decode` would start with the whole definition.
interface SchemaMembers extends SchemaSource {
  /** Standard Schema and Standard JSON Schema, for a whole record. For a PATCH body, use `partial()`. */
  readonly '~standard': StandardProps<DocumentData<this> & NeededRowIds<this>, InferDocumentObject<this>>;

  /** Every scalar, in the order of the definition. */
  readonly fields: readonly FieldDescription[];

  /** The pattern that ids must match, as given in the options. */
  readonly idMatch?: RegExp | undefined;
  /** The foreign key that ids must meet, as given in the options. */
  readonly idForeignKey?: ForeignKey | undefined;

  /** Reads a record. Throws `DataValidationError` if it has any issue. */
  decode(record: string | Uint8Array | GivenMvRecord, options?: DecodeOptions): InferDocumentObject<this>;

  /** Reads a record, even one with invalid data. A cell that can't be read is `null`, with an issue. */
  safeDecode(
    record: string | Uint8Array | GivenMvRecord,
    options?: DecodeOptions,
  ): DecodeResult<InferDocumentObject<this>, InferUnvalidatedObject<this>>;

  /**
   * Checks a whole record, and coerces nothing. On success it gives a copy, with omitted fields filled in and unknown
   * keys dropped. Written over a base, that copy empties every field that was left out: check a patch with `partial()`.
   */
  validate(value: unknown, options?: ValidateOptions): ValidateResult<InferDocumentObject<this>>;

  /**
   * Writes a record as a string. Throws `DataValidationError` if the value has any issue.
   * With `base`, it changes only the cells whose values differ, and what `data` leaves out is kept.
   */
  encode<const TData, TOptions = undefined>(
    data: EncodeData<this, TData, TOptions>,
    options?: WriteOptions<TOptions, string, this, 'delimiters'>,
  ): string;

  /** Like `encode`, but writes bytes. */
  encodeBytes<const TData, TOptions = undefined>(
    data: EncodeData<this, TData, TOptions>,
    options?: WriteOptions<TOptions, Uint8Array, this, 'encoding'>,
  ): Uint8Array;

  /**
   * A validator of patches, for a PATCH route. It doesn't fill in the fields that a patch leaves out, so a write keeps
   * their stored values. With `strict`, it refuses an unknown key, and a row that leaves out a column with no default.
   * With `version`, the patch must have `__v` and may have `_id`. Both are kept in the result, so that `updateById`
   * refuses a stale body.
   *
   * @example
   * ```ts
   * import { Schema } from 'mvschema';
   *
   * const customer = new Schema({ name: { type: 'string', path: 1 }, limit: { type: 'number', path: 2 } });
   * customer.partial().validate({ name: 'Bea' }); // => { success: true, value: { name: 'Bea' } }
   * ```
   */
  partial<const TOptions extends PartialOptions | undefined = undefined>(
    options?: TOptions,
  ): EitherBranch<
    TOptions extends { readonly version: true }
      ? [
          PatchSchema<
            this,
            VersionedPatch<TOptions extends { readonly strict: true } ? StrictPatch<this> : DocumentPatch<this>>
          >,
        ]
      : TOptions extends { readonly strict: true }
        ? [PatchSchema<this, StrictPatch<this>>]
        : [PatchSchema<this>]
  >;

  /**
   * A schema for the same record with only the fields at or below these dotted paths. A write keeps the stored values
   * of the other fields. In an association, those values stay with their row.
   */
  pick<const TPaths extends PathList<FieldPath<this>>>(
    paths: TPaths,
  ): Schema<IfPathsKnown<TPaths, PickFields<FieldsOf<this>, TPaths[number]>>, DictionariesOf<this>>;

  /**
   * A schema for the same record without the fields at or below these dotted paths. A write keeps the stored values of
   * the omitted fields. In an association, those values stay with their row.
   *
   * @example
   * ```ts
   * import { Schema } from 'mvschema';
   *
   * const order = new Schema({ lines: [{ sku: { type: 'string', path: 1 }, cost: { type: 'number', path: 2 } }] });
   * order.omit(['lines.cost']).encode({ lines: [{ sku: 'B' }] }, { base: 'A\xfdB\xfe141\xfd90' }); // => 'B\xfe90'
   * ```
   */
  omit<const TPaths extends PathList<FieldPath<this>>>(
    paths: TPaths,
  ): Schema<IfPathsKnown<TPaths, OmitFields<FieldsOf<this>, TPaths[number]>>, DictionariesOf<this>>;

  /**
   * A schema with more top-level fields. A field with the name of an existing one replaces it. `options` are merged
   * over this schema's.
   */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- no dictionaries, in its shortest hover
  extend<const TAdded extends SchemaDefinition | object, const TMore extends DictionariesOption = {}>(
    definition: CheckedDefinition<TAdded, true>,
    options?: SchemaConstructorOptions<TMore> & CheckedDictionaries<TMore>,
  ): Schema<Extended<FieldsOf<this>, AddedFields<this, TAdded>>, Extended<DictionariesOf<this>, TMore>>;

  /**
   * A schema with one more rule, over the whole record. The rule runs only if every field is valid, on the values as
   * they will be stored.
   *
   * @example
   * ```ts
   * import { Schema } from 'mvschema';
   *
   * const range = new Schema({ low: { type: 'number', path: 1, required: true }, high: { type: 'number', path: 2, required: true } });
   * const ordered = range.refine(({ low, high }) => (high < low ? [{ path: ['high'], message: 'is below low' }] : []));
   * ordered.validate({ low: 2, high: 1 }).issues?.[0]?.message; // => "Field 'high' is below low."
   * ```
   */
  refine(
    rule: (value: InferDocumentObject<this>) => readonly RuleIssue[],
  ): Schema<this['~mvschema']['definition'], DictionariesOf<this>>;

  /** The ids in other files that a value, and its `id`, refer to. */
  foreignKeys<TData>(data: Inferring<TData, Changes<this, TData>>, options?: IdOptions): ForeignKeyRequirement[];

  /** Gives an issue for each reference to a missing record. `lookup` is called at most once for each file. */
  checkForeignKeys<TData>(
    data: Inferring<TData, Changes<this, TData>>,
    lookup: ForeignKeyLookup,
    options?: IdOptions,
  ): Promise<Issue[]>;

  /** The attributes that hold the fields at or below some dotted paths. */
  transformPathsToDbPositions(paths: PathList<FieldPath<this>>): number[];

  /** The first cell of a scalar, as `'attribute.value.subvalue'`. */
  transformPathToOrdinalPosition<TPath extends string = never>(
    path: InferSchemaPaths<this> | (string extends TPath ? TPath : never),
  ): string;
}

/** The layout of a MultiValue file, with its validator and codec. Every schema is assignable to bare `Schema`. */
export interface Schema<
  // Without `out`, `compileModel(store, order, 'F')` would have the compiler compare every method of the schema.
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- declaration files keep a ts-ignore only in a doc comment
  /** @ts-ignore -- Lets any schema be passed as a bare `Schema`, which the compiler can't prove. */
  out TDefinition = unknown,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- as above
  /** @ts-ignore -- Lets a schema with any dictionaries be passed as a bare `Schema` too. */
  out TDictionaries = DictionariesOption,
> extends SchemaMembers {
  /** For this package's own use. */
  readonly '~mvschema': SchemaSource<TDefinition, TDictionaries>['~mvschema'];
}

// The constraint on `TDefinition` includes `object` so that a definition with a mistake, such as
// `{ age: { type: 'nubmer', path: 1 } }`, is still inferred, and `CheckedDefinition` can say what is wrong.
// `SchemaDefinition` gives the editor its completions. `TGiven` is inferred as the names of the given options, which
// tells whether there is a cipher.
type SchemaConstructor = {
  /** Compiles a definition. Throws `InvalidParameterError` if it has a mistake. */
  new <
    const TDefinition extends SchemaDefinition | object,
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- no dictionaries, in its shortest hover
    const TDictionaries extends DictionariesOption = {},
    TGiven extends keyof SchemaConstructorOptions = never,
  >(
    definition: CheckedDefinition<TDefinition, 'encrypt' | 'decrypt' extends TGiven ? true : false>,
    options?: SchemaConstructorOptions<TDictionaries> &
      CheckedDictionaries<TDictionaries> & { readonly [TOption in TGiven]?: unknown },
  ): Schema<TDefinition, TDictionaries>;
  readonly prototype: Schema;
};

/**
 * Compiles the definition of a MultiValue file into exact types, a validator and a codec.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 *
 * const product = new Schema({
 *   name: { type: 'string', path: 1, required: true },
 *   price: { type: 'number', path: 3, dbDecimals: 2 },
 * });
 * const base = 'Oak table\xfeunmapped\xfe12500';
 * product.decode(base); // => { name: 'Oak table', price: 125 }
 * product.encode({ price: 99.5 }, { base }); // => 'Oak table\xfeunmapped\xfe9950'
 * ```
 */
export const Schema = SchemaRuntime satisfies NoneOf<
  DriftedMembers<Schema, InstanceType<typeof SchemaRuntime>>
> as unknown as SchemaConstructor;
