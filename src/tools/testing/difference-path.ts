import type { IsEqual } from 'type-fest';
import type { ChildName } from '../../infer/definition-parts.js';
import type { OneOf } from '../../infer/workarounds/parameters.js';
import type { AreEqual, ObjectMembers } from './are-equal.js';

/**
 * The object type inside any arrays: `{ a: 1 }[][]` gives `{ a: 1 }`, and `string[]` gives `never`. Arrays are skipped
 * because a dotted path has no indexes.
 */
type InnerObject<TValue> = unknown extends TValue
  ? never
  : ObjectMembers<TValue> extends infer TObject
    ? TObject extends readonly (infer TItem)[]
      ? InnerObject<TItem>
      : TObject
    : never;

/** The property `TKey` without its type, so that only `readonly` and `?` are compared. */
type Modifiers<TObject, TKey> = { [TName in keyof TObject as Extract<TName, TKey>]: 0 } & {};

/**
 * A `[where, key]` pair for each property that differs. `where` is `'inside'` if both sides hold objects, so that the
 * difference may be deeper, and `'here'` if the difference is in the property itself.
 */
type Differences<TLeft, TRight, TKey = keyof TLeft | keyof TRight> = TKey extends keyof TLeft & keyof TRight
  ? IsEqual<Modifiers<TLeft, TKey>, Modifiers<TRight, TKey>> extends false
    ? ['here', TKey]
    : AreEqual<[TLeft[TKey], TRight[TKey]]> extends true
      ? never
      : [
          [InnerObject<TLeft[TKey]>] extends [never]
            ? 'here'
            : [InnerObject<TRight[TKey]>] extends [never]
              ? 'here'
              : 'inside',
          TKey,
        ]
  : ['here', TKey];

type KeysAt<TDifferences, TWhere> = TDifferences extends [TWhere, infer TKey extends string | number] ? TKey : never;

/** The dotted path of one difference between two types, or `''` if it is in none of their properties. */
export type DifferencePath<TLeft, TRight, TPath extends string = '', TLevels extends unknown[] = []> = [
  InnerObject<TLeft>,
  InnerObject<TRight>,
] extends [infer TLeftObject, infer TRightObject]
  ? [TLeftObject] extends [never]
    ? TPath
    : [TRightObject] extends [never]
      ? TPath
      : FollowDifference<TLeftObject, TRightObject, Differences<TLeftObject, TRightObject>, TPath, TLevels>
  : never;

/**
 * Names a property that differs at this level if there is one, and otherwise goes into a property that differs inside.
 * Preferring this level, and stopping at 40 levels, ends the walk of a recursive type.
 */
type FollowDifference<TLeft, TRight, TDifferences, TPath extends string, TLevels extends unknown[]> = [
  KeysAt<TDifferences, 'here'>,
] extends [never]
  ? [KeysAt<TDifferences, 'inside'>, TLevels['length']] extends [never, number] | [unknown, 40]
    ? TPath
    : OneOf<KeysAt<TDifferences, 'inside'>> extends infer TKey extends keyof TLeft & keyof TRight
      ? DifferencePath<TLeft[TKey], TRight[TKey], ChildName<TPath, TKey>, [...TLevels, 0]>
      : TPath
  : ChildName<TPath, OneOf<KeysAt<TDifferences, 'here'>>>;
