import type { badDictionaryMessage } from '../../definition/mistakes.js';
import type { DictionariesOption, DictionaryTypeDefinition } from '../../definition/schema-options.js';
import type { EitherBranch } from '../workarounds/parameters.js';
import type { GivenKeys } from './given-keys.js';
import type { Mistake } from './mistake.js';

type UnknownOptions<TItem> = Exclude<GivenKeys<TItem>, keyof DictionaryTypeDefinition>;

/**
 * For each dictionary item, requires a `Mistake` at each unknown option, so that the compiler's error quotes a
 * sentence.
 */
type MarkDictionaries<TDictionaries> = {
  readonly [TName in keyof TDictionaries]: {
    readonly [TOption in UnknownOptions<TDictionaries[TName]>]: Mistake<
      ReturnType<typeof badDictionaryMessage<TName & string>>
    >;
  };
};

/**
 * Refuses a misspelt option of a dictionary item, as in
 * `new Schema(definition, { dictionaries: { a: { type: 'string', dictionary: 'A', justfy: 'left' } } })`. The compiler
 * would accept that, because it does not check an inferred `TDictionaries` for excess properties. This is a type alias,
 * since a user's declaration files can write out an alias that we don't export, but not an interface.
 */
export type CheckedDictionaries<TDictionaries> = {
  readonly dictionaries?:
    | EitherBranch<
        [UnknownOptions<TDictionaries[keyof TDictionaries]>] extends [never]
          ? // The editor asks for completions before `TDictionaries` is inferred, so they come from this branch.
            [DictionariesOption]
          : [MarkDictionaries<TDictionaries>]
      >
    | undefined;
};
