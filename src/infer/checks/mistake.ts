/** Stands where something is wrong, so that the compiler's error quotes the sentence. No value has this type. */
export interface Mistake<TSentence> {
  readonly '~mistake': TSentence;
}

/** A type that an argument fails. Where the compiler can't blame one property, it shows this name, and so the sentence. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it is only there to be read
export type Mistaken<TSentence, TExpected> = { [TKey in keyof TExpected]: TExpected[TKey] };

/** `TSound` if there is no sentence, and otherwise its mistake. `TOffered` is what the editor completes in the place of a mistake. */
export type MistakeOr<TSentence, TSound, TOffered = never> = [TSentence] extends [never]
  ? TSound
  : Mistake<TSentence> | TOffered;
