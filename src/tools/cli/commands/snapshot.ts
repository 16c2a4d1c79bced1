import { exportedSchemas, indirectlyOfferedNames, mapSchemas } from '../../diff/catalog.js';
import { parseJsonWithSortedKeys, snapshotFileText, refuseLaterFormat } from '../../diff/snapshot-file.js';
import { isSameJson } from '../../diff/snapshot.js';
import type { Command } from '../command.js';
import { loadCatalog, modulePathsOf, schemasNotInSnapshotNote } from '../modules/load-catalog.js';
import { refuseOverwritingInputs, readOutput, writeOutput } from '../output/output-file.js';
import { refuseOverwritingCode } from '../output/protect-code.js';
import { CommandError } from '../terminal.js';

/** How a snapshot file starts. Such a file may be overwritten. */
const snapshotStart = /^\s*\{\s*"format"\s*:\s*\d/;

export const snapshot: Command = {
  inputs: ['module'],
  summary: "record a module's schemas as JSON, for diff",
  options: { out: 'string', check: 'boolean' },
  help: `Usage: mvschema snapshot <module> --out <file> [--check]

Writes every schema that a .ts or .js module offers as sorted JSON, one field to a line: its exports, those of
its models and subroutines, and those inside exported namespaces, plain objects and arrays.
Commit the file, and mvschema diff can tell what a later change does.
<module> may be a folder of modules. Each module is run.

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
    refuseOverwritingInputs(out, [input, ...modulePathsOf(input)]);
    const catalog = mapSchemas(await loadCatalog(input, terminal), (side) => side.snapshot);
    const printed = snapshotFileText(catalog.schemas, catalog);
    if (out === undefined) {
      await terminal.print(printed);
      return true;
    }

    if (!flag('check')) refuseOverwritingCode(out, snapshotStart);
    const found = await readOutput(out);
    const stored = parseJsonWithSortedKeys(found ?? '');
    refuseLaterFormat(stored, out);
    // If the file holds the same JSON, it is not rewritten, so any formatting that the user gave it stays.
    if (isSameJson(stored, parseJsonWithSortedKeys(printed))) return true;
    // A snapshot from an earlier release has only the schemas that the module exports directly, and not those of its
    // models or namespaces. Such a file passes `--check`. Without `--check`, it is rewritten if there is more to
    // record.
    if (isSameJson(stored, parseJsonWithSortedKeys(snapshotFileText(exportedSchemas(catalog))))) {
      const unrecorded = indirectlyOfferedNames(catalog);
      const hasAliases = [...(catalog.origins?.values() ?? [])].some(({ aliases }) => aliases !== undefined);
      if (flag('check') && unrecorded.length > 0) terminal.warn(schemasNotInSnapshotNote(out, unrecorded));
      if (flag('check') || (unrecorded.length === 0 && !hasAliases)) return true;
    }
    if (!flag('check')) await writeOutput(out, printed);
    else if (found === undefined) terminal.warn(`${out} is missing. Run this command without --check to write it.`);
    else
      terminal.warn(
        `${out} is stale. mvschema diff ${out} ${input} shows what changed. If that is meant, run this command without --check, and commit the file.`,
      );
    return !flag('check');
  },
};
