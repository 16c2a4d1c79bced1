import type { Simplify } from 'type-fest';
import type { InferDocumentObject } from '../../infer/infer-document-object.js';
import type { InferModelObject } from '../../infer/infer-model-object.js';
import type { InferUnvalidatedObject } from '../../infer/infer-unvalidated-object.js';
import type { Overridable, EitherBranch } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { DocumentWriteOptions, Members, SchemaFrom } from '../document/document-types.js';
import { Document } from '../document/document.js';
import type { StoreOptions } from '../stores/record-store.js';

/**
 * What a model class does when it reads a record that has issues.
 * - `'lenient'` returns the record, with its fields typed as if they were valid.
 * - `'strict'` throws `DataValidationError`.
 * - `'unvalidated'` returns the record, with its fields typed loosely: any scalar may be `null`.
 */
export type ModelReading = 'lenient' | 'strict' | 'unvalidated';

/** The argument of `save`. */
export type SaveOptions<TSchema extends Schema | null> = DocumentWriteOptions<TSchema> & StoreOptions;

/** The fields of a model that is not yet stored. It is exported so that users' declaration files can name it. */
export type NewFields<TSchema extends Schema | null, TReading> = 'unvalidated' extends TReading
  ? InferUnvalidatedObject<TSchema>
  : InferDocumentObject<TSchema>;

/** The fields of a stored model, with `_id` and `__v`. It is exported so that users' declaration files can name it. */
export type StoredFields<TSchema extends Schema | null, TReading> = 'unvalidated' extends TReading
  ? Simplify<{ _id: string; __v: string } & InferUnvalidatedObject<TSchema>>
  : InferModelObject<TSchema>;

/** The result of `toObject` and `toJSON`. It has `_id` and `__v` only if the model, `TSelf`, is known to be stored. */
type PlainObjectOf<TSelf, TSchema extends Schema | null, TReading> = EitherBranch<
  TSelf extends { readonly __v: string } ? [StoredFields<TSchema, TReading>] : [NewFields<TSchema, TReading>]
>;

// The methods are declared on a class, because the compiler knows that a spread drops a class's methods. On an
// interface, `({ ...model }).save()` would compile and then throw.
declare class ModelMethods<TSchema extends Schema | null, TReading extends ModelReading> extends Document<TSchema> {
  /**
   * Validates the model, writes it once, and returns a new model of the stored record. Rejects with
   * `DataValidationError`, `ForeignKeyValidationError` or `RecordVersionError`, and then nothing is written.
   */
  save<TOverride>(
    options?: SaveOptions<TSchema>,
  ): Promise<Overridable<TOverride, Stored<TSchema, TReading, this>, ModelCompositeValue<TSchema, TReading>>>;
  override toObject<TOverride>(): Overridable<TOverride, PlainObjectOf<this, TSchema, TReading>>;
  override toJSON<TOverride>(): Overridable<TOverride, PlainObjectOf<this, TSchema, TReading>>;
}

/** A document that belongs to a file in a store. */
export interface Model<
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- declaration files keep a ts-ignore only in a doc comment
  /** @ts-ignore -- `out` makes `Model<typeof order>` a subtype of `Model<Schema>`, which the compiler can't prove. */
  out TSchema extends Schema | null,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- as above
  /** @ts-ignore -- `out` makes `Model<S, 'strict'>` a subtype of `Model<S, ModelReading>`, which is unproven too. */
  out TReading extends ModelReading = 'lenient',
> extends ModelMethods<TSchema, TReading> {
  /** The record's id. It can be set once. */
  _id: string | null;
  /** The store's version of the record that this model was read from, or `null` for a new record. */
  readonly __v: string | null;
}

/**
 * A model together with its fields. `TFields` is the first type parameter so that a hover starts with the fields. It is
 * exported so that users' declaration files can name it.
 */
export type ModelWith<TFields, TSchema extends Schema | null, TReading extends ModelReading> = Members<
  TSchema,
  Model<TSchema, TReading>
> &
  SchemaFrom<TSchema, Model<TSchema, TReading>> &
  TFields;

/** A stored model together with its fields. */
export type ModelCompositeValue<TSchema extends Schema | null, TReading extends ModelReading = 'lenient'> = ModelWith<
  StoredFields<TSchema, TReading>,
  TSchema,
  TReading
>;

/**
 * The type of a stored model. If `TInstance` is an instance of a subclass that adds members, they are kept: after
 * `class Open extends Order { isOpen() { … } }`, `(await open.save()).isOpen()` compiles.
 */
export type Stored<TSchema extends Schema | null, TReading extends ModelReading, TInstance> = EitherBranch<
  WithSubclassMembers<
    TSchema,
    TInstance,
    ModelWith<NewFields<TSchema, TReading>, TSchema, TReading>,
    ModelWith<StoredFields<TSchema, TReading>, TSchema, TReading>
  >
>;

/**
 * `TStored` if `TInstance` adds nothing to a plain model, and otherwise `TStored` with the members of `TInstance`.
 * `save` is left out of the comparison, because its result is this very type, which would be circular.
 */
type WithSubclassMembers<TSchema, TInstance, TNew, TStored> = TInstance extends object
  ? [keyof TInstance, TStored] extends [keyof TNew, Omit<TInstance, 'save'>]
    ? [TStored]
    : [Members<TSchema, TInstance> & TStored]
  : [TStored];
