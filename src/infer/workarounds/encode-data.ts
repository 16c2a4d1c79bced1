import type { GivenMvRecord } from '../../base/record/mv-record.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { DocumentData } from '../derived/document-data.js';
import type { DocumentPatch } from '../derived/document-patch.js';
import type { InferDocumentObject } from '../infer-document-object.js';
import type { InferUnvalidatedObject } from '../infer-unvalidated-object.js';
import type { FieldsOf } from '../definition-parts.js';
import type { Mistake, Mistaken } from '../checks/mistake.js';
import type { AnyData } from './any-data.js';
import type { Frozen, WhileGeneric, EitherBranch, OneOf, SureKeys } from './parameters.js';

/** What can be given for a new record. */
export type GivenData<TSchema extends SchemaSource | null> =
  | (TSchema extends SchemaSource ? Frozen<DocumentData<TSchema>> : { _raw?: GivenMvRecord | undefined })
  | WhileGeneric<DocumentData<TSchema> | InferDocumentObject<TSchema>>;

/** What can be given as changes to a stored record. */
export type GivenPatch<TSchema extends SchemaSource | null> =
  | (TSchema extends SchemaSource ? Frozen<DocumentPatch<TSchema>> : { _raw?: GivenMvRecord | undefined })
  // This is `WhileGeneric`, spelt out so that the other two types are not worked out for a schema that is known.
  | EitherBranch<
      [DocumentPatch<TSchema>] extends [unknown]
        ? [never]
        : [DocumentPatch<TSchema> | DocumentData<TSchema> | InferDocumentObject<TSchema>]
    >;

/**
 * What can be written over a base: a patch, or a whole record as `safeDecode` gave it. The second is offered only
 * if `TData` has every field, because the error for a union of the two blames a patch for what it leaves out.
 */
export type Changes<TSchema extends SchemaSource, TData> =
  | GivenPatch<TSchema>
  // Two schemas are compared with `any` for `TData`, and must not differ here.
  | (0 extends 1 & TData ? TData & GivenPatch<TSchema> : never)
  | EitherBranch<
      TData extends Record<keyof InferUnvalidatedObject<TSchema>, unknown>
        ? [Frozen<InferUnvalidatedObject<TSchema>>]
        : [never]
    >
  | WhileGeneric<InferUnvalidatedObject<TSchema>>;

type HasBase<TOptions> = unknown extends TOptions
  ? true
  : [TOptions] extends [{ readonly base: string | object }]
    ? true
    : false;

/** Includes `true` if a part of `TGiven` can never be valid, as `'X'` for an enum can't. A `string` may be. */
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

/** The required fields that a new record lacks. The compiler would name them only in the last line of its error. */
type Lacking<TData, TValid> = TData extends object
  ? string extends keyof TData
    ? never
    : Exclude<SureKeys<TValid>, keyof TData>
  : never;

type NewData<
  TSchema extends SchemaSource,
  TData,
  TLacking = 0 extends 1 & TData ? never : Lacking<TData, DocumentData<TSchema>>,
> = [TLacking] extends [never]
  ? [GivenData<TSchema>]
  : // Without `infer`, a generic wrapper of `encode` has a type that is "too complex to represent".
    Mistaken<
        `Field '${OneOf<TLacking> & (string | number)}' is required. Give it, or give the stored record as base.`,
        GivenData<TSchema>
      > extends infer TMistaken extends GivenData<TSchema>
    ? [TMistaken]
    : never;

/** Whether a write over a base has a literal that it would surely refuse. With `changesOnly`, the stored record may hold it too. */
type HasBadLiteral<TSchema extends SchemaSource, TData, TOptions> = 0 extends 1 & TData
  ? false
  : TOptions extends { readonly changesOnly: infer TFlag }
    ? true extends TFlag
      ? false
      : IsNeverValid<TData, DocumentPatch<TSchema>>
    : IsNeverValid<TData, DocumentPatch<TSchema>>;

/**
 * The keys of `TData`, if none of them is a field. The compiler refuses such data by itself, but not for a union of schemas,
 * where a field of any member will do: `(isOrder ? order : person).encode({ age: 1 }, { base })`.
 */
type OnlyForeignKeys<TSchema extends SchemaSource, TData> = string extends keyof TData | keyof FieldsOf<TSchema>
  ? never
  : [keyof TData & keyof FieldsOf<TSchema>] extends [never]
    ? [keyof FieldsOf<TSchema>] extends [never]
      ? never
      : keyof TData
    : never;

type DataForOptions<TSchema extends SchemaSource, TData, TOptions> = [OnlyForeignKeys<TSchema, TData>] extends [never]
  ? DataWithOrWithoutBase<TSchema, TData, TOptions>
  : [
      GivenPatch<TSchema> &
        Mistake<`Field '${OneOf<keyof TData> & (string | number)}' is not in this schema, so nothing would be written.`>,
    ];

type DataWithOrWithoutBase<TSchema extends SchemaSource, TData, TOptions> =
  HasBase<TOptions> extends false
    ? NewData<TSchema, TData>
    : true extends HasBadLiteral<TSchema, TData, TOptions>
      ? [GivenPatch<TSchema>]
      : [Changes<TSchema, TData>];

/**
 * The compiler looks at `data` before it has inferred `TOptions`. It would then work out every field of every branch of
 * `DataForOptions`, which costs ten times the rest of a call. Until then `TIsKnown` is `unknown`, so it sees `AnyData` instead.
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
 * In the same way, a schema that is a caller's type parameter gets the branches and not `AnyData`. Otherwise
 * `<TSchema extends Schema>(schema: TSchema, data: DocumentData<TSchema>) => schema.encode(data)` would not compile.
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
  // Unlike `Inferring`, this lets a `const` type parameter keep its literals.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it drops out of the intersection
  ([TData] extends [unknown] ? {} : TData) & EitherBranch<OnceSchemaIsKnown<TSchema, TData, TOptions>>;
