import { parseSorted, printSnapshots, refuseLaterFormat } from '../diff/snapshot-file.js';
import { isSameJson, snapshotOf } from '../diff/snapshot.js';
import { layoutOf } from '../../runtime/schema/layout-of.js';
import type { Command } from './command.js';
import { loadSchemas } from './load-schema.js';
import { protectInputs, readOutput, writeOutput } from './output-file.js';
import { CommandError } from './terminal.js';

export const snapshot: Command = {
  inputs: ['module'],
  summary: "record a module's schemas as JSON, for diff",
  options: { out: 'string', check: 'boolean' },
  help: `Usage: mvschema snapshot <module> --out <file> [--check]

Writes every schema that a .ts or .js module exports as sorted JSON, one field to a line.
Commit the file, and mvschema diff can tell what a later change does. The module is run.

Example:
  mvschema snapshot schemas.ts --out schemas.json

Options:
  --out <file>           where to write (default: standard output)
  --check                write nothing, and fail if the --out file is stale
  -h, --help             show this

Exit status: 0 written or current, 1 stale, 2 could not run.
`,

  async run({ input, text, flag }, { terminal }) {
    const out = text('out');
    if (flag('check') && out === undefined) throw new CommandError('--check needs --out, the file to compare with.');
    protectInputs(out, [input]);
    const schemas = Array.from(
      await loadSchemas(input),
      ([name, schema]) => [name, snapshotOf(layoutOf(schema))] as const,
    );
    const printed = printSnapshots(new Map(schemas));
    if (out === undefined) {
      await terminal.print(printed);
      return true;
    }

    const found = await readOutput(out);
    const stored = parseSorted(found ?? '');
    refuseLaterFormat(stored, out);
    // A file that says the same keeps the layout that a formatter gave it.
    if (isSameJson(stored, parseSorted(printed))) return true;
    if (!flag('check')) await writeOutput(out, printed);
    else if (found === undefined) terminal.warn(`${out} is missing. Run this command without --check to write it.`);
    else
      terminal.warn(
        `${out} is stale. mvschema diff ${out} ${input} shows what changed. If that is meant, run this command without --check, and commit the file.`,
      );
    return !flag('check');
  },
};
