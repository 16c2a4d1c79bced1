import type { IsEqual } from 'type-fest';
import type { IsUnion } from '../../infer/derived/narrowed-fields.js';

// Deep equality of types, for `Assert`. type-fest's `IsEqual` is not enough: once both sides have been through the same
// generic type a few times, as nested arrays and inferred records have, the compiler stops comparing and takes them as
// equal. So `AreEqual` walks down the two types and compares each level on its own.

/** The members of a union that are objects or arrays, leaving out functions. */
export type ObjectMembers<TValue> = Exclude<Extract<TValue, object>, (...parameters: never) => unknown>;

/**
 * From a `[left, right]` pair of types, gives such a pair for their array items, or for each property that both have.
 */
type ChildPairs<TPair> = TPair extends [infer TLeft, infer TRight]
  ? 0 extends 1 & TLeft
    ? never
    : MemberPairs<ObjectMembers<TLeft>, ObjectMembers<TRight>>
  : never;

type MemberPairs<TLeft, TRight> = [TLeft] extends [never]
  ? never
  : [TLeft, TRight] extends [readonly (infer TLeftItem)[], readonly (infer TRightItem)[]]
    ? [TLeftItem, TRightItem]
    : PropertyPairs<TLeft, TRight, keyof TLeft & keyof TRight>;

type PropertyPairs<TLeft, TRight, TKey> = TKey extends keyof TLeft & keyof TRight ? [TLeft[TKey], TRight[TKey]] : never;

/**
 * An array or a plain object with the types of its members replaced by constants, so that only its keys and their
 * modifiers are compared. A property becomes `1` if its declared type has `undefined`, and otherwise `0`. Other types,
 * such as tuples and intersections, stay as they are.
 */
type ShapeOnly<TObject> = TObject extends readonly (infer TItem)[]
  ? readonly TItem[] extends Readonly<TObject>
    ? { [TIndex in keyof TObject]: 0 }
    : TObject
  : [string extends keyof TObject ? false : IsEqual<TObject, { [TKey in keyof TObject]: TObject[TKey] }>] extends [true]
    ? { [TKey in keyof TObject]: undefined extends Required<TObject>[TKey] ? 1 : 0 }
    : TObject;

/**
 * The top level of a type: its primitives, and the shape of its object. This leaves each property to be compared on its
 * own at the next level. That matters for a TypeScript `enum` and the union of its members, which `IsEqual` takes as
 * equal on their own, but not as properties of objects.
 */
type TopLevelOf<TValue> = unknown extends TValue
  ? TValue
  : true extends IsUnion<ObjectMembers<TValue>>
    ? TValue
    : Exclude<TValue, ObjectMembers<TValue>> | ShapeOnly<ObjectMembers<TValue>>;

/** For each pair, `true` if the two types are identical or have identical top levels, and otherwise `false`. */
type PairResults<TPair> = TPair extends [infer TLeft, infer TRight]
  ? IsEqual<TLeft, TRight> extends true
    ? true
    : IsEqual<TopLevelOf<TLeft>, TopLevelOf<TRight>>
  : never;

/**
 * Whether the two types of every `[left, right]` pair are identical at every depth. `TLevels` counts the depth, and the
 * walk stops at 100 levels so that it ends for a recursive type.
 */
export type AreEqual<TPairs, TLevels extends unknown[] = []> = [TPairs] extends [never]
  ? true
  : false extends PairResults<TPairs>
    ? false
    : TLevels['length'] extends 100
      ? true
      : AreEqual<ChildPairs<TPairs>, [...TLevels, 0]>;
