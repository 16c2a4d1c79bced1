// Lets a function take a union of model classes, as in `for (const Model of [Order, Book]) await count(Model)`.
//
// From such an argument, the compiler infers `TSchema` from the first class alone, and would refuse the second. So each
// function has two type parameters for the argument. `TClass` is the argument's own type. `TSingle` is constrained to a
// class of `TSchema`. For one class, both are inferred as that class. A union does not meet the constraint, so
// `TSingle` falls back to the constraint and differs from `TClass`, which is how `IsSingle` detects a union.

import type { EitherBranch, Inferring } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { CheckedFilter } from '../query/checked-filter.js';
import type { FoundModel, ModelConstructor } from './model-constructor.js';
import type { ModelReading } from './model.js';

/**
 * Whether the argument is one class, and not a union. The types are compared as arrays, so that the compiler can decide
 * even where the class is a caller's type parameter: `<TClass extends typeof Order>(Model: TClass) => count(Model)`. In
 * `Parameters<typeof edit>`, nothing is inferred and `TClass` is `unknown`, which counts as one class too.
 */
type IsSingle<TClass, TSingle> = TClass[] extends TSingle[] ? true : unknown extends TClass ? true : false;

/**
 * Maps each class of a union to the `ModelConstructor` of its own schema. A member that is not a model class maps to
 * `TOtherwise`, which it does not fit, so the call is refused.
 */
type ClassOfEach<TClass, TOtherwise> =
  TClass extends ModelConstructor<infer TSchema, infer TReading> ? ModelConstructor<TSchema, TReading> : TOtherwise;

/** A class from `compileModel`, a subclass of one, or a union of such classes. */
export type GivenClass<TClass, TSingle, TSchema extends Schema | null, TReading extends ModelReading> = Inferring<
  TSingle,
  TClass
> &
  (IsSingle<TClass, TSingle> extends true
    ? ModelConstructor<TSchema, TReading>
    : ClassOfEach<TClass, ModelConstructor<TSchema, TReading>>);

/** The schema of the given class, or a union of their schemas. */
export type GivenSchema<TClass, TSingle, TSchema extends Schema | null> =
  IsSingle<TClass, TSingle> extends true ? TSchema : SchemaOfEach<TClass>;

type SchemaOfEach<TClass> = TClass extends { readonly schema: infer TSchema extends Schema | null } ? TSchema : never;

/**
 * The model, or the projection, that the given class returns for a record. For a union of classes it is a union of
 * those.
 */
export type GivenModel<
  TClass,
  TSingle,
  TSchema extends Schema | null,
  TReading extends ModelReading,
  TPaths = undefined,
> =
  IsSingle<TClass, TSingle> extends true
    ? FoundModel<TSchema, TReading, TClass, unknown, TPaths>
    : ModelOfEach<TClass, TPaths>;

type ModelOfEach<TClass, TPaths> =
  TClass extends ModelConstructor<infer TSchema, infer TReading>
    ? FoundModel<TSchema, TReading, TClass, unknown, TPaths>
    : never;

/** A filter for the given class. For a union of classes, the filter must be valid for every class. */
export type GivenFilter<TClass, TSingle, TSchema extends Schema | null, TFilter> = Inferring<
  TFilter,
  EitherBranch<
    IsSingle<TClass, TSingle> extends true
      ? [CheckedFilter<TSchema, TFilter>]
      : [FilterOfAll<SchemaOfEach<TClass>, TFilter>]
  >
>;

/** The intersection of the filter types of all the schemas in a union. */
type FilterOfAll<TSchemas extends Schema | null, TFilter> = (
  TSchemas extends unknown ? (filter: CheckedFilter<TSchemas, TFilter>) => void : never
) extends (filter: infer TAll) => void
  ? TAll
  : never;
