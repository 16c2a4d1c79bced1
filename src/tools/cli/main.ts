import { createRequire } from 'node:module';
import { messageOf } from '../../base/issues/describe-value.js';
import { check } from './commands/check.js';
import { decode } from './commands/decode.js';
import { diff } from './commands/diff.js';
import { generate } from './commands/generate.js';
import { migrate } from './commands/migrate.js';
import { runCommand } from './run-command.js';
import { snapshot } from './commands/snapshot.js';
import { CommandError, createTerminal, type Streams } from './terminal.js';

const commands = new Map(Object.entries({ generate, check, decode, snapshot, diff, migrate }));

const commandList = Array.from(commands, ([name, { inputs, summary }]) => {
  const usage = `${name} <${inputs.join('> <')}>`;
  return `  ${usage.padEnd(31)}${summary}\n`;
}).join('');

const help = `Usage: mvschema <command> [options]

Commands:
${commandList}
Example:
  mvschema generate ORDERS.DICT --sample ORDERS --out orders.ts

Run mvschema <command> --help for its options, or mvschema --version.
`;

/** Runs the command line, given the arguments after `mvschema`, and returns the exit status. */
export async function main([name, ...rest]: readonly string[], streams: Streams): Promise<number> {
  const terminal = createTerminal(streams);
  try {
    const command = commands.get(name ?? '');
    if (command !== undefined) return await runCommand(command, rest, terminal);
    if (name === '--version')
      await terminal.print(
        `${(createRequire(import.meta.url)('mvschema/package.json') as { version: string }).version}\n`,
      );
    else if (name === '--help' || name === '-h' || name === 'help') await terminal.print(help);
    else
      throw new CommandError(
        `${name === undefined ? 'Name a command' : `'${name}' is not a command`}: use ${[...commands.keys()].join(', ')}, or --help.`,
      );
    return 0;
  } catch (error) {
    terminal.warn(`mvschema: ${messageOf(error)}`);
    return 2;
  }
}
