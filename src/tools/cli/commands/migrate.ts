import { compiledSchemaOf } from '../../../runtime/schema/layout-of.js';
import { planMigration } from '../../migrate/plan.js';
import { commonHelp, commonOptions, type Command } from '../command.js';
import { openInputFile, type InputContext } from '../input/input.js';
import { withJournalLock } from '../journal/journal.js';
import { loadSchema } from '../modules/load-schema.js';
import { loadConvertModule } from '../migrate/migrate-convert.js';
import { findDictionaryChanges } from '../migrate/migrate-dictionary.js';
import { migrateExport, refuseOutputWithinInputs } from '../migrate/migrate-export.js';
import { createMigrationReport, type Summary } from '../migrate/migrate-report.js';
import { migrateStore } from '../migrate/migrate-store.js';
import { refuseOverwritingCode } from '../output/protect-code.js';
import { readLines } from '../input/read-lines.js';
import { CommandError } from '../terminal.js';

const storeOptions = { write: 'boolean', journal: 'string', undo: 'boolean', only: 'string' } as const;

/** How a file that `migrate --out` has written starts. Such a file may be overwritten. */
const exportStart = /^\s*\{\s*"_id"\s*:/;

export const migrate: Command = {
  inputs: ['old', 'new', 'records'],
  summary: 'carry stored records over a change of schema',
  options: {
    export: 'string',
    convert: 'string',
    out: 'string',
    store: 'string',
    ...storeOptions,
    json: 'boolean',
    ...commonOptions,
  },
  help: `Usage: mvschema migrate <old module> <new module> <records> [--out <file>] [options]
       mvschema migrate <old module> <new module> <file> --store <module> [--write --journal <file>] [--undo] [options]

Rewrites records so that the new schema reads what the old one did, or what --convert computes.
Without --out or --write it only reports.
It tries every record first, and writes none if any is refused. Stop the programs that write to the file, and change
them together with the data. A record does not show its layout: only the same journal keeps it from a second conversion.

Example:
  mvschema migrate old.ts new.ts ORDERS --store db.ts --write --journal orders.journal

Options:
  --export <name>        which schema of each module, if it exports several; the modules are run
  --convert <module>     compute values: its default export has a function for each such field of the new schema
  --out <file>           write the records of an export there, as JSON Lines
  --store <module>       use a database: a module whose default export is a RecordStore, or a promise of one
  --write                change the records in the store; the same command resumes a run that stopped
  --journal <file>       where each write is noted first. It holds the old records
  --undo                 restore each record that is still as the migration wrote it
  --only <file>          take only the records whose ids are in that file, one to a line
  --json                 print the report as JSON
${commonHelp}`,

  async run({ inputs, text, flag }, context) {
    const [oldPath = '', newPath = '', records = ''] = inputs;
    const { store, terminal } = context;
    const out = text('out');
    const journal = text('journal');
    const only = text('only');
    const writes = flag('write');
    const isUndo = flag('undo');
    const misplaced = store ? undefined : Object.keys(storeOptions).find((option) => text(option) !== undefined);
    if (misplaced !== undefined) throw new CommandError(`--${misplaced} goes with --store. For an export, use --out.`);
    if (store && out !== undefined)
      throw new CommandError('--out goes with an export. With --store, use --write and --journal.');
    if ((writes || isUndo) && journal === undefined)
      throw new CommandError(
        `--${isUndo ? 'undo' : 'write'} needs --journal <file>, which says which records are converted.`,
      );
    const convertPath = text('convert');
    if (out !== undefined) refuseOutputWithinInputs(out, convertPath === undefined ? inputs : [...inputs, convertPath]);

    const before = compiledSchemaOf(await loadSchema(oldPath, text('export')));
    const after = compiledSchemaOf(await loadSchema(newPath, text('export')));
    const convert = convertPath === undefined ? undefined : await loadConvertModule(convertPath, after);
    if (out !== undefined) refuseOverwritingCode(out, exportStart);
    const plan = planMigration(before, after, convert?.functions ?? new Map());
    const report = createMigrationReport(plan, terminal, flag('json'));
    if (!store) return report.finish(await migrateExport(records, out, plan, report, context));

    const ids = only === undefined ? undefined : await readIds(only, context);
    const run = (): Promise<Summary> =>
      migrateStore({
        store,
        file: records,
        delimiters: store.delimiters,
        plan,
        convertHash: convert?.hash,
        journal,
        writes,
        isUndo,
        only: ids,
        report,
        terminal,
      });
    const summary = await (writes && journal !== undefined ? withJournalLock(journal, run) : run());
    // After an undo, the dictionary must describe the old layout again.
    const direction = isUndo ? planMigration(after, before, new Map()) : plan;
    return report.finish(summary, await findDictionaryChanges(store, records, direction, terminal));
  },
};

async function readIds(path: string, context: InputContext): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const lines of readLines((await openInputFile(path, context)).chunks))
    for (const { text } of lines) ids.add(text);
  return ids;
}
