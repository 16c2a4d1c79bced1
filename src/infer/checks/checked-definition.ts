import type { ScalarTypeName, ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type {
  DefinitionMistakes,
  NameMistakes,
  NotADefinition,
  OptionMistakes,
  OptionName,
  TopLevelReservedName,
  OwnOptionName,
} from './definition-mistakes.js';
import type { AnyScalar, ChildName } from '../definition-parts.js';
import type { EnumScalar } from '../infer-schema-type.js';
import type { Mistaken, MistakeOr } from './mistake.js';
import type { OneOf } from '../workarounds/parameters.js';
import type { CheckPath, OneLess, NonZeroDigit, PositionsLeft, Digit } from './path-mistakes.js';

// Checks a definition at compile time, in two stages. A quick check passes most valid definitions. If it fails, the
// `Mark…` types use the full check (definition-mistakes.ts) to put an error sentence where each mistake is. "Sound"
// means free of mistakes. `TPositionsLeft` is how many positions a `path` may have at that depth.
//
// Testing a field against a type with no type parameters costs the compiler almost nothing, so the quick check puts as
// many rules as it can into such types. Assignability can't see an unknown option, so the keys of all the scalars are
// also gathered into one union, which is tested once against `OptionName`.

/** The strings from `'1'` to `'199'`. */
type CommonAttributeText = NonZeroDigit | `${NonZeroDigit}${Digit}` | `1${Digit}${Digit}`;
type Ten = [0?, 0?, 0?, 0?, 0?, 0?, 0?, 0?, 0?, 0?];
type Fifty = [...Ten, ...Ten, ...Ten, ...Ten, ...Ten];
/**
 * The usual paths, which need no parsing: an attribute number as a string, or as a number from 1 to 201. The numbers
 * are the possible lengths of a tuple with optional items, which is a cheap way to list them.
 */
type CommonAttributePath = CommonAttributeText | [0, ...Fifty, ...Fifty, ...Fifty, ...Fifty]['length'];

/** A path that is one whole number above zero, such as `'250'`. */
type OnePosition = `${bigint}` & `${NonZeroDigit}${string}`;

/** Rules out `encrypted: true` and `rule`, which only the full check can judge. */
interface PlainOptions {
  readonly encrypted?: false;
  readonly rule?: never;
}

/** A valid definition of the scalar type `TName`, with no option that belongs to another scalar type. */
type SoundScalar<TName> = TName extends ScalarTypeName
  ? ScalarTypes[TName]['definition'] &
      PlainOptions & { readonly [TOption in Exclude<OwnOptionName, keyof ScalarTypes[TName]['expects']>]?: never }
  : never;

type EnumTypeName = EnumScalar['type'];

/**
 * A scalar whose known options are all valid, leaving its path aside. A scalar with both `enum` and `default` is left
 * out, because its default may not be in the enum.
 */
type PlainScalar =
  | SoundScalar<Exclude<ScalarTypeName, EnumTypeName>>
  | (SoundScalar<EnumTypeName> & ({ readonly enum?: never } | { readonly default?: never }));

/** A scalar with both `enum` and `default`. Its known options are valid if the default is in the enum. */
type DefaultedEnum = SoundScalar<EnumTypeName> & { readonly enum: readonly unknown[]; readonly default: unknown };

type CommonScalar = PlainScalar & { readonly path: CommonAttributePath };

/**
 * An object of fields in which no name is reserved or has a dot. Only the type of an object literal can fit these index
 * signatures, so a definition typed by an interface goes through `QuickCheckFields` instead.
 */
interface SoundFields {
  readonly __proto__?: never;
  readonly '~mvschema'?: never;
  readonly [dotted: `${string}.${string}`]: never;
  readonly [name: string]: object | undefined;
}

interface SoundTopLevel extends SoundFields, Readonly<Partial<Record<TopLevelReservedName, never>>> {}

/** An association: an array of one object of fields. */
interface SoundRows {
  readonly 0: SoundFields;
  readonly length: 1;
}

// Each `QuickCheck…` type gives the names of the options that the scalars use. If there may be a mistake, it adds
// something that is not an `OptionName`, such as `false`.

/**
 * Checks a top-level field. It tests first for the common shapes: a scalar, an object of scalars, and rows of scalars.
 */
type QuickCheckField<TDefinition, THasCipher> = TDefinition extends CommonScalar
  ? keyof TDefinition
  : TDefinition extends PlainScalar
    ? keyof TDefinition | QuickCheckPath<TDefinition['path'], 3>
    : TDefinition extends SoundFields
      ? QuickCheck<TDefinition[keyof TDefinition], 3, THasCipher>
      : TDefinition extends SoundRows
        ? QuickCheck<TDefinition[0][keyof TDefinition[0]], 2, THasCipher>
        : QuickCheck<TDefinition, 3, THasCipher>;

type QuickCheckTopLevel<TFields, THasCipher, TField = TFields[keyof TFields]> = TFields extends SoundTopLevel
  ? QuickCheckField<TField, THasCipher>
  : QuickCheckFields<TFields, 3, THasCipher, '__proto__' | TopLevelReservedName>;

type QuickCheckPath<
  TPath extends string | number,
  TPositionsLeft extends PositionsLeft,
> = `${TPath}` extends OnePosition ? never : CheckPath<TPath, TPositionsLeft>;

type QuickCheck<TDefinition, TPositionsLeft extends PositionsLeft, THasCipher> = TDefinition extends CommonScalar
  ? keyof TDefinition
  : TDefinition extends PlainScalar
    ? keyof TDefinition | QuickCheckPath<TDefinition['path'], TPositionsLeft>
    : TDefinition extends readonly [infer TItem]
      ? TPositionsLeft extends 1
        ? false
        : QuickCheck<TItem, OneLess<TPositionsLeft>, THasCipher>
      : TDefinition extends NotObjectOfFields
        ? QuickCheckOther<TDefinition, TPositionsLeft, THasCipher>
        : QuickCheckFields<TDefinition, TPositionsLeft, THasCipher, '__proto__'>;

/**
 * Checks a field that is not a `PlainScalar`, an array of one item or an object of fields. An enum that contains its
 * default needs only its path checked. Anything else gets the full check.
 */
type QuickCheckOther<TDefinition, TPositionsLeft extends PositionsLeft, THasCipher> = TDefinition extends DefaultedEnum
  ? TDefinition['default'] extends TDefinition['enum'][number]
    ? keyof TDefinition | QuickCheckPath<TDefinition['path'], TPositionsLeft>
    : DefinitionMistakes<TDefinition, 'field', TPositionsLeft, THasCipher>
  : DefinitionMistakes<TDefinition, 'field', TPositionsLeft, THasCipher>;

type NotObjectOfFields = AnyScalar | SchemaSource | readonly unknown[] | NotADefinition | undefined;

type QuickCheckFields<
  TFields,
  TPositionsLeft extends PositionsLeft,
  THasCipher,
  TReserved,
> = string extends keyof TFields
  ? never
  : [keyof TFields & (TReserved | `${string}.${string}`)] extends [never]
    ? QuickCheck<TFields[keyof TFields], TPositionsLeft, THasCipher>
    : false;

/** The fields of a definition, with a `Mistake` in the place of each wrong name, field or option. */
type MarkFields<TFields, TName extends string, TPositionsLeft extends PositionsLeft, THasCipher> = {
  [TKey in keyof TFields]: MistakeOr<
    NameMistakes<TKey, TName>,
    MarkField<TFields[TKey], ChildName<TName, TKey>, TPositionsLeft, THasCipher>
  >;
};

type MarkField<TDefinition, TName extends string, TPositionsLeft extends PositionsLeft, THasCipher> = [
  TPositionsLeft extends 0 ? false : QuickCheck<TDefinition, TPositionsLeft, THasCipher>,
] extends [OptionName]
  ? TDefinition
  : [TDefinition] extends [readonly [infer TItem]]
    ? readonly [MarkField<TItem, TName, OneLess<TPositionsLeft>, THasCipher>]
    : [Extract<TDefinition, NotObjectOfFields>] extends [never]
      ? MarkFields<TDefinition, TName, TPositionsLeft, THasCipher>
      : TDefinition extends AnyScalar
        ? MarkOptions<
            TDefinition extends { readonly path: unknown } ? TDefinition : TDefinition & { path: null },
            TName,
            TPositionsLeft,
            THasCipher
          >
        : MistakeOr<DefinitionMistakes<TDefinition, TName, TPositionsLeft, THasCipher>, TDefinition>;

/**
 * A scalar's definition with a `Mistake` in the place of each wrong option. Replacing the whole scalar would stop the
 * editor's completions inside a half-typed definition such as `{ type: 'number', db }`.
 */
type MarkOptions<
  TDefinition extends AnyScalar,
  TName extends string,
  TPositionsLeft extends PositionsLeft,
  THasCipher,
> = {
  [TOption in keyof TDefinition]: MistakeOr<
    OptionMistakes<TDefinition, TOption, TName, TPositionsLeft, THasCipher>,
    TDefinition[TOption],
    OfferedValues<TDefinition, TOption>
  >;
} & {};

/** The values that the editor offers for an option that has a mistake: for `default`, the members of the enum. */
export type OfferedValues<TDefinition, TOption> = TOption extends 'default' ? EnumOf<TDefinition> : never;

type EnumOf<TDefinition> = TDefinition extends { readonly enum: readonly (infer TMember)[] }
  ? string extends TMember
    ? never
    : number extends TMember
      ? never
      : TMember
  : never;

/** One error sentence of the definition, to show at the start of the compiler's error. */
type FirstMistake<TFields, THasCipher> = OneOf<
  {
    [TKey in keyof TFields]-?:
      | NameMistakes<TKey, ''>
      | ([QuickCheckField<TFields[TKey], THasCipher>] extends [OptionName]
          ? never
          : DefinitionMistakes<TFields[TKey], ChildName<'', TKey>, 3, THasCipher>);
  }[keyof TFields]
>;

/**
 * The part of {@link CheckedDefinition} that does the checking. It is exported so that users' declaration files can
 * name it. A wrapper such as `(definition: CheckedDefinition<T>) => new Schema({ ...definition, by })` has this type in
 * its result, and writing it out in full would exhaust the compiler.
 */
export type DefinitionOrMistakes<TDefinition, THasCipher> =
  // The tuples and the `[0]` let a generic wrapper pass its `CheckedDefinition<T>` on to `new Schema`. This is
  // `EitherBranch` written out, which saves every schema an instantiation.
  ([QuickCheckTopLevel<TDefinition, THasCipher>] extends [OptionName]
    ? [TDefinition]
    : // The `infer` below hides this branch from contextual typing. Otherwise the compiler would expand `MarkFields`
      // for every field of every `new Schema({ … })`, even when the definition has no mistake.
      Mistaken<
          FirstMistake<TDefinition, THasCipher>,
          MarkFields<TDefinition, '', 3, THasCipher>
        > extends infer TMarked extends object
      ? [TMarked]
      : never)[0];

/**
 * The type of a parameter that takes a definition, as `new Schema` does. It is the definition itself if that is sound,
 * and otherwise has a sentence in the place of each mistake, which the compiler's error quotes.
 * If no cipher is ever given, pass `false` for `THasCipher`, and an encrypted field is a mistake too.
 *
 * @example
 * ```ts
 * import { Schema, type CheckedDefinition, type SchemaDefinition } from 'mvschema';
 *
 * function define<const TDefinition extends SchemaDefinition | object>(definition: CheckedDefinition<TDefinition>) {
 *   return new Schema(definition);
 * }
 * define({ age: { type: 'number', path: 1 } }).decode('41'); // => { age: 41 }
 * ```
 */
export type CheckedDefinition<TDefinition, THasCipher = boolean> =
  // This member is always `never`, and is there for `TDefinition` to be inferred from.
  (TDefinition extends unknown ? never : TDefinition) | DefinitionOrMistakes<TDefinition, THasCipher>;
