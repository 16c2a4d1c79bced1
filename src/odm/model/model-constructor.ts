import type { GivenMvRecord } from '../../base/record/mv-record.js';
import type { FieldsOf } from '../../infer/definition-parts.js';
import type { DocumentData } from '../../infer/derived/document-data.js';
import type { GivenData, GivenPatch } from '../../infer/workarounds/encode-data.js';
import type { FieldPath } from '../../infer/infer-schema-paths.js';
import type { IfPathsKnown, PickFields } from '../../infer/derived/narrowed-fields.js';
import type { NumberPaths } from '../../infer/derived/number-paths.js';
import type { NotInferred, PathList, EitherBranch, Inferring, SureKeys } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { DocumentContent } from '../document/document-types.js';
import type { CheckedFilter, GivenSort } from '../query/checked-filter.js';
import type { StoreOptions } from '../stores/record-store.js';
import type { ModelReading, SaveOptions, Stored, StoredFields, ModelWith, NewFields } from './model.js';

/**
 * What a model is made from. Without `__v`, saving creates the record. With `__v` and `record`, `data` is a patch.
 * With `__v` alone, `data` replaces every field, and what it leaves out is emptied: to patch, use `updateById`.
 */
export type ModelConstructorOptions<TSchema extends Schema | null> = DocumentContent<TSchema> & IdAndVersion;

type IdAndVersion = { readonly _id?: string | null | undefined; readonly __v?: string | null | undefined };

/**
 * Makes the constructor of a strict model need `record` or `data` if the schema has a required field with no default.
 * Otherwise `new Strict({ _id: '1' })` would compile, and that field would be `null`.
 */
type StrictContent<TSchema extends Schema | null> =
  object extends GivenData<TSchema> ? unknown : { readonly record: string | GivenMvRecord } | { readonly data: object };

/**
 * The constructor's options. `TSentences` is unused, and is only there to be shown in errors. For
 * `new Order({ data: {} })`, the compiler names the missing field only in the last line of its error, but prints this
 * type, and so a sentence for each required field, in the first.
 *
 * A generic constructor could name just the missing field, but then the class could not be passed to a factory such as
 * `<O, T>(Class: new (options: O) => T, options: O) => T`.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
type NewOptions<TSentences, TSchema extends Schema | null, TReading> = DocumentContent<TSchema> &
  IdAndVersion &
  ([TReading] extends ['strict'] ? StrictContent<TSchema> : unknown);

/** The order and the page of a query's results. */
export interface FindOptions<TSchema extends Schema | null> {
  readonly sort?: GivenSort<TSchema> | undefined;
  /** How many records to pass over. */
  readonly skip?: number | undefined;
  /** How many records to return at most. */
  readonly limit?: number | undefined;
}

/** `FindOptions` in which `skip` and `limit` may also be `null`, which means the same as leaving them out. */
type PageOptions<TSchema extends Schema | null> = Omit<FindOptions<TSchema>, 'skip' | 'limit'> & {
  readonly [TName in keyof FindOptions<null> as TName & ('skip' | 'limit')]: number | null | undefined;
};

/** The last argument of `deleteById`. */
export type VersionOptions = StoreOptions & {
  /**
   * The `__v` that the caller last saw, as from an If-Match header. If the stored version differs, the call rejects
   * with `RecordVersionError`.
   */
  readonly version?: string | undefined;
};

/** The last argument of `updateById`. */
export type UpdateOptions<TSchema extends Schema | null> = SaveOptions<TSchema> & VersionOptions;

/**
 * Values that are accepted in the place of options, and ignored: `null`, and the index that `map` passes to a method
 * used as its callback, as in `ids.map(Order.findById.bind(Order))`.
 */
export type NoOptions = number | null;

/**
 * The options of a read. `TPaths` is inferred from `projection`. Where nothing is inferred, as in
 * `Parameters<typeof Order.find>`, no projection is allowed. `EitherBranch` lets a generic wrapper pass a projection
 * on: `<const TPaths extends readonly 'paid'[]>(projection: TPaths) => Order.find({}, { projection })`.
 */
export type ReadOptions<TSchema extends Schema | null, TPaths> = StoreOptions & {
  /** Gives plain objects with `_id`, `__v` and only the fields at or below these paths. They can't be saved. */
  readonly projection?:
    Inferring<TPaths, EitherBranch<unknown extends TPaths ? [never] : [PathList<FieldPath<TSchema>>]>> | undefined;
};

/**
 * The type that a static method such as `findById` returns for one record. With a projection (`TPaths`), it is a plain
 * object of those fields. Otherwise it is a model, with the members of `TClass` if that is a subclass. A subclass that
 * overrides the method may return a model without those members. It is exported so that users' declaration files can
 * name it.
 */
export type FoundModel<
  TSchema extends Schema | null,
  TReading extends ModelReading,
  TClass,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- users' existing declaration files pass this argument
  TUnused = unknown,
  TPaths = undefined,
> = EitherBranch<
  undefined extends TPaths
    ? // `ModelConstructor` declares no `prototype`, so only a subclass has that key. The compiler can decide this
      // test even where the schema is a caller's type parameter.
      'prototype' extends keyof TClass
      ? [Stored<TSchema, TReading, TClass['prototype' & keyof TClass]>]
      : [ModelWith<StoredFields<TSchema, TReading>, TSchema, TReading>]
    : TPaths extends readonly unknown[]
      ? [StoredFields<Schema<IfPathsKnown<TPaths, PickFields<FieldsOf<TSchema>, TPaths[number]>>>, TReading>]
      : never
>;

// No method has overloads, because they could not be called on a union of classes, as in
// `(isBook ? Book : Order).findById('1')`. The methods are in a type alias, and not in the interface, so that a
// method's hover does not start with `ModelConstructor<…>` and the schema's whole definition.
type StaticMethods<TSchema extends Schema | null, TReading extends ModelReading> = {
  /** Reads the record with this id. Gives `null` if there is none. */
  findById<TClass, const TPaths = undefined>(
    this: TClass,
    id: string,
    options?: ReadOptions<TSchema, TPaths> | NoOptions,
  ): Promise<FoundModel<TSchema, TReading, TClass, unknown, NotInferred<TPaths>> | null>;

  /** One result for each id, in order: `null` where there is no record. */
  findByIds<TClass, const TPaths = undefined>(
    this: TClass,
    ids: string | readonly string[],
    options?: ReadOptions<TSchema, TPaths> | NoOptions,
  ): Promise<(FoundModel<TSchema, TReading, TClass, unknown, NotInferred<TPaths>> | null)[]>;

  /** The records that meet a filter. */
  find<TClass, TFilter, const TPaths = undefined>(
    this: TClass,
    filter?: CheckedFilter<TSchema, TFilter>,
    options?: PageOptions<TSchema> & ReadOptions<TSchema, TPaths>,
  ): Promise<FoundModel<TSchema, TReading, TClass, unknown, NotInferred<TPaths>>[]>;

  /** Like `find`, with the number of records that meet the filter before `skip` and `limit`. */
  findAndCount<TClass, TFilter, const TPaths = undefined>(
    this: TClass,
    filter?: CheckedFilter<TSchema, TFilter>,
    options?: PageOptions<TSchema> & ReadOptions<TSchema, TPaths>,
  ): Promise<{
    count: number;
    documents: FoundModel<TSchema, TReading, TClass, unknown, NotInferred<TPaths>>[];
  }>;

  /**
   * Reads a record, applies a patch to it, saves it, and returns what was stored. Rejects with `RecordNotFoundError` if
   * there is no such record. Without `version`, it starts again if another writer changes the record first.
   */
  updateById<TClass>(
    this: TClass,
    id: string,
    patch: GivenPatch<TSchema>,
    options?: UpdateOptions<TSchema>,
  ): Promise<FoundModel<TSchema, TReading, TClass>>;

  /**
   * Adds amounts to a record's number fields, with no floating-point error. It starts again if another writer changes
   * the record first. An empty field counts as 0.
   */
  increment<TClass>(
    this: TClass,
    id: string,
    operations: readonly {
      readonly path: NumberPaths<TSchema>;
      readonly value: number;
    }[],
    options?: StoreOptions,
  ): Promise<Record<'originalDocument' | 'updatedDocument', FoundModel<TSchema, TReading, TClass>>>;

  /** Deletes a record and returns it, or `null` if there was none. With `version`, the store must have `deleteVersion`. */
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
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- declaration files keep a ts-ignore only in a doc comment
  /** @ts-ignore -- Lets a class of any schema be passed as a `ModelConstructor<Schema>`, which the compiler can't prove safe. */
  out TSchema extends Schema | null,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- as above
  /** @ts-ignore -- Lets a strict or a lenient class be assigned to `ReturnType<typeof compileModel>`, which allows any reading. */
  out TReading extends ModelReading = 'lenient',
> extends StaticMethods<TSchema, TReading> {
  /**
   * Makes a model of a new record. With `__v` and no `record`, the model replaces that version of the stored record,
   * and what `data` leaves out is emptied. To change only some fields of a stored record, use `updateById`. Without
   * `data`, even a required field starts as `null`.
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
