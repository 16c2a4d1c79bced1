import type { IsEqual } from 'type-fest';
import type { IsUnion } from '../../infer/derived/narrowed-fields.js';

// The compiler stops comparing, and says yes, once both sides have been through the same generic type
// a few times, as nested arrays and inferred records are. So each level is also compared on its own.

export type Objects<TValue> = Exclude<Extract<TValue, object>, (...parameters: never) => unknown>;

/** From a pair of types, the pairs of their items and properties. */
type Children<TPair> = TPair extends [infer TLeft, infer TRight]
  ? 0 extends 1 & TLeft
    ? never
    : Members<Objects<TLeft>, Objects<TRight>>
  : never;

type Members<TLeft, TRight> = [TLeft] extends [never]
  ? never
  : [TLeft, TRight] extends [readonly (infer TLeftItem)[], readonly (infer TRightItem)[]]
    ? [TLeftItem, TRightItem]
    : Properties<TLeft, TRight, keyof TLeft & keyof TRight>;

type Properties<TLeft, TRight, TKey> = TKey extends keyof TLeft & keyof TRight ? [TLeft[TKey], TRight[TKey]] : never;

/** An array or a flat object without the types of its members. Anything else stays as it is. */
type Blank<TObject> = TObject extends readonly (infer TItem)[]
  ? readonly TItem[] extends Readonly<TObject>
    ? { [TIndex in keyof TObject]: 0 }
    : TObject
  : [string extends keyof TObject ? false : IsEqual<TObject, { [TKey in keyof TObject]: TObject[TKey] }>] extends [true]
    ? { [TKey in keyof TObject]: undefined extends Required<TObject>[TKey] ? 1 : 0 }
    : TObject;

/** One level of a type. Inside an object, the compiler tells an enum from the union of its members; on their own it does not. */
type Outline<TValue> = unknown extends TValue
  ? TValue
  : true extends IsUnion<Objects<TValue>>
    ? TValue
    : Exclude<TValue, Objects<TValue>> | Blank<Objects<TValue>>;

type Verdicts<TPair> = TPair extends [infer TLeft, infer TRight]
  ? IsEqual<TLeft, TRight> extends true
    ? true
    : IsEqual<Outline<TLeft>, Outline<TRight>>
  : never;

/** The count of levels ends the walk of a type that contains itself. */
export type AreEqual<TPairs, TLevels extends unknown[] = []> = [TPairs] extends [never]
  ? true
  : false extends Verdicts<TPairs>
    ? false
    : TLevels['length'] extends 100
      ? true
      : AreEqual<Children<TPairs>, [...TLevels, 0]>;
