import type { unknownOption } from '../../definition/mistakes.js';
import type { SchemaForeignKeyDefinition } from '../../definition/scalars/foreign-key.js';
import type { SchemaTypeDefinitionScalar, ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { InferSchemaType, StringScalar } from '../infer-schema-type.js';
import type { InferStringType } from '../infer-string-type.js';
import type { Mistake } from '../checks/mistake.js';

export type NotForParts = 'path' | 'encrypted' | 'default' | 'rowKey';

type AsPart<TDefinition> = TDefinition extends unknown
  ? Omit<TDefinition, NotForParts | 'required' | 'foreignKey'> & {
      readonly required?: true | undefined;
    } & ('foreignKey' extends keyof TDefinition
        ? { readonly foreignKey?: SchemaForeignKeyDefinition | undefined }
        : unknown)
  : never;

/** The parts of a compound id, in order. Each is a scalar with no `path`, and is required. */
export type IdPartsDefinition = Readonly<Record<string, AsPart<SchemaTypeDefinitionScalar>>>;

/** The parts, with a sentence for each option that a part's type does not take. */
export type CheckedParts<TParts extends IdPartsDefinition> = {
  [TName in keyof TParts]: {
    [TOption in keyof TParts[TName]]: TOption extends keyof AsPart<ScalarTypes[TParts[TName]['type']]['definition']>
      ? TParts[TName][TOption]
      : Mistake<ReturnType<typeof unknownOption<TName & string, TOption & string>>>;
  };
};

export type PartValues<TParts> = {
  -readonly [TName in keyof TParts]: NonNullable<InferSchemaType<TParts[TName]>>;
} & {};

/** A number's enum whose members are written just as they are. */
interface UnscaledEnum {
  readonly enum: readonly number[];
  readonly dbDecimals?: 0;
  readonly dbFormat?: never;
}

type StoredText<TPart> = TPart extends StringScalar
  ? InferStringType<TPart>
  : TPart extends { readonly type: 'boolean' }
    ? TPart extends { readonly dbValues: Readonly<Record<'true' | 'false', infer TText>> }
      ? TText
      : 'dbValues' extends keyof TPart
        ? string
        : '0' | '1'
    : TPart extends UnscaledEnum
      ? TPart['enum'][number]
      : number;

/**
 * The keys of an object in the order that they were written, as the overloads of a function. A union has no order
 * to rely on, but candidates for one parameter are gathered property by property, and an intersection keeps them so.
 */
type KeysInOrder<TParts> = { [TName in keyof TParts]: (key: () => TName) => void } extends {
  [TName in keyof TParts]: (key: infer TAll) => void;
}
  ? TAll
  : never;

type LastKey<TParts> = KeysInOrder<TParts> extends () => infer TName ? TName & keyof TParts : never;
type Without<TParts, TKey> = { [TName in keyof TParts as Exclude<TName, TKey>]: TParts[TName] };

/** The template of an id, such as `` `${'OSL' | 'BER'}*${number}` ``. */
export type JoinedParts<TParts, TSeparator extends string, TTail extends string = ''> = string extends keyof TParts
  ? string
  : undefined extends TParts[keyof TParts]
    ? string
    : [keyof TParts] extends [never]
      ? TTail
      : JoinedParts<
          Without<TParts, LastKey<TParts>>,
          TSeparator,
          `${[keyof TParts] extends [LastKey<TParts>] ? '' : TSeparator}${StoredText<TParts[LastKey<TParts>]> & (string | number)}${TTail}`
        >;
