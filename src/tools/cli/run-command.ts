import { parseArgs } from 'node:util';
import { latin1Delimiters, unicodeDelimiters } from '../../base/record/delimiters.js';
import type { Command } from './command.js';
import { encodingNamed } from './input/encodings.js';
import { withStore } from './modules/load-store.js';
import { CommandError, type Terminal } from './terminal.js';

const delimiterSets = new Map([
  ['latin1', latin1Delimiters],
  ['unicode', unicodeDelimiters],
]);

/** Parses the arguments of a command, runs it, and gives its exit status. */
export async function runCommand(command: Command, args: string[], terminal: Terminal): Promise<number> {
  const { given, positionals: inputs } = parseOptions(args, command.options, terminal);
  const flag = (option: string): boolean => given.get(option) === true;
  const text = (option: string): string | undefined => (given.has(option) ? String(given.get(option)) : undefined);
  if (flag('help')) {
    await terminal.print(command.help);
    return 0;
  }

  const [input] = inputs;
  if (input === undefined || inputs.length !== command.inputs.length) {
    const wanted = `${command.inputs.length === 1 ? 'one ' : ''}<${command.inputs.join('> and <')}>`;
    throw new CommandError(`Give ${wanted}. See --help.`);
  }
  if ([...inputs, ...['sample', 'dictionary', 'records'].map(text)].filter((path) => path === '-').length > 1)
    throw new CommandError('Only one input can be standard input.');

  const charset = given.has('encoding') ? encodingNamed(text('encoding')) : undefined;
  if (given.has('encoding') && charset === undefined)
    throw new CommandError(
      '--encoding must be one of utf-8 and the single-byte encodings, such as latin1 or windows-1250. Save other text as UTF-8, or name the encoding of XML in its declaration.',
    );
  const delimiters = delimiterSets.get(text('delimiters')?.toLowerCase() ?? '');
  if (given.has('delimiters') && delimiters === undefined)
    throw new CommandError(`--delimiters must be one of ${[...delimiterSets.keys()].join(', ')}.`);
  if (given.has('store') && (charset ?? delimiters))
    throw new CommandError('--encoding and --delimiters do not go with --store. Give the store its own options.');

  let rejected = 0;
  function reject(place: string, cause: string): void {
    rejected++;
    terminal.warn(`${place}: skipped, because ${cause}.`);
  }
  const isClean = await withStore(text('store'), (store) =>
    command.run({ input, inputs, text, flag }, { terminal, charset, delimiters, store, reject }),
  );
  return isClean && rejected === 0 ? 0 : 1;
}

/** Separates options from positional arguments. Throws if an option is unknown, lacks its value or should have none. */
function parseOptions(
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
