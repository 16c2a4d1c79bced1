import type { IsEqual } from 'type-fest';

// The compiler stops comparing, and says yes, once both sides have been through the same generic type
// a few times, as nested arrays and inferred records are. So each level is also compared on its own.

type Objects<TValue> = Exclude<Extract<TValue, object>, (...parameters: never) => unknown>;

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

type Verdicts<TPair> = TPair extends [infer TLeft, infer TRight] ? IsEqual<TLeft, TRight> : never;

/** The count of levels ends the walk of a type that contains itself. */
type AreEqual<TPairs, TLevels extends unknown[] = []> = [TPairs] extends [never]
  ? true
  : false extends Verdicts<TPairs>
    ? false
    : TLevels['length'] extends 100
      ? true
      : AreEqual<Children<TPairs>, [...TLevels, 0]>;

/**
 * `true` if two types are identical, and otherwise an object type that shows both. It tells apart
 * `any`, `unknown`, `never`, optional and `readonly`, at any depth.
 *
 * @example
 * ```ts
 * import { Schema, type InferDocumentObject } from 'mvschema';
 * import type { Assert } from 'mvschema/testing';
 *
 * const schema = new Schema({ name: { type: 'string', path: 1 } });
 * true satisfies Assert<InferDocumentObject<typeof schema>, { name: string | null }>;
 * ```
 */
export type Assert<TActual, TExpected> =
  AreEqual<[TActual, TExpected]> extends true
    ? true
    : { error: 'The types are not identical.'; expected: TExpected; actual: TActual };
