import { booleanType, type booleanExpects, type SchemaTypeDefinitionBoolean } from './boolean.js';
import {
  dateTimeType,
  type dateTimeExpects,
  type ISOCalendarDateTime,
  type SchemaTypeDefinitionISOCalendarDateTime,
} from './iso-calendar-date-time.js';
import {
  dateType,
  type dateExpects,
  type ISOCalendarDate,
  type SchemaTypeDefinitionISOCalendarDate,
} from './iso-calendar-date.js';
import { timeType, type ISOTime, type SchemaTypeDefinitionISOTime, type timeExpects } from './iso-time.js';
import { numberType, type numberExpects, type SchemaTypeDefinitionNumber } from './number.js';
import type { ScalarType } from './scalar.js';
import { stringType, type SchemaTypeDefinitionString, type stringExpects } from './string.js';

/** For each `type`: its definition, its value in JavaScript, and what its options expect. */
export interface ScalarTypes {
  string: { definition: SchemaTypeDefinitionString; value: string; expects: typeof stringExpects };
  number: { definition: SchemaTypeDefinitionNumber; value: number; expects: typeof numberExpects };
  boolean: { definition: SchemaTypeDefinitionBoolean; value: boolean; expects: typeof booleanExpects };
  ISOCalendarDate: {
    definition: SchemaTypeDefinitionISOCalendarDate;
    value: ISOCalendarDate;
    expects: typeof dateExpects;
  };
  ISOTime: { definition: SchemaTypeDefinitionISOTime; value: ISOTime; expects: typeof timeExpects };
  ISOCalendarDateTime: {
    definition: SchemaTypeDefinitionISOCalendarDateTime;
    value: ISOCalendarDateTime;
    expects: typeof dateTimeExpects;
  };
}

export type ScalarTypeName = keyof ScalarTypes;

/** The definition of a field of any of the scalar types. */
export type SchemaTypeDefinitionScalar = ScalarTypes[ScalarTypeName]['definition'];

/** The members of a definition's `enum`, if it has one. */
export const enumOf = (definition: SchemaTypeDefinitionScalar): readonly (string | number)[] | undefined =>
  'enum' in definition ? definition.enum : undefined;

export const scalarTypes: { readonly [TName in ScalarTypeName]: ScalarType<ScalarTypes[TName]['definition']> } = {
  string: stringType,
  number: numberType,
  boolean: booleanType,
  ISOCalendarDate: dateType,
  ISOTime: timeType,
  ISOCalendarDateTime: dateTimeType,
};

export const scalarTypeList = 'string, number, boolean, ISOCalendarDate, ISOTime or ISOCalendarDateTime';

export function isScalarTypeName(name: string): name is ScalarTypeName {
  return Object.hasOwn(scalarTypes, name);
}
