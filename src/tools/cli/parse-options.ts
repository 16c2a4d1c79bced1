import { parseArgs } from 'node:util';
import type { Command } from './command.js';
import { CommandError, type Terminal } from './terminal.js';

/** Parts options from positional arguments, and refuses a mistake in words that say how to mend it. */
export function parseOptions(
  args: string[],
  known: Command['options'],
  terminal: Terminal,
): { given: Map<string, string | true>; positionals: string[] } {
  const types = new Map(Object.entries(known)).set('help', 'boolean');
  const { tokens, positionals } = parseArgs({
    args,
    strict: false,
    tokens: true,
    options: Object.fromEntries(
      Array.from(types, ([name, type]) => [name, { type, ...(name === 'help' && { short: 'h' }) }]),
    ),
  });
  const given = new Map<string, string | true>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    const type = types.get(name);
    if (type === undefined) {
      const options = [...types.keys()].map((option) => `--${option}`);
      throw new CommandError(`Unknown option '${rawName}'. This command takes ${options.join(', ')}.`);
    }
    if (type === 'boolean' && value !== undefined) throw new CommandError(`--${name} takes no value.`);
    if (type === 'string' && (value === undefined || (!inlineValue && /^-./.test(value))))
      throw new CommandError(`--${name} needs a value. Write one that starts with a dash as --${name}=-value.`);
    if (value !== undefined && given.has(name) && given.get(name) !== value)
      terminal.warn(`note: --${name} is given more than once. Only its last value is used.`);
    given.set(name, value ?? true);
  }
  return { given, positionals };
}
