import type { ScalarTypeName, ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type {
  Mistakes,
  NameMistakes,
  NotFields,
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

// The quick check. Testing a field against a type with no parameters costs the compiler next to
// nothing, so as much as possible is put into such types. That leaves only unknown options, which
// assignability can't see: for those, the keys of all the scalars are gathered and tested at once.

type CommonAttribute = NonZeroDigit | `${NonZeroDigit}${Digit}` | `1${Digit}${Digit}`;
type Ten = [0?, 0?, 0?, 0?, 0?, 0?, 0?, 0?, 0?, 0?];
type Fifty = [...Ten, ...Ten, ...Ten, ...Ten, ...Ten];
/** The numbers from 1 to 201, as the lengths of a tuple, which cost nothing to list. */
type CommonPath = CommonAttribute | [0, ...Fifty, ...Fifty, ...Fifty, ...Fifty]['length'];

type OnePosition = `${bigint}` & `${NonZeroDigit}${string}`;

/** A cipher and a rule need the full check. */
interface PlainOptions {
  readonly encrypted?: false;
  readonly rule?: never;
}

type SoundScalar<TName> = TName extends ScalarTypeName
  ? ScalarTypes[TName]['definition'] &
      PlainOptions & { readonly [TOption in Exclude<OwnOptionName, keyof ScalarTypes[TName]['expects']>]?: never }
  : never;

type EnumTypeName = EnumScalar['type'];

/** A scalar whose known options are sound. A default of the right type is, unless there is an enum that may lack it. */
type PlainScalar =
  | SoundScalar<Exclude<ScalarTypeName, EnumTypeName>>
  | (SoundScalar<EnumTypeName> & ({ readonly enum?: never } | { readonly default?: never }));

/** A scalar that is sound if its default is in its enum. */
type DefaultedEnum = SoundScalar<EnumTypeName> & { readonly enum: readonly unknown[]; readonly default: unknown };

type CommonScalar = PlainScalar & { readonly path: CommonPath };

/** An object of fields whose names are sound. Only a literal's type fits, and others take the longer way. */
interface SoundFields {
  readonly __proto__?: never;
  readonly '~mvschema'?: never;
  readonly [dotted: `${string}.${string}`]: never;
  readonly [name: string]: object | undefined;
}

interface SoundTopLevel extends SoundFields, Readonly<Partial<Record<TopLevelReservedName, never>>> {}

interface SoundRows {
  readonly 0: SoundFields;
  readonly length: 1;
}

// Each of these gives the names of the options in use, or anything else if there may be a mistake.

/** For a top-level field. Most are scalars, or objects or rows of scalars, and these are tested for in the fewest steps. */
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

type QuickCheckPath<TPath extends string | number, TLeft extends PositionsLeft> = `${TPath}` extends OnePosition
  ? never
  : CheckPath<TPath, TLeft>;

type QuickCheck<TDefinition, TLeft extends PositionsLeft, THasCipher> = TDefinition extends CommonScalar
  ? keyof TDefinition
  : TDefinition extends PlainScalar
    ? keyof TDefinition | QuickCheckPath<TDefinition['path'], TLeft>
    : TDefinition extends readonly [infer TItem]
      ? TLeft extends 1
        ? false
        : QuickCheck<TItem, OneLess<TLeft>, THasCipher>
      : TDefinition extends NotEmbedded
        ? QuickCheckOther<TDefinition, TLeft, THasCipher>
        : QuickCheckFields<TDefinition, TLeft, THasCipher, '__proto__'>;

/** For what is neither a plain scalar nor a container. Only an enum that has its own default is spared the full check. */
type QuickCheckOther<TDefinition, TLeft extends PositionsLeft, THasCipher> = TDefinition extends DefaultedEnum
  ? TDefinition['default'] extends TDefinition['enum'][number]
    ? keyof TDefinition | QuickCheckPath<TDefinition['path'], TLeft>
    : Mistakes<TDefinition, 'field', TLeft, THasCipher>
  : Mistakes<TDefinition, 'field', TLeft, THasCipher>;

type NotEmbedded = AnyScalar | SchemaSource | readonly unknown[] | NotFields | undefined;

type QuickCheckFields<TFields, TLeft extends PositionsLeft, THasCipher, TReserved> = string extends keyof TFields
  ? never
  : [keyof TFields & (TReserved | `${string}.${string}`)] extends [never]
    ? QuickCheck<TFields[keyof TFields], TLeft, THasCipher>
    : false;

/** The definition, with a sentence in the place of each field that has a mistake. */
type MarkFields<TFields, TName extends string, TLeft extends PositionsLeft, THasCipher> = {
  [TKey in keyof TFields]: MistakeOr<
    NameMistakes<TKey, TName>,
    Mark<TFields[TKey], ChildName<TName, TKey>, TLeft, THasCipher>
  >;
};

type Mark<TDefinition, TName extends string, TLeft extends PositionsLeft, THasCipher> = [
  TLeft extends 0 ? false : QuickCheck<TDefinition, TLeft, THasCipher>,
] extends [OptionName]
  ? TDefinition
  : [TDefinition] extends [readonly [infer TItem]]
    ? readonly [Mark<TItem, TName, OneLess<TLeft>, THasCipher>]
    : [Extract<TDefinition, NotEmbedded>] extends [never]
      ? MarkFields<TDefinition, TName, TLeft, THasCipher>
      : TDefinition extends AnyScalar
        ? MarkOptions<
            TDefinition extends { readonly path: unknown } ? TDefinition : TDefinition & { path: null },
            TName,
            TLeft,
            THasCipher
          >
        : MistakeOr<Mistakes<TDefinition, TName, TLeft, THasCipher>, TDefinition>;

// A scalar stays an object, and only the option is marked, so that completions work in one that is half typed.
type MarkOptions<TDefinition extends AnyScalar, TName extends string, TLeft extends PositionsLeft, THasCipher> = {
  [TOption in keyof TDefinition]: MistakeOr<
    OptionMistakes<TDefinition, TOption, TName, TLeft, THasCipher>,
    TDefinition[TOption],
    OfferedValues<TDefinition, TOption>
  >;
} & {};

/** What the editor completes for an option that has a mistake: for a default, the members of the enum. */
export type OfferedValues<TDefinition, TOption> = TOption extends 'default' ? EnumOf<TDefinition> : never;

type EnumOf<TDefinition> = TDefinition extends { readonly enum: readonly (infer TMember)[] }
  ? string extends TMember
    ? never
    : number extends TMember
      ? never
      : TMember
  : never;

type FirstMistake<TFields, THasCipher> = OneOf<
  {
    [TKey in keyof TFields]-?:
      | NameMistakes<TKey, ''>
      | ([QuickCheckField<TFields[TKey], THasCipher>] extends [OptionName]
          ? never
          : Mistakes<TFields[TKey], ChildName<'', TKey>, 3, THasCipher>);
  }[keyof TFields]
>;

/**
 * The working part of {@link CheckedDefinition}. It is exported for declarations to name: a wrapper that spreads
 * or embeds its definition has this in its result type, and spelling it out would exhaust the compiler.
 */
export type DefinitionOrMistakes<TDefinition, THasCipher> =
  // This is `EitherBranch`, spelt out because every schema pays for it.
  ([QuickCheckTopLevel<TDefinition, THasCipher>] extends [OptionName]
    ? [TDefinition]
    : // `infer` hides this from contextual typing, which would otherwise expand it for every field of a sound definition.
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
