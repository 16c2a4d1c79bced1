import { noteText, type Note } from '../../dictionary/notes.js';
import { commonHelp, commonOptions, storeHelp, type Command } from '../command.js';
import { generateAll } from './generate-all.js';
import { importHelp, importOptions, importRequestOf } from '../layouts/import-layout.js';
import { refuseOverwritingInputs } from '../output/output-file.js';
import { CommandError } from '../terminal.js';
import { generateOrCheckModule } from '../output/write-module.js';

export const generate: Command = {
  inputs: ['dictionary'],
  summary: 'write a TypeScript schema for a dictionary or an include',
  options: {
    ...importOptions,
    name: 'string',
    out: 'string',
    check: 'boolean',
    all: 'boolean',
    store: 'string',
    ...commonOptions,
  },
  help: `Usage: mvschema generate <dictionary> [options]
       mvschema generate <folder of dictionaries> --all --out <folder> [options]
       mvschema generate <file> --store <module> [--sample <file>] [options]

Writes a TypeScript schema for a dictionary, a BASIC include, or T24's .FIELDS routine,
STANDARD.SELECTION record or .table file. A dictionary may be its items, a captured LIST DICT,
or CSV or TSV with the same headings. Notes go to standard error, those that may need action first.

Example:
  mvschema generate ORDERS.DICT --sample ORDERS --name orders --out orders.ts

Options:
${importHelp}
  --name <name>          the name to export (default: from the dictionary's file name)
  --out <file>           where to write (default: standard output)
  --check                write nothing, and fail if the --out file is stale
  --all                  write a module for each dictionary in a folder. Records that lie beside
                         a dictionary, or in the --sample folder, are its sample
${storeHelp}
${commonHelp}`,

  async run(parsed, context) {
    const out = parsed.text('out');
    const check = parsed.flag('check');
    if (check && out === undefined) throw new CommandError('--check needs --out, the file to compare with.');
    refuseOverwritingInputs(out, [parsed.text('store')]);
    const request = importRequestOf(parsed.input, parsed);
    function report(notes: readonly Note[]): void {
      for (const note of notes) context.terminal.warn(`note: ${noteText(note)}`);
    }
    if (!parsed.flag('all')) return generateOrCheckModule(request, { out, check, report }, context);
    if (context.store) throw new CommandError('--all is for a folder, and does not go with --store. Name one file.');
    if (out === undefined) throw new CommandError('--all needs --out, the folder to write to.');
    if (request.name !== undefined || request.layout !== undefined)
      throw new CommandError('--name and --layout are for one dictionary, and do not go with --all.');
    return generateAll(request, out, check, context);
  },
};
