import type { badDictionary } from '../../definition/mistakes.js';
import type { DictionariesOption, DictionaryTypeDefinition } from '../../definition/schema-options.js';
import type { EitherBranch } from '../workarounds/parameters.js';
import type { GivenKeys } from './given-keys.js';
import type { Mistake } from './mistake.js';

type UnknownOptions<TItem> = Exclude<GivenKeys<TItem>, keyof DictionaryTypeDefinition>;

type MarkDictionaries<TDictionaries> = {
  readonly [TName in keyof TDictionaries]: {
    readonly [TOption in UnknownOptions<TDictionaries[TName]>]: Mistake<
      ReturnType<typeof badDictionary<TName & string>>
    >;
  };
};

/**
 * What the options of a schema must fit besides their own type. An inferred `TDictionaries` is not checked for
 * excess properties, so this puts a sentence in the place of each option that a dictionary item does not take.
 * It is a type alias so that declarations can spell it out.
 */
export type CheckedDictionaries<TDictionaries> = {
  readonly dictionaries?:
    | EitherBranch<
        [UnknownOptions<TDictionaries[keyof TDictionaries]>] extends [never] // This gives the completions, since the editor asks for them with nothing inferred.
          ? [DictionariesOption]
          : [MarkDictionaries<TDictionaries>]
      >
    | undefined;
};
