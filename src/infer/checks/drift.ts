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

type AreMutuallyAssignable<TFirst, TSecond> = [TFirst, TSecond] extends [TSecond, TFirst] ? true : false;

/**
 * Whether the run-time method accepts all the arguments that the public signature allows, has as many parameters, and
 * has a result with the same `Outline`. For a property that is not a method, only the outlines are compared.
 */
type MethodMatches<TPublic, TRuntime> = [TPublic, TRuntime] extends [
  (...parameters: infer TPublicParameters) => infer TPublicResult,
  (...parameters: infer TRuntimeParameters) => infer TRuntimeResult,
]
  ? TPublicParameters extends TRuntimeParameters
    ? AreMutuallyAssignable<
        [Required<TPublicParameters>['length'], Outline<TPublicResult>],
        [Required<TRuntimeParameters>['length'], Outline<TRuntimeResult>]
      >
    : false
  : AreMutuallyAssignable<Outline<TPublic>, Outline<TRuntime>>;

type MemberName<TType> = Exclude<keyof TType, symbol | 'prototype'>;

/** The names of the members that only one of the two types has, or that differ between them. */
export type DriftedMembers<TPublic, TRuntime> = {
  [TName in MemberName<TPublic> | MemberName<TRuntime>]: TName extends keyof TPublic & keyof TRuntime
    ? MethodMatches<TPublic[TName], TRuntime[TName]> extends true
      ? never
      : TName
    : TName;
}[MemberName<TPublic> | MemberName<TRuntime>];

/**
 * A compile-time assertion that `TNames` is `never`, as in `Class satisfies NoneOf<DriftedMembers<Public, Runtime>>`.
 * If there are names, the compiler's error lists them. Otherwise this is `unknown`, which any value satisfies.
 */
export type NoneOf<TNames extends never> = [TNames] extends [never] ? unknown : never;
