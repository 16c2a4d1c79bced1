// `Schema` and the model classes are written with loose types, and then cast to their public, inferred ones. A cast checks
// nothing, so these types compare what can be compared: the names of the members, their parameters, and the kind of result.

/** The outline of a result: whether it is a promise, an array or an object, and whether it may be `null`. */
type Outline<TResult> =
  TResult extends PromiseLike<infer TValue>
    ? { promised: Outline<TValue> }
    : TResult extends readonly (infer TItem)[]
      ? { items: Outline<TItem> }
      : TResult extends object
        ? 'object'
        : TResult;

type AreEqual<TFirst, TSecond> = [TFirst, TSecond] extends [TSecond, TFirst] ? true : false;

/** `true` if the method takes all that the signature allows, has as many parameters, and gives the same kind of result. */
type MethodMatches<TPublic, TRuntime> = [TPublic, TRuntime] extends [
  (...parameters: infer TAllowed) => infer TPromised,
  (...parameters: infer TTaken) => infer TGiven,
]
  ? TAllowed extends TTaken
    ? AreEqual<[Required<TAllowed>['length'], Outline<TPromised>], [Required<TTaken>['length'], Outline<TGiven>]>
    : false
  : AreEqual<Outline<TPublic>, Outline<TRuntime>>;

type MemberName<TType> = Exclude<keyof TType, symbol | 'prototype'>;

/** The names of the members that only one of the two types has, or that differ between them. */
export type DriftedMembers<TPublic, TRuntime> = {
  [TName in MemberName<TPublic> | MemberName<TRuntime>]: TName extends keyof TPublic & keyof TRuntime
    ? MethodMatches<TPublic[TName], TRuntime[TName]> extends true
      ? never
      : TName
    : TName;
}[MemberName<TPublic> | MemberName<TRuntime>];

/** Always `unknown`, but it compiles only if it is given no name. The compiler's error then lists the members. */
export type NoneOf<TNames extends never> = [TNames] extends [never] ? unknown : never;
