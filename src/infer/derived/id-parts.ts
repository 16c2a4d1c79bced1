// The types of `compoundId`. A part is one piece of a compound id: `OSL*19864` has the parts `OSL` and `19864`.

import type { unknownOptionMessage } from '../../definition/mistakes.js';
import type { SchemaForeignKeyDefinition } from '../../definition/scalars/foreign-key.js';
import type { SchemaTypeDefinitionScalar, ScalarTypes } from '../../definition/scalars/scalar-types.js';
import type { InferSchemaType, StringScalar } from '../infer-schema-type.js';
import type { InferStringType } from '../infer-string-type.js';
import type { Mistake } from '../checks/mistake.js';

/** The options of a field that a part of an id does not take. */
export type OptionNotForIdParts = 'path' | 'encrypted' | 'default' | 'rowKey';

/** A scalar's definition with only the options that a part of an id takes. */
type AsIdPart<TDefinition> = TDefinition extends unknown
  ? Omit<TDefinition, OptionNotForIdParts | 'required' | 'foreignKey'> & {
      readonly required?: true | undefined;
    } & ('foreignKey' extends keyof TDefinition
        ? { readonly foreignKey?: SchemaForeignKeyDefinition | undefined }
        : unknown)
  : never;

/** The parts of a compound id, in order. Each is a scalar with no `path`, and is required. */
export type IdPartsDefinition = Readonly<Record<string, AsIdPart<SchemaTypeDefinitionScalar>>>;

/** The parts' definitions, with an error sentence in the place of each option that the part's type does not take. */
export type CheckedIdParts<TParts extends IdPartsDefinition> = {
  [TName in keyof TParts]: {
    [TOption in keyof TParts[TName]]: TOption extends keyof AsIdPart<ScalarTypes[TParts[TName]['type']]['definition']>
      ? TParts[TName][TOption]
      : Mistake<ReturnType<typeof unknownOptionMessage<TName & string, TOption & string>>>;
  };
};

/** The value of each part, by its name, as `parse` returns them. */
export type IdPartValues<TParts> = {
  -readonly [TName in keyof TParts]: NonNullable<InferSchemaType<TParts[TName]>>;
} & {};

/** A number with an enum and no scaling or format, so that the member `2` is stored as the text `2`. */
interface UnscaledEnum {
  readonly enum: readonly number[];
  readonly dbDecimals?: 0;
  readonly dbFormat?: never;
}

/** The type of a part's text in the id, for use in a template literal type. */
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
 * The keys of an object in the order that they were written, as function overloads: `{ site; day }` gives
 * `(() => 'site') & (() => 'day')`. `keyof` would give a union, whose order is not reliable, and the id of
 * `compoundId('*', { site, day })` could be typed with the day first. The compiler infers `TAll` one property at a
 * time, and the intersection that it builds keeps that order.
 */
type KeysInOrder<TParts> = { [TName in keyof TParts]: (key: () => TName) => void } extends {
  [TName in keyof TParts]: (key: infer TAll) => void;
}
  ? TAll
  : never;

type LastKey<TParts> = KeysInOrder<TParts> extends () => infer TName ? TName & keyof TParts : never;
type WithoutKey<TParts, TKey> = { [TName in keyof TParts as Exclude<TName, TKey>]: TParts[TName] };

/**
 * The template literal type of an id, such as `` `${'OSL' | 'BER'}*${number}` ``. It is built from the last part
 * backwards, in `TTail`. If the compiler does not know exactly which parts there are, it is `string`.
 */
export type IdTemplate<TParts, TSeparator extends string, TTail extends string = ''> = string extends keyof TParts
  ? string
  : undefined extends TParts[keyof TParts]
    ? string
    : [keyof TParts] extends [never]
      ? TTail
      : IdTemplate<
          WithoutKey<TParts, LastKey<TParts>>,
          TSeparator,
          `${[keyof TParts] extends [LastKey<TParts>] ? '' : TSeparator}${StoredText<TParts[LastKey<TParts>]> & (string | number)}${TTail}`
        >;
