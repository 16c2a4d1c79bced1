import { isData } from '../values/data.js';
import { describeKind } from './describe-value.js';
import { refuse } from './errors.js';

/** Refuses a misspelt option, which would otherwise be ignored: without its `base`, a write drops data. */
export function checkOptionNames(options: unknown, names: readonly string[]): void {
  if (!isData(options)) refuse(`The options must be an object (found ${describeKind(options)}).`);
  for (const name in options) {
    if (!names.includes(name))
      refuse(`Option '${name}' is unknown. ${names.length > 0 ? `Use ${names.join(', ')}` : 'Remove it'}.`);
  }
}

/** An option that is `true`, `false` or left out. Text such as `'false'` would otherwise turn it on. */
export function flagOption(name: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== 'boolean') refuse(`Option '${name}' must be true or false.`);
  return value === true;
}
