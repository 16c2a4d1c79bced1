import { describeCount } from '../../audit/wording.js';
import { severities, type Severity } from '../../diff/change.js';
import { describeRecordPosition } from '../commands/decode-records.js';
import type { SchemaComparison } from './diff-pairs.js';
import type { RecordCount, ReportedChange } from './diff-records.js';
import type { Dictionary, Schemas } from './diff-sides.js';

export function describeChange({ severity, schema, message, records }: ReportedChange): string[] {
  return [`${severity}  ${schema}: ${message}`, ...(records ? [`      ${describeAffectedRecords(records)}`] : [])];
}

function describeAffectedRecords({ counted, count, total, ids }: RecordCount): string {
  const share = `${count.toLocaleString('en')} of ${describeCount(total, 'record')}`;
  const shown =
    count === 0
      ? ''
      : `${count > ids.length ? ', such as' : ':'} ${ids.map((id) => describeRecordPosition(id, undefined)).join(', ')}`;
  const sentences = {
    affected: `It affects ${share}${shown}.`,
    some: `It affects at least ${share}${shown}. A snapshot lacks the function that would show others.`,
    holding: `A value is stored there in ${share}${shown}.${count === 0 ? '' : ' How many of those it affects is not known.'}`,
    all: `The records can't show which it affects. It may be any of ${describeCount(total, 'record')}${shown}.`,
  };
  return sentences[counted];
}

/** The result of a run of `diff`. */
export interface Outcome {
  readonly changes: readonly ReportedChange[];
  readonly failOn: Severity;
  readonly sides: readonly [old: Schemas | Dictionary, now: Schemas | Dictionary];
  /** How many lines or files of the input could not be read. */
  readonly rejected: number;
}

export const failingChangesOf = ({ changes, failOn }: Outcome): ReportedChange[] =>
  changes.filter(({ severity }) => severities.indexOf(severity) <= severities.indexOf(failOn));

const harms: Record<Severity, string> = {
  data: 'can misread, refuse or damage stored records',
  code: 'can break code that uses the schema',
  safe: 'would pass, but --fail-on is safe',
};

/**
 * The report's last line. It says whether the run passed and, if not, why, and what to do if the change is intended.
 */
export function verdictOf(outcome: Outcome): string {
  const { changes, failOn, rejected } = outcome;
  const failures = failingChangesOf(outcome);
  const tally = (among: readonly ReportedChange[], word: (count: number, severity: Severity) => string): string[] =>
    severities.flatMap((severity) => {
      const { length } = among.filter((change) => change.severity === severity);
      return length === 0 ? [] : word(length, severity);
    });
  const reasons = tally(
    failures,
    (count, severity) => `${describeCount(count, `${severity} change`)} ${harms[severity]}`,
  );
  if (rejected > 0) reasons.push(`${describeCount(rejected, 'line')} of the input could not be read`);
  if (reasons.length > 0) return `Failed: ${reasons.join(', and ')}. ${adviceForFailedDiff(outcome, failures)}`;
  if (changes.length === 0) return 'Passed: no changes.';
  const found = tally(changes, (count, severity) => describeCount(count, `${severity} change`));
  return `Passed: ${found.join(' and ')}, and --fail-on is ${failOn}.`;
}

/** Matches the codes of the changes for which `migrate` can rewrite records. */
const carried = /^(path|db_decimals|db_format|db_values|encrypted|depth)_changed$/;

/** A line that gives the `migrate` command for the failing changes, or `undefined` if `migrate` can't help with any. */
export function migrationHint(outcome: Outcome, comparisons: readonly SchemaComparison[]): string | undefined {
  const routes = new Map(comparisons.map(({ schema, via }) => [schema, via]));
  // No records are stored with a schema that is only a subroutine's argument.
  const helped = failingChangesOf(outcome).filter(
    ({ severity, code, schema }) => severity === 'data' && carried.test(code) && routes.get(schema) !== 'argument',
  );
  if (helped.length === 0 || outcome.sides.some(({ kind }) => kind === 'dictionary')) return undefined;
  const modules = outcome.sides.map((side, index) =>
    side.kind === 'module' ? side.path : `<${index === 0 ? 'old' : 'new'} module>`,
  );
  const command = `mvschema migrate ${modules.join(' ')} <records>`;
  // `migrate` finds only schemas that are exported directly. Given a module that offers this one in another way, it
  // would pick a different schema.
  return helped.every(({ schema }) => routes.get(schema) === 'export')
    ? `To carry the stored records over, run: ${command}`
    : `To carry the stored records over, export the schema directly from both modules, and run: ${command} --export <name>`;
}

function adviceForFailedDiff({ sides: [old, now] }: Outcome, failures: readonly ReportedChange[]): string {
  if (failures.length === 0) return 'Mend the input, or export it again.';
  if (old.kind === 'dictionary' || now.kind === 'dictionary')
    return 'If the change is meant, bring the schema and the dictionary into line; mvschema generate shows what the dictionary says.';
  const first = failures.some(({ severity }) => severity === 'data')
    ? 'see that the stored records suit it, and then '
    : '';
  // A snapshot that is piped in, such as one from `git show`, has no file to write again.
  const isKept = old.kind === 'snapshot' && old.path !== '-' && !old.path.startsWith('/dev/');
  const step =
    isKept && now.kind !== 'snapshot'
      ? `run: mvschema snapshot ${now.path} --out ${old.path}`
      : 'make the new schemas the baseline that this gate compares with.';
  return `If the change is meant, ${first}${step}`;
}
