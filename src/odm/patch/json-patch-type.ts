import type { InferUnvalidatedObject, DocumentData, SchemaSource } from 'mvschema';
import type { Frozen } from '../../infer/workarounds/parameters.js';

type Replaced<TText, TFrom extends string, TTo extends string> = TText extends `${infer TBefore}${TFrom}${infer TAfter}`
  ? `${TBefore}${TTo}${Replaced<TAfter, TFrom, TTo>}`
  : TText & string;

type Escaped<TKey> = Replaced<Replaced<`${TKey & (string | number)}`, '~', '~0'>, '/', '~1'>;

/** An object that is not a row has to be given whole. */
type Whole<TInput> = TInput extends readonly unknown[]
  ? Given<TInput>
  : TInput extends object
    ? { [TKey in keyof TInput]-?: Whole<Exclude<TInput[TKey], undefined>> }
    : TInput;

/** What `add` and `replace` take. A row that has an id may leave out any of its columns. */
type Given<TValue> = TValue extends readonly (infer TItem)[]
  ? Given<TItem>[]
  : '_row' extends keyof TValue
    ? TValue | (SomeColumns<TValue> & { _row: string | null })
    : TValue;

type SomeColumns<TValue> = TValue extends readonly unknown[]
  ? Given<TValue>
  : { [TKey in keyof TValue]?: SomeColumns<TValue[TKey]> };

interface Target<TPath, TValue, TRead> {
  path: TPath;
  value: TValue;
  read: TRead;
}

/** Every path below `TPath`, from what may be written there and what may be read. */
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

/** The paths at which there is something already, which `-` is not. */
type Existing<TTarget> =
  TTarget extends Target<infer TPath, unknown, infer TRead> ? ([TRead] extends [never] ? never : TPath) : never;

type WithValue<TTarget> =
  TTarget extends Target<infer TPath, infer TValue, infer TRead>
    ? [TRead] extends [never]
      ? { readonly op: 'add'; readonly path: TPath; readonly value: Frozen<TValue> }
      : | { readonly op: 'add' | 'replace'; readonly path: TPath; readonly value: Frozen<TValue> }
        | { readonly op: 'test'; readonly path: TPath; readonly value: Frozen<TRead> }
    : never;

type Operations<TTarget extends Target<string, unknown, unknown>> =
  | WithValue<TTarget>
  | { readonly op: 'remove'; readonly path: Existing<TTarget> }
  | { readonly op: 'move' | 'copy'; readonly from: Existing<TTarget>; readonly path: TTarget['path'] };

/**
 * The JSON Patch (RFC 6902) of a schema. A path that it lacks, or a value of the wrong type for its path, does not compile.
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
