import { refuse } from '../base/issues/errors.js';
import { hasOnlyKeys, isName, isObject } from '../base/values/guards.js';
import { compileScalar } from './compile-scalar.js';
import type { ScalarField } from './field-tree.js';

/** Compiles an item of the `dictionaries` option like a field, though it has no cell. */
export function compileDictionary(name: string, item: unknown): ScalarField {
  const definition = typeof item === 'string' ? { type: 'string', dictionary: item } : item;
  if (
    !isObject(definition) ||
    !isName(definition.dictionary) ||
    !isName(definition.type) ||
    !hasOnlyKeys(definition, 'type', 'dictionary', 'dbFormat', 'justify', 'dictionaryConversion')
  ) {
    refuse(
      `Option 'dictionaries' has a bad value for '${name}'. Use a dictionary id, or { type, dictionary, dbFormat?, justify?, dictionaryConversion? }.`,
    );
  }
  const { dbFormat, ...rest } = definition;
  return compileScalar({ ...rest, ...(dbFormat !== undefined && { dbFormat }), path: 1 }, name, [name], {});
}
