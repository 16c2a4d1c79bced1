import type { ScalarTypeName, ScalarTypes } from '../scalars/scalar-types.js';
import type { FieldsOf } from './definition-parts.js';
import type { InferRequiredType, RequiredScalar } from './infer-required-type.js';
import type { InferStringType } from './infer-string-type.js';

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

// Without an enum, a scalar has one of twelve types. They are worked out once, and then looked up.
type OptionalValues = { [TName in ScalarTypeName]: InferRequiredType<PlainOptionalScalar, ScalarTypes[TName][1]> };
type RequiredValues = { [TName in ScalarTypeName]: InferRequiredType<PlainRequiredScalar, ScalarTypes[TName][1]> };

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
    : TDefinition extends StringScalar
      ? InferRequiredType<TDefinition, InferStringType<TDefinition>>
      : TDefinition extends KnownScalar
        ? InferRequiredType<TDefinition, ScalarTypes[TDefinition['type']][1]>
        : TDefinition extends readonly (infer TItem)[]
          ? InferSchemaType<TItem>[]
          : InferFields<FieldsOf<TDefinition>>;

export type InferFields<TFields> = string extends keyof TFields
  ? Record<string, unknown>
  : { -readonly [TKey in keyof TFields]: InferSchemaType<TFields[TKey]> };
