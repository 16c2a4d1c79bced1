// The types of the data that `encode` and the other writes accept. Without the option `base` (the stored record), data
// is a whole new record. With `base`, it is a patch. Overloads would give long errors, so `EncodeData`, at the end of
// this file, is one type that chooses between the two.
//
// Two idioms recur. `0 extends 1 & T` tests whether `T` is `any`. A branch written as `[T]` is unwrapped by
// `EitherBranch`, which lets generic callers compile.

import type { GivenMvRecord } from '../../base/record/mv-record.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { DocumentData } from '../derived/document-data.js';
import type { DocumentPatch } from '../derived/document-patch.js';
import type { InferDocumentObject } from '../infer-document-object.js';
import type { InferUnvalidatedObject } from '../infer-unvalidated-object.js';
import type { FieldsOf } from '../definition-parts.js';
import type { Mistake, Mistaken } from '../checks/mistake.js';
import type { AnyData } from './any-data.js';
import type { WithReadonlyArrays, WhileGeneric, EitherBranch, OneOf, SureKeys } from './parameters.js';

/** The data that a write accepts for a new record: `DocumentData`, whose arrays may also be read-only. */
export type GivenData<TSchema extends SchemaSource | null> =
  | (TSchema extends SchemaSource ? WithReadonlyArrays<DocumentData<TSchema>> : { _raw?: GivenMvRecord | undefined })
  | WhileGeneric<DocumentData<TSchema> | InferDocumentObject<TSchema>>;

/** The changes that a write accepts for a stored record: `DocumentPatch`, whose arrays may also be read-only. */
export type GivenPatch<TSchema extends SchemaSource | null> =
  | (TSchema extends SchemaSource ? WithReadonlyArrays<DocumentPatch<TSchema>> : { _raw?: GivenMvRecord | undefined })
  // This member lets `schema.encode(patch, { base })` compile where the schema is a caller's type parameter. It is
  // `WhileGeneric` written out, so that for a known schema the compiler does not compute `DocumentData` and
  // `InferDocumentObject` as well.
  | EitherBranch<
      [DocumentPatch<TSchema>] extends [unknown]
        ? [never]
        : [DocumentPatch<TSchema> | DocumentData<TSchema> | InferDocumentObject<TSchema>]
    >;

/**
 * The data that can be written over a base: a patch, or a whole record with issues, as in
 * `order.encode(order.safeDecode(base).value, { base })`. The whole record is allowed only if `TData`, the type of the
 * argument, has every field. Otherwise the error for one wrong value in a patch would complain of the fields that the
 * patch leaves out.
 */
export type Changes<TSchema extends SchemaSource, TData> =
  | GivenPatch<TSchema>
  // To check that one schema type is assignable to another, the compiler compares their methods with `any` for `TData`.
  // This member then makes the whole union `any`, so that this parameter never makes the schemas differ.
  | (0 extends 1 & TData ? TData & GivenPatch<TSchema> : never)
  | EitherBranch<
      TData extends Record<keyof InferUnvalidatedObject<TSchema>, unknown>
        ? [WithReadonlyArrays<InferUnvalidatedObject<TSchema>>]
        : [never]
    >
  | WhileGeneric<InferUnvalidatedObject<TSchema>>;

/**
 * Whether the options are sure to have a `base`. Options that were not inferred count as having one, so that
 * `Parameters<typeof order.encode>` accepts a patch.
 */
type HasBase<TOptions> = unknown extends TOptions
  ? true
  : [TOptions] extends [{ readonly base: string | object }]
    ? true
    : false;

/**
 * Includes `true` if some value inside `TGiven` can never be valid, such as `'X'` for the enum `'O' | 'S'`, or `null`
 * for a required field. A value typed `string` might be in the enum, so it does not count.
 */
type IsNeverValid<TGiven, TValid> = [TGiven] extends [null]
  ? null extends TValid
    ? false
    : true
  : TGiven extends string | number
    ? [TGiven & TValid] extends [never]
      ? true
      : false
    : TGiven extends readonly (infer TItem)[]
      ? [TItem] extends [never]
        ? false
        : IsNeverValid<TItem, Extract<TValid, readonly unknown[]>[number]>
      : TGiven extends object
        ? {
            [TKey in keyof TGiven & keyof NonNullable<TValid>]: IsNeverValid<TGiven[TKey], NonNullable<TValid>[TKey]>;
          }[keyof TGiven & keyof NonNullable<TValid>]
        : false;

/** The names of the required fields of `TValid` that `TData` lacks. */
type MissingFields<TData, TValid> = TData extends object
  ? string extends keyof TData
    ? never
    : Exclude<SureKeys<TValid>, keyof TData>
  : never;

/**
 * The type of `data` for a new record. If a required field is missing, as in `order.encode({ lines: [] })`, the first
 * line of the error says which. By itself, the compiler would name the field only in the last line.
 */
type NewData<
  TSchema extends SchemaSource,
  TData,
  TMissing = 0 extends 1 & TData ? never : MissingFields<TData, DocumentData<TSchema>>,
> = [TMissing] extends [never]
  ? [GivenData<TSchema>]
  : // Without the `infer` below, a generic wrapper such as `(data: DocumentData<TSchema>) => schema.encode(data)`
    // has a type that is "too complex to represent".
    Mistaken<
        `Field '${OneOf<TMissing> & (string | number)}' is required. Give it, or give the stored record as base.`,
        GivenData<TSchema>
      > extends infer TMistaken extends GivenData<TSchema>
    ? [TMistaken]
    : never;

/**
 * Includes `true` if `TData` has a literal that the write is sure to refuse, such as `status: 'X'` outside its enum.
 * With `changesOnly` no literal is sure to be refused, because a value that is already stored is not checked.
 */
type HasBadLiteral<TSchema extends SchemaSource, TData, TOptions> = 0 extends 1 & TData
  ? false
  : TOptions extends { readonly changesOnly: infer TFlag }
    ? true extends TFlag
      ? false
      : IsNeverValid<TData, DocumentPatch<TSchema>>
    : IsNeverValid<TData, DocumentPatch<TSchema>>;

/**
 * The keys of `TData` if none of them is a field of the schema, and otherwise `never`. For a single schema, the
 * compiler refuses such data by itself. For a union of schemas, it accepts a field of any member, so this would compile
 * and write nothing to an order: `(isOrder ? order : person).encode({ age: 1 }, { base })`.
 */
type KeysIfNoneIsField<TSchema extends SchemaSource, TData> = string extends keyof TData | keyof FieldsOf<TSchema>
  ? never
  : [keyof TData & keyof FieldsOf<TSchema>] extends [never]
    ? [keyof FieldsOf<TSchema>] extends [never]
      ? never
      : keyof TData
    : never;

/** The type of `data` once the schema and the options are known. Data that names no field gets an error in words. */
type DataForOptions<TSchema extends SchemaSource, TData, TOptions> = [KeysIfNoneIsField<TSchema, TData>] extends [never]
  ? DataWithOrWithoutBase<TSchema, TData, TOptions>
  : [
      GivenPatch<TSchema> &
        Mistake<`Field '${OneOf<keyof TData> & (string | number)}' is not in this schema, so nothing would be written.`>,
    ];

/**
 * A new record if there is no `base`, and otherwise `Changes`. Data with a bad literal must be a plain patch, since
 * `Changes` would let it through as a record with issues.
 */
type DataWithOrWithoutBase<TSchema extends SchemaSource, TData, TOptions> =
  HasBase<TOptions> extends false
    ? NewData<TSchema, TData>
    : true extends HasBadLiteral<TSchema, TData, TOptions>
      ? [GivenPatch<TSchema>]
      : [Changes<TSchema, TData>];

/**
 * `DataForOptions`, put off until `TOptions` is inferred. In `order.encode({ status: 'S' }, { base })`, the compiler
 * looks at the first argument before it has inferred `TOptions` from the second. It would then compute every field of
 * every branch of `DataForOptions`, which costs ten times the rest of the call. While `TOptions` is not inferred,
 * `TIsKnown` is `unknown` and not `true`, so the compiler sees the cheap `AnyData` instead.
 */
type OnceOptionsAreKnown<TSchema extends SchemaSource, TData, TOptions> = [TOptions, true] extends [
  unknown,
  infer TIsKnown,
]
  ? TIsKnown extends true
    ? DataForOptions<TSchema, TData, TOptions>
    : [AnyData<TSchema>]
  : never;

/**
 * Skips `OnceOptionsAreKnown` while the schema is a caller's type parameter, in which case `TIsKnown` is `unknown` and
 * not `true`. The compiler can't prove that generic data fits `AnyData`, so without the skip this would not compile:
 * `<TSchema extends Schema>(schema: TSchema, data: DocumentData<TSchema>) => schema.encode(data)`.
 */
type OnceSchemaIsKnown<TSchema extends SchemaSource, TData, TOptions> = [DocumentPatch<TSchema>, true] extends [
  unknown,
  infer TIsKnown,
]
  ? TIsKnown extends true
    ? OnceOptionsAreKnown<TSchema, TData, TOptions>
    : DataWithOrWithoutBase<TSchema, TData, TOptions>
  : never;

/** The first parameter of `encode`, which depends on whether its options have a `base`. */
export type EncodeData<TSchema extends SchemaSource, TData, TOptions> =
  // The first half is only there for `TData` to be inferred from the argument. It has `{}` where `Inferring` has
  // `unknown`, so that `order.encode({ status: 'S' }, { base })` infers `'S'` and not `string`.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it drops out of the intersection
  ([TData] extends [unknown] ? {} : TData) & EitherBranch<OnceSchemaIsKnown<TSchema, TData, TOptions>>;
