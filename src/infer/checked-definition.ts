import type { SchemaSource } from '../definition/schema-definition.js';
import type { ScalarTypeName, ScalarTypes } from '../definition/scalars/scalar-types.js';
import type {
  Mistakes,
  NameMistakes,
  NotFields,
  OptionMistakes,
  OptionName,
  TopLevelReservedName,
} from './definition-mistakes.js';
import type { AnyScalar, ChildName } from './definition-parts.js';
import type { CheckPath, OneLess, NonZeroDigit, PositionsLeft } from './path-mistakes.js';

// The quick check. Testing a field against a type with no parameters costs the compiler next to
// nothing, so as much as possible is put into such types. That leaves only unknown options, which
// assignability can't see: for those, the keys of all the scalars are gathered and tested at once.

type Digit = '0' | NonZeroDigit;
type CommonAttribute = NonZeroDigit | `${NonZeroDigit}${Digit}` | `1${Digit}${Digit}`;
type ToNumber<TText> = TText extends `${infer TNumber extends number}` ? TNumber : never;
type CommonPath = CommonAttribute | ToNumber<CommonAttribute>;

type OnePosition = `${bigint}` & `${NonZeroDigit}${string}`;

/** A scalar with sound options, at one of the paths `TPath`. A cipher, a rule and a default, which may be of an enum, need the full check. */
type SoundScalar<TName, TPath> = TName extends ScalarTypeName
  ? ScalarTypes[TName]['definition'] & {
      readonly path: TPath;
      readonly encrypted?: false;
      readonly rule?: never;
      readonly default?: never;
    } & {
      readonly [TOption in Exclude<OptionName, keyof ScalarTypes[TName]['definition']>]?: never;
    }
  : never;

type CommonScalar = SoundScalar<ScalarTypeName, CommonPath>;
type PlainScalar = SoundScalar<ScalarTypeName, string | number>;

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
        ? Mistakes<TDefinition, 'field', TLeft, THasCipher>
        : QuickCheckFields<TDefinition, TLeft, THasCipher, '__proto__'>;

type NotEmbedded = AnyScalar | SchemaSource | readonly unknown[] | NotFields | undefined;

type QuickCheckFields<TFields, TLeft extends PositionsLeft, THasCipher, TReserved> = string extends keyof TFields
  ? never
  : [keyof TFields & (TReserved | `${string}.${string}`)] extends [never]
    ? QuickCheck<TFields[keyof TFields], TLeft, THasCipher>
    : false;

/** The definition, with a sentence in the place of each field that has a mistake. */
type MarkFields<TFields, TName extends string, TLeft extends PositionsLeft, THasCipher> = {
  [TKey in keyof TFields]: OrElse<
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
        : OrElse<Mistakes<TDefinition, TName, TLeft, THasCipher>, TDefinition>;

// A scalar stays an object, and only the option is marked, so that completions work in one that is half typed.
type MarkOptions<TDefinition extends AnyScalar, TName extends string, TLeft extends PositionsLeft, THasCipher> = {
  [TOption in keyof TDefinition]: OrElse<
    Unoffered<OptionMistakes<TDefinition, TOption, TName, TLeft, THasCipher>, TDefinition[TOption]>,
    TDefinition[TOption]
  >;
} & {};

/** Where a string is being typed, a bare sentence would be offered as its completion. */
type Unoffered<TSentence, TValue> = TSentence extends unknown
  ? TValue extends string
    ? [TSentence]
    : TSentence
  : never;

type OrElse<TSentence, TFallback> = [TSentence] extends [never] ? TFallback : TSentence;

/**
 * The type of the constructor's first parameter: the definition itself if it is sound, and otherwise
 * the definition with sentences for its mistakes, so that the compiler's error quotes them.
 *
 * The first member is always `never`, and is there for `TDefinition` to be inferred from. The second
 * ends in an indexed access for the reason that `WhileGeneric` does: so that a generic wrapper compiles.
 */
export type CheckedDefinition<TDefinition, THasCipher> =
  | (TDefinition extends unknown ? never : TDefinition)
  | ([QuickCheckTopLevel<TDefinition, THasCipher>] extends [OptionName]
      ? [TDefinition]
      : // `infer` hides this from contextual typing, which would otherwise expand it for every field of a sound definition.
        MarkFields<TDefinition, '', 3, THasCipher> extends infer TMarked extends object
        ? [TMarked]
        : never)[0];
