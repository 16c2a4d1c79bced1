// The compile-time check of the arguments of `subroutine`. A wrong option's type is replaced by a sentence that says
// what is wrong, so the compiler's error shows that sentence at that option.

import type { ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { OfferedValues } from '../../infer/checks/checked-definition.js';
import type { OptionMistakes } from '../../infer/checks/definition-mistakes.js';
import type { GivenKeys } from '../../infer/checks/given-keys.js';
import type { MistakeOr } from '../../infer/checks/mistake.js';
import type { AnyScalar } from '../../infer/definition-parts.js';
import type { KnownScalar } from '../../infer/infer-schema-type.js';
import type { EitherBranch } from '../../infer/workarounds/parameters.js';

type Way = 'in' | 'out' | 'inOut';

type NameOf<TArgument> = TArgument extends { readonly name: infer TName extends string } ? TName : string;

/**
 * The error sentences for the options `TOption` of a scalar argument, or `never` if they are valid. The `3` and `false`
 * say that an argument is in no array and has no cipher.
 */
type LayoutMistakes<TLayout, TOption, TName extends string> = TLayout extends AnyScalar
  ? OptionMistakes<TLayout, TOption & GivenKeys<TLayout>, TName, 3, false>
  : never;

type UnknownKey<
  TName extends string,
  TKey,
> = `Argument '${TName}' has the unknown option '${TKey & (string | number)}'. Give it only a name, and one of in, out and inOut.`;

/** The error sentences for the keys `TKey` of an argument (by default, all its keys), or `never` if they are valid. */
type ArgumentMistakes<TArgument, TKey extends PropertyKey = PropertyKey> = TArgument extends unknown
  ? {
      [TGiven in keyof TArgument & TKey & GivenKeys<TArgument>]: TGiven extends Way
        ? LayoutMistakes<TArgument[TGiven], PropertyKey, NameOf<TArgument>>
        : TGiven extends 'name'
          ? never
          : UnknownKey<NameOf<TArgument>, TGiven>;
    }[keyof TArgument & TKey & GivenKeys<TArgument>]
  : never;

/** The options that a scalar definition has not used yet, so that the editor offers them as completions. */
type OtherOptions<TLayout> = TLayout extends KnownScalar
  ? Omit<ScalarTypes[TLayout['type']]['definition'], 'path' | keyof TLayout>
  : unknown;

/** A scalar definition, with an error sentence as the type of each wrong option. */
type MarkLayout<TLayout, TName extends string> = {
  [TOption in keyof TLayout]: MistakeOr<
    LayoutMistakes<TLayout, TOption, TName>,
    TLayout[TOption],
    OfferedValues<TLayout, TOption>
  >;
} & OtherOptions<TLayout>;

type MarkArgument<TArgument> = {
  [TKey in keyof TArgument]: TKey extends Way
    ? MarkLayout<TArgument[TKey], NameOf<TArgument>>
    : MistakeOr<ArgumentMistakes<TArgument, TKey>, TArgument[TKey]>;
};

/** The list of arguments, with an error sentence as the type of each wrong option. */
type MarkArguments<TArguments> = { [TIndex in keyof TArguments]: MarkArgument<TArguments[TIndex]> };

/**
 * The type of the arguments of `subroutine`: the list itself if it is valid, and otherwise the list with an error
 * sentence in place of each mistake. It is exported so that emitted declarations can name it.
 */
export type CheckedArguments<TArguments extends readonly unknown[]> =
  // This member is always `never`. It lets the compiler infer `TArguments` from the list in
  // `subroutine(host, 'PRICE', [{ name: 'sku', in: { type: 'string' } }])`, which the member below can't do.
  | (TArguments extends unknown ? never : TArguments)
  | EitherBranch<
      [ArgumentMistakes<TArguments[number]>] extends [never]
        ? // With no mistakes, `MarkArguments` is here only so that the editor offers the options not yet used.
          [TArguments | MarkArguments<TArguments>]
        : [MarkArguments<TArguments>]
    >;
