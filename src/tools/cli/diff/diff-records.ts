import { testForAffectedRecords, type RecordTest } from '../../diff/affected-records.js';
import { toSchemaChange, type Finding, type SchemaChange } from '../../diff/change.js';
import { normalizeRecord } from '../../../base/record/open-record.js';
import { textFormat } from '../../../base/record/record-format.js';
import type { SchemaComparison } from './diff-pairs.js';
import { displayName, sentenceToCause, type InputContext } from '../input/input.js';
import { openRecords, withProgress } from '../input/sources.js';
import { CommandError } from '../terminal.js';

/** How many of the records given to `--records` a change affects, with the ids of the first few. */
export interface RecordCount {
  readonly counted: RecordTest['finds'];
  count: number;
  /** How many records were read. */
  readonly total: number;
  readonly ids: string[];
}

export interface ReportedChange extends SchemaChange {
  /** The name of the schema or subroutine in its module, such as `orders` or `sales.lines`. */
  readonly schema: string;
  readonly records?: RecordCount;
}

const idsShown = 3;

export const reportedChangesOf = ({ schema, findings }: SchemaComparison): ReportedChange[] =>
  findings.map((finding) => ({ schema, ...toSchemaChange(finding) }));

/**
 * Reads the records at `path`, and counts those that each `data` change affects. A new optional field is counted too:
 * it becomes a `data` change if any record already holds data in its cell.
 */
export async function countAffectedRecords(
  comparison: SchemaComparison,
  path: string,
  context: InputContext,
): Promise<ReportedChange[]> {
  const { schema, findings, sides } = comparison;
  const tallies = new Map<Finding, { test: RecordTest['test']; records: RecordCount }>();
  for (const finding of findings) {
    if (!sides || (finding.severity !== 'data' && finding.code !== 'field_added')) continue;
    const { finds, test } = testForAffectedRecords(finding, ...sides);
    tallies.set(finding, { test, records: { counted: finds, count: 0, total: 0, ids: [] } });
  }

  let total = 0;
  for await (const batch of withProgress(await openRecords(path, context), context.terminal)) {
    for (const { _id, record, delimiters } of batch) {
      const opened = normalizeRecord(record, textFormat(delimiters));
      const [issue] = opened.issues;
      if (issue) {
        context.reject(_id, sentenceToCause(issue.message));
        continue;
      }
      total++;
      for (const { test, records } of tallies.values())
        if (test(_id, opened) && ++records.count <= idsShown) records.ids.push(_id);
    }
  }
  if (total === 0) throw new CommandError(`${displayName(path)} has no records, so nothing could be counted.`);

  return findings.map((finding): ReportedChange => {
    const change = { schema, ...toSchemaChange(finding) };
    const tally = tallies.get(finding);
    if (tally === undefined || (finding.severity !== 'data' && tally.records.count === 0)) return change;
    const records = { ...tally.records, total };
    if (finding.severity === 'data') return { ...change, records };
    const message = `${finding.message} But some records already hold data there, which a whole record that leaves it out would empty.`;
    return { ...change, severity: 'data', message, records };
  });
}
