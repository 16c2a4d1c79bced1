import { compareText } from '../../../base/values/collections.js';
import { severities, worstFirst } from '../../diff/change.js';
import { commonHelp, commonOptions, type Command } from '../command.js';
import { compareSchemas, type SchemaComparison } from '../diff/diff-pairs.js';
import { reportedChangesOf, countAffectedRecords, type ReportedChange } from '../diff/diff-records.js';
import { describeChange, failingChangesOf, verdictOf, migrationHint } from '../diff/diff-report.js';
import { loadSchemasOrDictionary } from '../diff/diff-sides.js';
import { compareWithDictionary } from '../diff/diff-with-dictionary.js';
import { CommandError, printableLines } from '../terminal.js';

export const diff: Command = {
  inputs: ['old', 'new'],
  summary: 'say what a change of schema does to records and code',
  options: {
    records: 'string',
    'fail-on': 'string',
    export: 'string',
    layout: 'string',
    store: 'string',
    json: 'boolean',
    ...commonOptions,
  },
  help: `Usage: mvschema diff <old> <new> [options]

Lists what changed, the worst first. Each side is a .ts or .js module or a folder of them, which are run,
a snapshot, a dictionary, or T24's .FIELDS routine or STANDARD.SELECTION record.
  data   stored records would read differently, be refused, or be damaged
  code   records are safe, but code that uses the schema may break
  safe   neither

Example:
  mvschema diff schemas.json schemas.ts

Options:
  --records <records>    count the real records that each data change affects
  --fail-on <severity>   data, code or safe: fail on that or worse (default code)
  --export <name>        compare only this schema; a dictionary or --records needs it if there are several
  --layout <name>        which application, if a side has several STANDARD.SELECTION records
  --store <module>       read from a database: a module whose default export is a RecordStore. --records is then
                         a file in it, and a side that is no module, .json or path is that file's dictionary
  --json                 print { changes } as JSON
${commonHelp}`,

  async run({ inputs: [oldPath = '', newPath = ''], text, flag }, given) {
    const failOn = severities.find((severity) => severity === (text('fail-on') ?? 'code'));
    if (failOn === undefined) throw new CommandError(`--fail-on must be one of ${severities.join(', ')}.`);
    const records = text('records');
    const wanted = text('export');
    const { terminal } = given;
    let rejected = 0;
    const context = {
      ...given,
      reject(place: string, cause: string): void {
        rejected++;
        given.reject(place, cause);
      },
    };

    const old = await loadSchemasOrDictionary(oldPath, context, text('layout'));
    const now = await loadSchemasOrDictionary(newPath, context, text('layout'));
    let comparisons: SchemaComparison[];
    if (now.kind === 'dictionary') comparisons = [compareWithDictionary(old, now, wanted, terminal)];
    else if (old.kind === 'dictionary') comparisons = [compareWithDictionary(now, old, wanted, terminal)];
    else comparisons = compareSchemas(old, now, { wanted, needsOne: records !== undefined }, terminal);

    const found: ReportedChange[] = [];
    for (const comparison of comparisons.sort((a, b) => compareText(a.schema, b.schema)))
      found.push(
        ...worstFirst(
          records === undefined
            ? reportedChangesOf(comparison)
            : await countAffectedRecords(comparison, records, context),
        ),
      );
    const changes = severities.flatMap((severity) => found.filter((change) => change.severity === severity));

    const outcome = { changes, failOn, sides: [old, now], rejected } as const;
    const hasPassed = failingChangesOf(outcome).length === 0 && rejected === 0;
    if (flag('json')) {
      await terminal.print(`${JSON.stringify({ changes }, undefined, 2)}\n`);
      if (!hasPassed) terminal.warn(verdictOf(outcome));
    } else {
      const lines = [...changes.flatMap(describeChange), ...(changes.length > 0 ? [''] : []), verdictOf(outcome)];
      await terminal.print(printableLines(lines));
    }
    const hint = migrationHint(outcome, comparisons);
    if (hint !== undefined) terminal.warn(hint);
    return hasPassed;
  },
};
