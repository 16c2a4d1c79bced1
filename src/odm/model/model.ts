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
 * What a model does with a record that has issues. `'lenient'` reads it, and types its fields as valid all the same.
 * `'strict'` throws `DataValidationError`. `'unvalidated'` reads it, and types its fields as what they can hold.
 */
export type ModelReading = 'lenient' | 'strict' | 'unvalidated';

/** The argument of `save`. */
export type SaveOptions<TSchema extends Schema | null> = DocumentWriteOptions<TSchema> & StoreOptions;

/** The fields of a new model. It is exported for declarations to name. */
export type NewFields<TSchema extends Schema | null, TReading> = 'unvalidated' extends TReading
  ? InferUnvalidatedObject<TSchema>
  : InferDocumentObject<TSchema>;

/** The fields of a stored model. It is exported for declarations to name. */
export type StoredFields<TSchema extends Schema | null, TReading> = 'unvalidated' extends TReading
  ? Simplify<{ _id: string; __v: string } & InferUnvalidatedObject<TSchema>>
  : InferModelObject<TSchema>;

type PlainOf<TSelf, TSchema extends Schema | null, TReading> = EitherBranch<
  TSelf extends { readonly __v: string } ? [StoredFields<TSchema, TReading>] : [NewFields<TSchema, TReading>]
>;

// A class, because the compiler knows that a spread copy lacks a class's methods, but not an interface's.
declare class Saving<TSchema extends Schema | null, TReading extends ModelReading> extends Document<TSchema> {
  /**
   * Checks everything, makes one write, and gives a new instance of what was stored. Rejects with
   * `DataValidationError`, `ForeignKeyValidationError` or `RecordVersionError`, and then nothing is written.
   */
  save<TOverride>(
    options?: SaveOptions<TSchema>,
  ): Promise<Overridable<TOverride, Stored<TSchema, TReading, this>, ModelCompositeValue<TSchema, TReading>>>;
  override toObject<TOverride>(): Overridable<TOverride, PlainOf<this, TSchema, TReading>>;
  override toJSON<TOverride>(): Overridable<TOverride, PlainOf<this, TSchema, TReading>>;
}

/** A document that belongs to a file in a store. */
export interface Model<
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- only this form of the comment is kept in declarations
  /** @ts-ignore -- The compiler can't prove it, but one of any schema is to serve as one of bare `Schema`. */
  out TSchema extends Schema | null,
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment -- as above
  /** @ts-ignore -- And one of any reading as one of them all. */
  out TReading extends ModelReading = 'lenient',
> extends Saving<TSchema, TReading> {
  /** The record's id. It can be set once. */
  _id: string | null;
  /** The store's version of the record that this was read from, or `null` for a new one. */
  readonly __v: string | null;
}

/** A model together with its fields, which come first so that a hover shows them. It is exported for declarations to name. */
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

/** A stored model with the members of `TInstance`, if that is of a subclass that has more. */
export type Stored<TSchema extends Schema | null, TReading extends ModelReading, TInstance> = EitherBranch<
  OfSubclass<
    TSchema,
    TInstance,
    ModelWith<NewFields<TSchema, TReading>, TSchema, TReading>,
    ModelWith<StoredFields<TSchema, TReading>, TSchema, TReading>
  >
>;

// The type of `save` is left out of the comparison, since it depends on the outcome.
type OfSubclass<TSchema, TInstance, TNew, TStored> = TInstance extends object
  ? [keyof TInstance, TStored] extends [keyof TNew, Omit<TInstance, 'save'>]
    ? [TStored]
    : [Members<TSchema, TInstance> & TStored]
  : [TStored];
