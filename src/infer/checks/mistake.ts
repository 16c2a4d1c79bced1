// Types that put a sentence of ours into the compiler's error message.

/**
 * The type that is expected in the place of a wrong value. No value has this type, so the compiler reports an error
 * there, and the error quotes `TSentence`.
 */
export interface Mistake<TSentence> {
  readonly '~mistake': TSentence;
}

/**
 * The same type as `TExpected`, under a name that carries a sentence. Where the compiler blames a whole argument and
 * not one property, its error starts with this name. So `order.encode({ lines: [] })` reports
 * `Mistaken<"Field 'customer' is required. …", …>`.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- TSentence is only there to be shown in errors
export type Mistaken<TSentence, TExpected> = { [TKey in keyof TExpected]: TExpected[TKey] };

/**
 * `Mistake<TSentence>`, or `TSound` if `TSentence` is `never`, which means that nothing is wrong. `TOffered` holds the
 * values that the editor offers as completions where there is a mistake.
 */
export type MistakeOr<TSentence, TSound, TOffered = never> = [TSentence] extends [never]
  ? TSound
  : Mistake<TSentence> | TOffered;
