import type {
  badArrayMessage,
  badOptionMessage,
  commonExpects,
  dotInNameMessage,
  needsCipherMessage,
  notDefinitionMessage,
  optionOfOtherTypeMessage,
  reservedNameMessage,
  unknownOptionMessage,
  unknownTypeMessage,
} from '../../definition/mistakes.js';
import type { ScalarTypeName, ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar, ChildName, FieldsOf, IsOpaque } from '../definition-parts.js';
import type { EnumScalar, InferSchemaType } from '../infer-schema-type.js';
import type { OneLess, PathMistakes, PositionsLeft } from './path-mistakes.js';

// The full compile-time check of a definition. It is costly, so it runs only on fields that the quick check in
// checked-definition.ts could not pass. Each `…Mistakes` type gives a union of error sentences, or `never` if nothing
// is wrong. The sentences are the return types of the functions that word the same errors at run time.
//
// `TName` is the field's dotted name, and `TPositionsLeft` is how many positions its `path` may have. `THasCipher` is
// `false` if the schema is known to have no `encrypt` and `decrypt`.

type KeysOf<TUnion> = TUnion extends unknown ? keyof TUnion : never;

/** The names of the options that only some scalar types take, such as `dbDecimals`. */
export type OwnOptionName = KeysOf<ScalarTypes[ScalarTypeName]['expects']>;
export type OptionName = 'type' | 'path' | keyof typeof commonExpects | OwnOptionName;

/** Values that can't be a field's definition, as in `{ name: 'string' }`. */
export type NotADefinition =
  string | number | boolean | bigint | symbol | null | RegExp | ((...parameters: never) => unknown);

/** The error sentences for one field of any kind, and for the fields inside it. */
export type DefinitionMistakes<
  TDefinition,
  TName extends string,
  TPositionsLeft extends PositionsLeft,
  THasCipher,
> = TDefinition extends AnyScalar
  ? OptionMistakes<TDefinition, keyof TDefinition | 'path', TName, TPositionsLeft, THasCipher>
  : TDefinition extends readonly (infer TItem)[]
    ? 1 extends TDefinition['length']
      ? IsOpaque<TItem> extends true
        ? never
        : DefinitionMistakes<TItem, TName, OneLess<TPositionsLeft>, THasCipher>
      : ReturnType<typeof badArrayMessage<TName>>
    : TDefinition extends SchemaSource
      ? TPositionsLeft extends 3
        ? never
        : FieldMistakes<FieldsOf<TDefinition>, TName, TPositionsLeft, true>
      : TDefinition extends NotADefinition
        ? ReturnType<typeof notDefinitionMessage<TName>>
        : TDefinition extends undefined
          ? never
          : FieldMistakes<TDefinition, TName, TPositionsLeft, THasCipher>;

/** The error sentences for every field of an object. Fields whose names are unknown to the compiler are not checked. */
type FieldMistakes<
  TFields,
  TName extends string,
  TPositionsLeft extends PositionsLeft,
  THasCipher,
> = string extends keyof TFields
  ? never
  : {
      [TKey in keyof TFields]-?:
        | NameMistakes<TKey, TName>
        | DefinitionMistakes<TFields[TKey], ChildName<TName, TKey>, TPositionsLeft, THasCipher>;
    }[keyof TFields];

export type TopLevelReservedName = '_id' | '__v' | '_raw';

/** The error sentence for a field name that is reserved or has a dot in it. */
export type NameMistakes<TKey, TParent extends string> = TKey extends
  '__proto__' | (TParent extends '' ? TopLevelReservedName : never)
  ? ReturnType<typeof reservedNameMessage<ChildName<TParent, TKey>>>
  : TKey extends `${string}.${string}`
    ? ReturnType<typeof dotInNameMessage<ChildName<TParent, TKey>>>
    : never;

/**
 * The error sentences for the option `TOption` of a scalar's definition. If the scalar's `type` is wrong, only `type`
 * is reported, since the other options can't be judged without it.
 */
export type OptionMistakes<
  TDefinition extends AnyScalar,
  TOption,
  TName extends string,
  TPositionsLeft extends PositionsLeft,
  THasCipher,
> = TOption extends 'type'
  ? TypeMistakes<TDefinition['type'], TName>
  : TDefinition['type'] extends infer TType extends ScalarTypeName
    ? TOption extends 'path'
      ? PathMistakes<TDefinition extends { readonly path: infer TPath } ? TPath : null, TName, TPositionsLeft>
      : [TOption, TDefinition, THasCipher] extends ['encrypted', { readonly encrypted: true }, false]
        ? ReturnType<typeof needsCipherMessage<TName>>
        : AgreesWithField<TOption, TDefinition[TOption & keyof TDefinition], TDefinition> extends true
          ? ValueMistakes<TDefinition[TOption & keyof TDefinition], TOption, TType, TName>
          : ReturnType<typeof badOptionMessage<TName, TOption & string, ExpectedWording<TType, TOption>>>
    : never;

/**
 * For the option `rule`: whether the rule accepts any value of the field's type. For `default`: whether the default is
 * a member of the field's enum. For any other option it is `true`.
 */
type AgreesWithField<TOption, TValue, TDefinition> = TOption extends 'rule'
  ? TValue extends { readonly '~standard': { readonly types?: { readonly input: infer TInput } | undefined } }
    ? Overlaps<InferSchemaType<TDefinition> & {}, TInput>
    : true
  : TOption extends 'default'
    ? TDefinition extends EnumScalar
      ? IsMember<TValue extends () => infer TResult ? TResult : TValue, TDefinition['enum'][number]>
      : true
    : true;

/** Whether two types share a value, as `string` and `'A' | 'B'` do. An intersection can't tell: `string & Date` is not `never`. */
type Overlaps<TValue, TInput> = [Extract<TValue, TInput> | Extract<TInput, TValue>] extends [never] ? false : true;

/**
 * Whether a default is a member of an enum. A default typed only as `string` or `number` passes, and is checked at run
 * time.
 */
type IsMember<TValue, TMembers> = string extends TValue
  ? true
  : number extends TValue
    ? true
    : [Extract<TValue, string | number>] extends [TMembers]
      ? true
      : false;

type TypeMistakes<TType extends string, TName extends string> = string extends TType
  ? `Field '${TName}' has a type that has widened to string. Write the definition with 'as const' or 'satisfies SchemaDefinition'.`
  : TType extends ScalarTypeName
    ? never
    : ReturnType<typeof unknownTypeMessage<TName, TType>>;

/** The words that say what an option's value must be, for use in an error sentence. */
type ExpectedWording<TType extends ScalarTypeName, TOption> =
  typeof commonExpects & ScalarTypes[TType]['expects'] extends Record<TOption & string, infer TText extends string>
    ? TText
    : never;

/**
 * The error sentence for an option that is unknown, belongs to another scalar type, or has a value of the wrong type.
 */
type ValueMistakes<
  TValue,
  TOption,
  TType extends ScalarTypeName,
  TName extends string,
> = TOption extends keyof ScalarTypes[TType]['definition']
  ? [TValue] extends [ScalarTypes[TType]['definition'][TOption]]
    ? never
    : ReturnType<typeof badOptionMessage<TName, TOption & string, ExpectedWording<TType, TOption>>>
  : // In a union of object literals, TypeScript gives each member the keys of the others as `undefined`.
    // Such a key is no mistake: `isText ? { type: 'string', path: 1 } : { type: 'number', path: 1, dbDecimals: 2 }`.
    [TValue] extends [undefined]
    ? never
    : TOption extends OptionName
      ? ReturnType<typeof optionOfOtherTypeMessage<TName, TOption & string, TType>>
      : ReturnType<typeof unknownOptionMessage<TName, ChildName<'', TOption>>>;
