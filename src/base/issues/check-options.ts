import { isDataObject } from '../values/data.js';
import { describeKind } from './describe-value.js';
import { refuse } from './errors.js';

/**
 * Throws unless `options` is an object whose keys are all in `names`. A misspelt option would otherwise be ignored:
 * with `{ bsae }` for `{ base }`, a write would drop the data that the schema does not map.
 */
export function checkOptionNames(options: unknown, names: readonly string[]): void {
  if (!isDataObject(options)) refuse(`The options must be an object (found ${describeKind(options)}).`);
  for (const name in options) {
    if (!names.includes(name))
      refuse(`Option '${name}' is unknown. ${names.length > 0 ? `Use ${names.join(', ')}` : 'Remove it'}.`);
  }
}

/**
 * Returns whether a boolean option is on. Throws for anything but `true`, `false` and `undefined`, because text such as
 * `'false'` is truthy and would turn the option on.
 */
export function flagOption(name: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== 'boolean') refuse(`Option '${name}' must be true or false.`);
  return value === true;
}
