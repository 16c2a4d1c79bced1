import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { printSchema } from '../dictionary/print-schema.js';
import { ignoring } from '../node/system-error.js';
import { commonHelp, type Command } from './command.js';
import { detectUtf16 } from './read-lines.js';
import { readDictionary } from './sources.js';
import { CommandError } from './terminal.js';

export const generate: Command = {
  input: 'dictionary',
  options: { sample: 'string', name: 'string', out: 'string', check: 'boolean' },
  help: `Usage: mvschema generate <dictionary> [options]

Writes a TypeScript schema for a dictionary, or for a BASIC include of EQU statements.
Notes on each decision go to standard error.

Example:
  mvschema generate ORDERS.DICT --sample ORDERS --name orders --out orders.ts

Options:
  --sample <records>     real records, which correct the dictionary
  --name <name>          the name to export (default: from the dictionary's file name)
  --out <file>           where to write (default: standard output)
  --check                write nothing, and fail if the --out file is stale
${commonHelp}`,

  async run({ input, text, flag }, context) {
    const out = text('out');
    if (flag('check') && out === undefined) throw new CommandError('--check needs --out, the file to compare with.');
    if (
      out !== undefined &&
      [input, text('sample')].some((path) => path !== undefined && resolve(path) === resolve(out))
    ) {
      throw new CommandError(`--out would overwrite the input ${out}.`);
    }
    const imported = await readDictionary(input, text('sample'), context);
    const source = printSchema(imported, { name: text('name') ?? nameOf(input) });
    const { terminal } = context;

    if (out !== undefined && flag('check')) {
      const isCurrent = (await readSource(out)) === source;
      if (!isCurrent) terminal.warn(`${out} is stale or missing. Run this command without --check to write it.`);
      return isCurrent;
    }
    for (const note of imported.notes) terminal.warn(`note: ${note}`);
    if (out === undefined) await terminal.print(source);
    else {
      await mkdir(dirname(out), { recursive: true });
      await writeFile(out, source);
    }
    return true;
  },
};

/** `ORDERS.dict.jsonl`, `D_ORDERS` and `I_F.ORDERS` all describe ORDERS. */
function nameOf(path: string): string {
  return path === '-'
    ? ''
    : basename(resolve(path)).replace(/^(D_|I_F\.|DICT\.)|(\.(dict?|jsonl?|ndjson|txt|h|inc))+$/gi, '');
}

/** A checkout or an editor may have changed the line ends or the encoding, and that is not stale. */
async function readSource(path: string): Promise<string | undefined> {
  const bytes = await readFile(path).catch(ignoring('ENOENT'));
  return bytes && new TextDecoder(detectUtf16(bytes)).decode(bytes).replaceAll('\r\n', '\n');
}
