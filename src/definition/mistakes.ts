// The wording of every mistake in a definition. The constructor calls these functions, and the
// compile-time check uses their return types, so the two can't drift apart.

import { scalarTypeList } from './scalars/scalar-types.js';

export const unknownTypeMessage = <TName extends string, TType extends string>(name: TName, type: TType) =>
  `Field '${name}' has the unknown type '${type}'. Use ${scalarTypeList}.` as const;

export const unknownOptionMessage = <TName extends string, TOption extends string>(name: TName, option: TOption) =>
  `Field '${name}' has the unknown option '${option}'. Correct its spelling or remove it.` as const;

export const optionOfOtherTypeMessage = <TName extends string, TOption extends string, TType extends string>(
  name: TName,
  option: TOption,
  type: TType,
) =>
  `Field '${name}' has the option '${option}', which the type '${type}' does not take. Remove it or change the type.` as const;

export const badOptionMessage = <TName extends string, TOption extends string, TExpected extends string>(
  name: TName,
  option: TOption,
  expected: TExpected,
) => `Field '${name}' has a bad value for '${option}'. Use ${expected}.` as const;

export const badPathMessage = <TName extends string>(name: TName) =>
  `Field '${name}' has a bad path. Use whole positions from 1 to 65535, such as 3, or '3.2' in quotes.` as const;

export const tooDeepMessage = <TName extends string>(name: TName) =>
  `Field '${name}' is more than three positions deep once arrays are counted. Shorten its path or remove an array.` as const;

export const badArrayMessage = <TName extends string>(name: TName) =>
  `Field '${name}' is an array that does not have exactly one element. Give it one definition, for all its items.` as const;

export const needsCipherMessage = <TName extends string>(name: TName) =>
  `Field '${name}' is encrypted. Pass both encrypt and decrypt in the options of its schema.` as const;

export const reservedNameMessage = <TName extends string>(name: TName) =>
  `Field '${name}' has a reserved name. Rename it.` as const;

export const dotInNameMessage = <TName extends string>(name: TName) =>
  `Field '${name}' has a dot in its name. Rename it, or nest the definition.` as const;

export const notDefinitionMessage = <TName extends string>(name: TName) =>
  `Field '${name}' is not a definition. Use { type, path }, an object of fields, a Schema, or an array of one of these.` as const;

export const badDictionaryMessage = <TName extends string>(name: TName) =>
  `Option 'dictionaries' has a bad value for '${name}'. Use a dictionary id, or { type, dictionary, dbFormat?, justify?, dictionaryConversion?, dictionaryCode? }.` as const;

/**
 * The options that every scalar type takes, apart from `type` and `path`. Each has the words that follow "Use" in the
 * error for a bad value.
 */
export const commonExpects = {
  dictionary: 'the id of a dictionary item',
  dictionaryConversion: "true or false, or 'B' for a boolean",
  dictionaryCode: 'a conversion code',
  justify: "'left' or 'right'",
  required: 'true or false',
  encrypted: 'true or false',
  rowKey: 'true or false',
  rule: 'a synchronous Standard Schema that takes values of its type',
  default: 'a value that the field accepts, or a function that gives one',
  description: 'text',
  meta: 'anything',
} as const;
