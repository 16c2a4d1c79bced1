import type {
  badArray,
  badOption,
  commonExpects,
  dottedName,
  needsCipher,
  notDefinition,
  optionOfOtherType,
  reservedName,
  unknownOption,
  unknownType,
} from '../../definition/mistakes.js';
import type { ScalarTypeName, ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../../definition/schema-definition.js';
import type { AnyScalar, ChildName, FieldsOf, IsOpaque } from '../definition-parts.js';
import type { EnumScalar, InferSchemaType } from '../infer-schema-type.js';
import type { OneLess, PathMistakes, PositionsLeft } from './path-mistakes.js';

// The full check of a definition. It is costly, so it runs only on what the quick check in
// checked-definition.ts could not clear. Each type gives a union of sentences, or `never`.

type KeysOf<TUnion> = TUnion extends unknown ? keyof TUnion : never;

/** The options that only some types take. */
export type OwnOptionName = KeysOf<ScalarTypes[ScalarTypeName]['expects']>;
export type OptionName = 'type' | 'path' | keyof typeof commonExpects | OwnOptionName;

export type NotFields =
  string | number | boolean | bigint | symbol | null | RegExp | ((...parameters: never) => unknown);

export type Mistakes<
  TDefinition,
  TName extends string,
  TLeft extends PositionsLeft,
  THasCipher,
> = TDefinition extends AnyScalar
  ? OptionMistakes<TDefinition, keyof TDefinition | 'path', TName, TLeft, THasCipher>
  : TDefinition extends readonly (infer TItem)[]
    ? 1 extends TDefinition['length']
      ? IsOpaque<TItem> extends true
        ? never
        : Mistakes<TItem, TName, OneLess<TLeft>, THasCipher>
      : ReturnType<typeof badArray<TName>>
    : TDefinition extends SchemaSource
      ? TLeft extends 3
        ? never
        : FieldMistakes<FieldsOf<TDefinition>, TName, TLeft, true>
      : TDefinition extends NotFields
        ? ReturnType<typeof notDefinition<TName>>
        : TDefinition extends undefined
          ? never
          : FieldMistakes<TDefinition, TName, TLeft, THasCipher>;

type FieldMistakes<
  TFields,
  TName extends string,
  TLeft extends PositionsLeft,
  THasCipher,
> = string extends keyof TFields
  ? never
  : {
      [TKey in keyof TFields]-?:
        NameMistakes<TKey, TName> | Mistakes<TFields[TKey], ChildName<TName, TKey>, TLeft, THasCipher>;
    }[keyof TFields];

export type TopLevelReservedName = '_id' | '__v' | '_raw';

export type NameMistakes<TKey, TParent extends string> = TKey extends
  '__proto__' | (TParent extends '' ? TopLevelReservedName : never)
  ? ReturnType<typeof reservedName<ChildName<TParent, TKey>>>
  : TKey extends `${string}.${string}`
    ? ReturnType<typeof dottedName<ChildName<TParent, TKey>>>
    : never;

/** What is wrong with one key of a scalar's definition. While its type is wrong, nothing else is. */
export type OptionMistakes<
  TDefinition extends AnyScalar,
  TOption,
  TName extends string,
  TLeft extends PositionsLeft,
  THasCipher,
> = TOption extends 'type'
  ? TypeMistakes<TDefinition['type'], TName>
  : TDefinition['type'] extends infer TType extends ScalarTypeName
    ? TOption extends 'path'
      ? PathMistakes<TDefinition extends { readonly path: infer TPath } ? TPath : null, TName, TLeft>
      : [TOption, TDefinition, THasCipher] extends ['encrypted', { readonly encrypted: true }, false]
        ? ReturnType<typeof needsCipher<TName>>
        : Fits<TOption, TDefinition[TOption & keyof TDefinition], TDefinition> extends true
          ? ValueMistakes<TDefinition[TOption & keyof TDefinition], TOption, TType, TName>
          : ReturnType<typeof badOption<TName, TOption & string, Expected<TType, TOption>>>
    : never;

/** Whether a rule takes any of the field's values, and whether a default is a member of its enum. */
type Fits<TOption, TValue, TDefinition> = TOption extends 'rule'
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

/** A value that is only known to be a string or a number is checked when it is used. */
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
    : ReturnType<typeof unknownType<TName, TType>>;

type Expected<TType extends ScalarTypeName, TOption> =
  typeof commonExpects & ScalarTypes[TType]['expects'] extends Record<TOption & string, infer TText extends string>
    ? TText
    : never;

type ValueMistakes<
  TValue,
  TOption,
  TType extends ScalarTypeName,
  TName extends string,
> = TOption extends keyof ScalarTypes[TType]['definition']
  ? [TValue] extends [ScalarTypes[TType]['definition'][TOption]]
    ? never
    : ReturnType<typeof badOption<TName, TOption & string, Expected<TType, TOption>>>
  : // In a union of object literals, TypeScript gives each member the keys of the others as `undefined`.
    [TValue] extends [undefined]
    ? never
    : TOption extends OptionName
      ? ReturnType<typeof optionOfOtherType<TName, TOption & string, TType>>
      : ReturnType<typeof unknownOption<TName, ChildName<'', TOption>>>;
