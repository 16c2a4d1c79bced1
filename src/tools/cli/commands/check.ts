import type { IssueCode } from '../../../base/issues/issue.js';
import { compareText } from '../../../base/values/collections.js';
import { mappedAttributesAndArrays } from '../../audit/mapping.js';
import { createAudit, type Warning } from '../../audit/warnings.js';
import { describeCount } from '../../audit/wording.js';
import { checkQueries } from './check-queries.js';
import { commonHelp, commonOptions, type Command } from '../command.js';
import { chooseSchema, decodeRecords, describeRecordPosition, schemaHelp, schemaOptions } from './decode-records.js';
import { printableLines } from '../terminal.js';

/** All the issues that have the same code and are in the same field. */
interface Finding {
  /** The dotted path without indexes, or `''` for the record as a whole. */
  readonly field: string;
  readonly code: IssueCode;
  /** The number of issues. One record may have several. */
  count: number;
  records: number;
  readonly examples: { id: string; position: string | undefined; message: string }[];
}

interface Report {
  records: number;
  recordsWithIssues: number;
  /** The number of input lines or files that could not be read. */
  rejected: number;
  findings: Finding[];
  warnings: Warning[];
}

const examplesShown = 3;
const warningsShown = 50;

export const check: Command = {
  inputs: ['records'],
  summary: 'count the issues in real records',
  options: { ...schemaOptions, json: 'boolean', strict: 'boolean', queries: 'boolean', ...commonOptions },
  help: `Usage: mvschema check <records> (--schema <module> | --dictionary <input>) [options]
       mvschema check <file> --store <module> [--schema <module>] [--queries] [options]

Reads every record through a schema, and counts the issues by field and code, with examples.
It warns of data that no field maps, of columns that belong to an array, and of a broken export.
In stored text, ^ ] and | stand for the attribute, value and subvalue marks.

Example:
  mvschema check ORDERS --schema orders.ts

Options:
${schemaHelp}
  --json                 print the report as JSON
  --strict               fail on warnings too
  --queries              with --store, check filters in place of records: draw some from the file's own values, run
                         each in the database and as a scan, and report those that differ. It writes nothing
${commonHelp}`,

  async run(parsed, context) {
    const schema = await chooseSchema(parsed, context);
    if (parsed.flag('queries')) return checkQueries(parsed, schema, context);
    const audit = createAudit(mappedAttributesAndArrays(schema));
    const report: Report = { records: 0, recordsWithIssues: 0, rejected: 0, findings: [], warnings: [] };
    const findings = new Map<string, Finding>();
    const reject = (place: string, cause: string): void => {
      report.rejected++;
      context.reject(place, cause);
    };

    for await (const batch of decodeRecords(parsed.input, schema, { ...context, reject })) {
      for (const { item, issues } of batch) {
        report.records++;
        audit.add(item, issues.length > 0);
        if (issues.length === 0) continue;
        report.recordsWithIssues++;
        const seen = new Set<Finding>();
        for (const { code, path, position, message } of issues) {
          const field = path.filter((key) => typeof key === 'string').join('.');
          const finding = findings.get(`${code} ${field}`) ?? { field, code, count: 0, records: 0, examples: [] };
          if (finding.count++ === 0) findings.set(`${code} ${field}`, finding);
          if (seen.has(finding)) continue;
          seen.add(finding);
          if (++finding.records <= examplesShown) finding.examples.push({ id: item._id, position, message });
        }
      }
    }

    report.findings = [...findings.values()].sort(
      (a, b) => b.count - a.count || compareText(a.field, b.field) || compareText(a.code, b.code),
    );
    report.warnings = audit.warnings();
    await context.terminal.print(
      parsed.flag('json') ? `${JSON.stringify(report, undefined, 2)}\n` : describeReport(report),
    );
    return report.recordsWithIssues === 0 && !(parsed.flag('strict') && report.warnings.length > 0);
  },
};

function describeReport({ records, recordsWithIssues, rejected, findings, warnings }: Report): string {
  const lines = findings.flatMap(({ field, code, count, records: affected, examples }) => [
    `${field === '' ? '(record)' : field}: ${code}, ${describeCount(count, 'time')} in ${describeCount(affected, 'record')}`,
    ...examples.map(({ id, position, message }) => `  ${describeRecordPosition(id, position)}  ${message}`),
    '',
  ]);
  for (const { code, message } of warnings.slice(0, warningsShown)) lines.push(`warning: ${code}: ${message}`, '');
  if (warnings.length > warningsShown)
    lines.push(`--json lists ${describeCount(warnings.length - warningsShown, 'more warning')}.`, '');
  const caveat = warnings.length === 0 ? '' : `, ${describeCount(warnings.length, 'warning')}`;
  const outcome = recordsWithIssues === 0 ? 'no issues' : `${recordsWithIssues.toLocaleString('en')} with issues`;
  lines.push(
    `Checked ${describeCount(records, 'record')}: ${outcome}${caveat}.${rejected === 0 ? '' : ` ${describeCount(rejected, 'line')} could not be read.`}`,
  );
  return printableLines(lines);
}
