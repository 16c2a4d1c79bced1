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

// Without an enum, a scalar's value has one of twelve types: six scalar types, each nullable or required. These two
// tables are computed once, so each field costs only a lookup.
type OptionalValues = {
  [TName in ScalarTypeName]: InferRequiredType<PlainOptionalScalar, ScalarTypes[TName]['value']>;
};
type RequiredValues = {
  [TName in ScalarTypeName]: InferRequiredType<PlainRequiredScalar, ScalarTypes[TName]['value']>;
};

/**
 * The value of any scalar. `InferSchemaType` uses this only for a scalar that fits none of its four cheaper cases, such
 * as one with `required: boolean`.
 */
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

/** The value of an object of fields. If the compiler does not know their names, it is `Record<string, unknown>`. */
export type InferFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]: InferSchemaType<TFields[TKey]> };
