import type { IsEqual, UnionToIntersection } from 'type-fest';
import type { ChildName } from '../../infer/definition-parts.js';
import type { AreEqual, Objects } from './are-equal.js';

/** What is inside a type's arrays. A path has no indexes. */
type Inner<TValue> = unknown extends TValue
  ? never
  : Objects<TValue> extends infer TObject
    ? TObject extends readonly (infer TItem)[]
      ? Inner<TItem>
      : TObject
    : never;

type OneOf<TUnion> =
  UnionToIntersection<TUnion extends unknown ? () => TUnion : never> extends () => infer TLast ? TLast : never;

type Modifiers<TObject, TKey> = { [TName in keyof TObject as Extract<TName, TKey>]: 0 } & {};

/** For each key that differs: `'inside'` if both sides have objects there that differ, and otherwise `'here'`. */
type Differences<TLeft, TRight, TKey = keyof TLeft | keyof TRight> = TKey extends keyof TLeft & keyof TRight
  ? IsEqual<Modifiers<TLeft, TKey>, Modifiers<TRight, TKey>> extends false
    ? ['here', TKey]
    : AreEqual<[TLeft[TKey], TRight[TKey]]> extends true
      ? never
      : [
          [Inner<TLeft[TKey]>] extends [never] ? 'here' : [Inner<TRight[TKey]>] extends [never] ? 'here' : 'inside',
          TKey,
        ]
  : ['here', TKey];

type KeysAt<TDifferences, TWhere> = TDifferences extends [TWhere, infer TKey extends string | number] ? TKey : never;

/** The dotted path of one difference between two types, or `''` if it is in none of their properties. */
export type DifferencePath<TLeft, TRight, TPath extends string = '', TLevels extends unknown[] = []> = [
  Inner<TLeft>,
  Inner<TRight>,
] extends [infer TLeftObject, infer TRightObject]
  ? [TLeftObject] extends [never]
    ? TPath
    : [TRightObject] extends [never]
      ? TPath
      : Follow<TLeftObject, TRightObject, Differences<TLeftObject, TRightObject>, TPath, TLevels>
  : never;

/** The nearest difference comes first, which ends the walk of a type that contains itself. */
type Follow<TLeft, TRight, TDifferences, TPath extends string, TLevels extends unknown[]> = [
  KeysAt<TDifferences, 'here'>,
] extends [never]
  ? [KeysAt<TDifferences, 'inside'>, TLevels['length']] extends [never, number] | [unknown, 40]
    ? TPath
    : OneOf<KeysAt<TDifferences, 'inside'>> extends infer TKey extends keyof TLeft & keyof TRight
      ? DifferencePath<TLeft[TKey], TRight[TKey], ChildName<TPath, TKey>, [...TLevels, 0]>
      : TPath
  : ChildName<TPath, OneOf<KeysAt<TDifferences, 'here'>>>;
