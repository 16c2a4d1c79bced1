import { describeKind } from '../../base/issues/describe-value.js';
import { refuse } from '../../base/issues/errors.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';

type ConvertFunction = (old: unknown, record: unknown, rows: readonly number[]) => unknown;

/** The functions of a `convert`, by the dotted path of the field that each computes. */
export type ConvertFunctions = ReadonlyMap<string, ConvertFunction>;

/** Takes the functions out of what a user gave as `convert`, and refuses a key that would do nothing. */
export function parseConvertOption(convert: unknown, after: CompiledSchema): ConvertFunctions {
  const functions = new Map<string, ConvertFunction>();
  if (convert === undefined) return functions;
  if (!isDataObject(convert) || Array.isArray(convert))
    refuse(`convert must be an object with a function for each field (found ${describeKind(convert)}).`);

  const names = after.scalars.map(({ name }) => name);
  const unknown = Object.keys(convert).find((key) => !names.includes(key));
  if (unknown !== undefined)
    refuse(`convert has the key '${unknown}', which is not the dotted path of a scalar in the new schema.`);

  for (const name of names) {
    // The methods of a class instance count, but not those that every object inherits.
    const given = name in Object.prototype ? readDataProperty(convert, name) : convert[name];
    if (given === undefined) continue;
    if (typeof given !== 'function')
      refuse(`convert must have a function for '${name}' (found ${describeKind(given)}).`);
    functions.set(name, (given as ConvertFunction).bind(convert));
  }
  return functions;
}
