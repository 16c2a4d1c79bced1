import type { ScalarTypeName, ScalarTypes } from '../definition/scalars/scalar-types.js';
import type { SchemaSource } from '../definition/schema-definition.js';
import type { FieldsOf } from './definition-parts.js';
import type { InferRequiredType, RequiredScalar } from './infer-required-type.js';

export interface KnownScalar {
  readonly type: ScalarTypeName;
}

export interface StringScalar {
  readonly type: 'string';
}

interface PlainOptionalScalar extends KnownScalar {
  readonly enum?: never;
  readonly required?: false;
}

interface PlainRequiredScalar extends KnownScalar, RequiredScalar {
  readonly enum?: never;
}

export interface EnumScalar {
  readonly type: 'string' | 'number';
  readonly enum: readonly (string | number)[];
}

interface OptionalEnum extends EnumScalar {
  readonly required?: false;
}

interface RequiredEnum extends EnumScalar, RequiredScalar {}

interface AnyList {
  readonly [index: number]: unknown;
  readonly length: number;
}

// Without an enum, a scalar has one of twelve types. They are worked out once, and then looked up.
type OptionalValues = {
  [TName in ScalarTypeName]: InferRequiredType<PlainOptionalScalar, ScalarTypes[TName]['value']>;
};
type RequiredValues = {
  [TName in ScalarTypeName]: InferRequiredType<PlainRequiredScalar, ScalarTypes[TName]['value']>;
};

/** The rule for any scalar. `InferSchemaType` first tries its four common cases, which are cheaper to test for. */
type ScalarValueOf<TDefinition extends KnownScalar> = InferRequiredType<
  TDefinition,
  TDefinition extends EnumScalar ? TDefinition['enum'][number] : ScalarTypes[TDefinition['type']]['value']
>;

/**
 * The value of any one definition: a scalar, an array, or an embedded definition or schema.
 *
 * @example
 * ```ts
 * import type { InferSchemaType } from 'mvschema';
 *
 * type Prices = InferSchemaType<[{ type: 'number'; path: 7 }]>; // => (number | null)[]
 * ```
 */
export type InferSchemaType<TDefinition> = TDefinition extends PlainOptionalScalar
  ? OptionalValues[TDefinition['type']]
  : TDefinition extends PlainRequiredScalar
    ? RequiredValues[TDefinition['type']]
    : TDefinition extends OptionalEnum
      ? TDefinition['enum'][number] | null
      : TDefinition extends RequiredEnum
        ? TDefinition['enum'][number]
        : TDefinition extends KnownScalar
          ? ScalarValueOf<TDefinition>
          : TDefinition extends AnyList
            ? InferSchemaType<TDefinition[number]>[]
            : TDefinition extends SchemaSource
              ? InferFields<FieldsOf<TDefinition>>
              : InferFields<TDefinition>;

export type InferFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]: InferSchemaType<TFields[TKey]> };
