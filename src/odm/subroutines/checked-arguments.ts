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

/** What is wrong with some options of a scalar. An argument is in no array, and has no cipher. */
type LayoutMistakes<TLayout, TOption, TName extends string> = TLayout extends AnyScalar
  ? OptionMistakes<TLayout, TOption & GivenKeys<TLayout>, TName, 3, false>
  : never;

type UnknownKey<
  TName extends string,
  TKey,
> = `Argument '${TName}' has the unknown option '${TKey & (string | number)}'. Give it only a name, and one of in, out and inOut.`;

/** What is wrong with some keys of an argument, as a union of sentences. */
type ArgumentMistakes<TArgument, TKey extends PropertyKey = PropertyKey> = TArgument extends unknown
  ? {
      [TGiven in keyof TArgument & TKey & GivenKeys<TArgument>]: TGiven extends Way
        ? LayoutMistakes<TArgument[TGiven], PropertyKey, NameOf<TArgument>>
        : TGiven extends 'name'
          ? never
          : UnknownKey<NameOf<TArgument>, TGiven>;
    }[keyof TArgument & TKey & GivenKeys<TArgument>]
  : never;

/** The options that a scalar does not have yet, for the editor to offer. */
type OtherOptions<TLayout> = TLayout extends KnownScalar
  ? Omit<ScalarTypes[TLayout['type']]['definition'], 'path' | keyof TLayout>
  : unknown;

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

/** The arguments, with a sentence in the place of each mistake. */
type MarkArguments<TArguments> = { [TIndex in keyof TArguments]: MarkArgument<TArguments[TIndex]> };

/**
 * The type of the arguments of `subroutine`: the list itself if it is sound, and otherwise the list with a sentence
 * in the place of each mistake. It is exported for declarations to name.
 */
export type CheckedArguments<TArguments extends readonly unknown[]> =
  // This member is always `never`, and is there for `TArguments` to be inferred from.
  | (TArguments extends unknown ? never : TArguments)
  | EitherBranch<
      [ArgumentMistakes<TArguments[number]>] extends [never]
        ? // The second member has no mistakes to mark, and is there for its completions.
          [TArguments | MarkArguments<TArguments>]
        : [MarkArguments<TArguments>]
    >;
