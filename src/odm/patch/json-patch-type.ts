import type { InferUnvalidatedObject, DocumentData, SchemaSource } from 'mvschema';
import type { WithReadonlyArrays } from '../../infer/workarounds/parameters.js';

/** `TText` with every `TFrom` replaced by `TTo`. */
type Replaced<TText, TFrom extends string, TTo extends string> = TText extends `${infer TBefore}${TFrom}${infer TAfter}`
  ? `${TBefore}${TTo}${Replaced<TAfter, TFrom, TTo>}`
  : TText & string;

/** A key as it is written in a JSON Pointer, with `~0` for `~` and `~1` for `/`. */
type Escaped<TKey> = Replaced<Replaced<`${TKey & (string | number)}`, '~', '~0'>, '/', '~1'>;

/**
 * The value that `add` and `replace` take for a named field. An object must have all its keys, since a key that was
 * left out would be emptied. Rows inside it may still leave keys out.
 */
type Whole<TInput> = TInput extends readonly unknown[]
  ? Given<TInput>
  : TInput extends object
    ? { [TKey in keyof TInput]-?: Whole<Exclude<TInput[TKey], undefined>> }
    : TInput;

/**
 * The value that `add` and `replace` take for an array or an item. A row that has `_row` may leave out any of its
 * columns.
 */
type Given<TValue> = TValue extends readonly (infer TItem)[]
  ? Given<TItem>[]
  : '_row' extends keyof TValue
    ? TValue | (SomeColumns<TValue> & { _row: string | null })
    : TValue;

type SomeColumns<TValue> = TValue extends readonly unknown[]
  ? Given<TValue>
  : { [TKey in keyof TValue]?: SomeColumns<TValue[TKey]> };

/**
 * One path of a schema, with the type that can be written there and the type that is read there. `TRead` is `never` for
 * a path that ends in `-`, the end of an array.
 */
interface Target<TPath, TValue, TRead> {
  path: TPath;
  value: TValue;
  read: TRead;
}

/**
 * The union of a {@link Target} for every path below `TPath`. `TInput` is the type that can be written at `TPath`, and
 * `TRead` the type that is read there.
 */
type Targets<TInput, TRead, TPath extends string> = TInput extends readonly (infer TItem)[]
  ? TRead extends readonly (infer TReadItem)[]
    ? | Target<`${TPath}/${number}`, Given<TItem>, TReadItem>
      | Target<`${TPath}/-`, Given<TItem>, never>
      | Targets<TItem, TReadItem, `${TPath}/${number}`>
    : never
  : TInput extends object
    ? string extends keyof TInput
      ? Target<`${TPath}/${string}`, unknown, unknown>
      : {
          [TKey in keyof TInput & keyof TRead]:
            | Target<`${TPath}/${Escaped<TKey>}`, Whole<Exclude<TInput[TKey], undefined>>, TRead[TKey]>
            | Targets<TInput[TKey], TRead[TKey], `${TPath}/${Escaped<TKey>}`>;
        }[keyof TInput & keyof TRead]
    : never;

/** The paths that can lead to an existing value: all but those that end in `-`. */
type Existing<TTarget> =
  TTarget extends Target<infer TPath, unknown, infer TRead> ? ([TRead] extends [never] ? never : TPath) : never;

/** The operations that have a `value`, for each target. A path that ends in `-` allows only `add`. */
type WithValue<TTarget> =
  TTarget extends Target<infer TPath, infer TValue, infer TRead>
    ? [TRead] extends [never]
      ? { readonly op: 'add'; readonly path: TPath; readonly value: WithReadonlyArrays<TValue> }
      : | { readonly op: 'add' | 'replace'; readonly path: TPath; readonly value: WithReadonlyArrays<TValue> }
        | { readonly op: 'test'; readonly path: TPath; readonly value: WithReadonlyArrays<TRead> }
    : never;

type Operations<TTarget extends Target<string, unknown, unknown>> =
  | WithValue<TTarget>
  | { readonly op: 'remove'; readonly path: Existing<TTarget> }
  | { readonly op: 'move' | 'copy'; readonly from: Existing<TTarget>; readonly path: TTarget['path'] };

/**
 * The type of a JSON Patch (RFC 6902) for a schema. A path that is not in the schema, or a value of the wrong type for
 * its path, does not compile.
 *
 * @example
 * ```ts
 * import { Schema } from 'mvschema';
 * import type { JsonPatch } from 'mvschema/patch';
 *
 * const order = new Schema({ lines: [{ qty: { type: 'number', path: 1 } }] });
 * const patch: JsonPatch<typeof order> = [{ op: 'replace', path: '/lines/2/qty', value: 5 }];
 * ```
 */
export type JsonPatch<TSchema extends SchemaSource> = (Targets<
  DocumentData<TSchema>,
  InferUnvalidatedObject<TSchema>,
  ''
> extends infer TTarget extends Target<string, unknown, unknown>
  ? Operations<TTarget>
  : never)[];
