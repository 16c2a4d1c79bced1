// Lets a function take a union of model classes, as in `for (const Model of [Order, Book]) await count(Model)`.
//
// From such an argument the compiler infers `TSchema` from the first class alone. So each function has one more type
// parameter, `TSingle`, which must be a class of that schema. For one class it is inferred as that class. A union does not
// meet the constraint, so `TSingle` falls back to the constraint, and then differs from `TClass`.

import type { EitherBranch, Inferring } from '../../infer/workarounds/parameters.js';
import type { Schema } from '../../runtime/schema/schema.js';
import type { CheckedFilter } from '../query/checked-filter.js';
import type { FoundModel, ModelConstructor } from './model-constructor.js';
import type { ModelReading } from './model.js';

/**
 * Whether the argument is one class. In arrays, the two can be compared even where that class is a caller's type parameter.
 * In `Parameters<typeof edit>`, nothing is inferred and `TClass` is `unknown`, which counts as one class too.
 */
type IsSingle<TClass, TSingle> = TClass[] extends TSingle[] ? true : unknown extends TClass ? true : false;

/** Each member of a union as the class of its own schema. What is no class must be a `TOtherwise`, and so fails. */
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

/** What the given class gives for a record, or a union of what each gives. */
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

/** A filter for the given class. For a union, it must be one for every member. */
export type GivenFilter<TClass, TSingle, TSchema extends Schema | null, TFilter> = Inferring<
  TFilter,
  EitherBranch<
    IsSingle<TClass, TSingle> extends true
      ? [CheckedFilter<TSchema, TFilter>]
      : [FilterOfAll<SchemaOfEach<TClass>, TFilter>]
  >
>;

type FilterOfAll<TSchemas extends Schema | null, TFilter> = (
  TSchemas extends unknown ? (filter: CheckedFilter<TSchemas, TFilter>) => void : never
) extends (filter: infer TAll) => void
  ? TAll
  : never;
