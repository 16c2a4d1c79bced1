import type { GivenMvRecord } from '../../base/record/mv-record.js';
import type { FieldsOf } from '../../infer/definition-parts.js';
import type { DocumentData } from '../../infer/derived/document-data.js';
import type { GivenData, GivenPatch } from '../../infer/workarounds/encode-data.js';
import type { FieldPath } from '../../infer/infer-schema-paths.js';
import type { IfListed, PickFields } from '../../infer/derived/narrowed-fields.js';
import type { NumberPaths } from '../../infer/derived/number-paths.js';
import type { Fixed, PathList, EitherBranch, Inferring, SureKeys } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { DocumentContent } from '../document/document-types.js';
import type { CheckedFilter, GivenSort } from '../query/checked-filter.js';
import type { StoreOptions } from '../stores/record-store.js';
import type { ModelReading, SaveOptions, Stored, StoredFields, ModelWith, NewFields } from './model.js';

/**
 * What a model is made from. Without `__v`, saving creates the record. With `__v` and `record`, `data` is a patch.
 * With `__v` alone, `data` replaces every field, and what it leaves out is emptied: to patch, use `updateById`.
 */
export type ModelConstructorOptions<TSchema extends Schema | null> = DocumentContent<TSchema> & Identity;

type Identity = { readonly _id?: string | null | undefined; readonly __v?: string | null | undefined };

/** A strict model can't start with a required field empty. */
type StrictContent<TSchema extends Schema | null> =
  object extends GivenData<TSchema> ? unknown : { readonly record: string | GivenMvRecord } | { readonly data: object };

/**
 * The constructor's options. Its first parameter is only there to be read: the compiler names a field that `data` lacks
 * in the last line of its error, and this type in the first. A generic constructor could say which, but
 * `<O, T>(Class: new (options: O) => T, options: O)` would not take it.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
type NewOptions<TSentences, TSchema extends Schema | null, TReading> = DocumentContent<TSchema> &
  Identity &
  ([TReading] extends ['strict'] ? StrictContent<TSchema> : unknown);

/** The order and the page of a query's results. */
export interface FindOptions<TSchema extends Schema | null> {
  readonly sort?: GivenSort<TSchema> | undefined;
  /** How many records to pass over. */
  readonly skip?: number | undefined;
  /** How many records to return at most. */
  readonly limit?: number | undefined;
}

/** `null` is as good as leaving one out. */
type PageOptions<TSchema extends Schema | null> = Omit<FindOptions<TSchema>, 'skip' | 'limit'> & {
  readonly [TName in keyof FindOptions<null> as TName & ('skip' | 'limit')]: number | null | undefined;
};

/** The last argument of `deleteById`. */
export type VersionOptions = StoreOptions & {
  /** The `__v` that the caller has seen, as from If-Match. Any other is a `RecordVersionError`. */
  readonly version?: string | undefined;
};

/** The last argument of `updateById`. */
export type UpdateOptions<TSchema extends Schema | null> = SaveOptions<TSchema> & VersionOptions;

/** What `map` passes a callback after the id, or `null`. */
export type NoOptions = number | null;

/**
 * The options of a read. Where `TPaths` is not inferred, as in `Parameters<…>`, there is no projection. `EitherBranch` lets
 * a wrapper pass one on: `<const TPaths extends readonly 'paid'[]>(projection: TPaths) => Order.find({}, { projection })`.
 */
export type ReadOptions<TSchema extends Schema | null, TPaths> = StoreOptions & {
  /** Gives plain objects with `_id`, `__v` and only the fields at or below these paths. They can't be saved. */
  readonly projection?:
    Inferring<TPaths, EitherBranch<unknown extends TPaths ? [never] : [PathList<FieldPath<TSchema>>]>> | undefined;
};

/**
 * What a static method of `TClass` gives for a record: a projection, or a model of that subclass. An override may give
 * a plain model. It is exported for declarations to name.
 */
export type FoundModel<
  TSchema extends Schema | null,
  TReading extends ModelReading,
  TClass,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- declarations that users have emitted give it
  TUnused = unknown,
  TPaths = undefined,
> = EitherBranch<
  undefined extends TPaths
    ? // Only a subclass has a `prototype` of its own, which is known even while the schema is not.
      'prototype' extends keyof TClass
      ? [Stored<TSchema, TReading, TClass['prototype' & keyof TClass]>]
      : [ModelWith<StoredFields<TSchema, TReading>, TSchema, TReading>]
    : TPaths extends readonly unknown[]
      ? [StoredFields<Schema<IfListed<TPaths, PickFields<FieldsOf<TSchema>, TPaths[number]>>>, TReading>]
      : never
>;

// Each has one signature, since a union of classes could not be called through overloads. In a type with no name of its
// own, a method's hover does not start with the whole definition.
type StaticMethods<TSchema extends Schema | null, TReading extends ModelReading> = {
  /** The record, or `null`. */
  findById<TClass, const TPaths = undefined>(
    this: TClass,
    id: string,
    options?: ReadOptions<TSchema, TPaths> | NoOptions,
  ): Promise<FoundModel<TSchema, TReading, TClass, unknown, Fixed<TPaths>> | null>;

  /** One result for each id, in order: `null` where there is no record. */
  findByIds<TClass, const TPaths = undefined>(
    this: TClass,
    ids: string | readonly string[],
    options?: ReadOptions<TSchema, TPaths> | NoOptions,
  ): Promise<(FoundModel<TSchema, TReading, TClass, unknown, Fixed<TPaths>> | null)[]>;

  /** The records that meet a filter. */
  find<TClass, TFilter, const TPaths = undefined>(
    this: TClass,
    filter?: CheckedFilter<TSchema, TFilter>,
    options?: PageOptions<TSchema> & ReadOptions<TSchema, TPaths>,
  ): Promise<FoundModel<TSchema, TReading, TClass, unknown, Fixed<TPaths>>[]>;

  /** Like `find`, with the number of records that meet the filter before `skip` and `limit`. */
  findAndCount<TClass, TFilter, const TPaths = undefined>(
    this: TClass,
    filter?: CheckedFilter<TSchema, TFilter>,
    options?: PageOptions<TSchema> & ReadOptions<TSchema, TPaths>,
  ): Promise<{
    count: number;
    documents: FoundModel<TSchema, TReading, TClass, unknown, Fixed<TPaths>>[];
  }>;

  /**
   * Reads a record, lays a patch over it, saves it, and gives what was stored. Rejects with `RecordNotFoundError`
   * if there is none. Without `version`, it starts again if another writer gets in between.
   */
  updateById<TClass>(
    this: TClass,
    id: string,
    patch: GivenPatch<TSchema>,
    options?: UpdateOptions<TSchema>,
  ): Promise<FoundModel<TSchema, TReading, TClass>>;

  /** Adds to number fields, exactly, and starts again if another writer gets in between. An empty field counts as 0. */
  increment<TClass>(
    this: TClass,
    id: string,
    operations: readonly {
      readonly path: NumberPaths<TSchema>;
      readonly value: number;
    }[],
    options?: StoreOptions,
  ): Promise<Record<'originalDocument' | 'updatedDocument', FoundModel<TSchema, TReading, TClass>>>;

  /** The record that was deleted, or `null` if there was none. With `version`, the store must have `deleteVersion`. */
  deleteById<TClass>(
    this: TClass,
    id: string,
    options?: VersionOptions | NoOptions,
  ): Promise<FoundModel<TSchema, TReading, TClass> | null>;

  /** Whether someone holds the record's update lock. The store must have `isLocked`. */
  checkForRecordLockById(id: string, options?: StoreOptions): Promise<boolean>;
};

/** The class that `compileModel` makes. */
export interface ModelConstructor<
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form of the comment is kept in declarations
  /** @ts-ignore -- The compiler can't prove it, but one of any schema is to serve as one of bare `Schema`. */
  out TSchema extends Schema | null,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- as above
  /** @ts-ignore -- And one of any reading as one of them all, as in `ReturnType<typeof compileModel>`. */
  out TReading extends ModelReading = 'lenient',
> extends StaticMethods<TSchema, TReading> {
  /**
   * A new record or, with `__v`, a replacement for that version, in which what `data` leaves out is emptied.
   * To change some fields of a stored record, use `updateById`. Without `data`, even a required field starts as `null`.
   */
  new (
    options: NewOptions<
      `Field '${SureKeys<DocumentData<TSchema>> & string}' is required in new data.`,
      TSchema,
      TReading
    >,
  ): ModelWith<NewFields<TSchema, TReading>, TSchema, TReading>;
  readonly schema: TSchema;
  readonly file: string;
}
