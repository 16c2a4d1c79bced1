import { createIssue, type Issue } from '../../base/issues/issue.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import type { MigrationPlan } from './plan.js';

const fieldNameOf = ({ path }: Issue): string => path.filter((key) => typeof key === 'string').join('.');

/**
 * Returns a string that is the same for the same fault in the same field and row, even if the field has moved. An issue
 * from `refine` has no position, so its message identifies it.
 */
function issueIdentityOf(issue: Issue, field: string | undefined): string {
  const [row = 0, subrow = 0] = issue.path.filter((key) => typeof key === 'number');
  const fault = issue.category === 'data' ? 'unreadable' : issue.code;
  return JSON.stringify([field, row, subrow, issue.position === undefined ? issue.message : fault]);
}

/**
 * Returns the issues that the migration caused: those of the new record that the old record did not already have.
 * Issues about limits are always returned.
 */
export function issuesCausedByMigration(
  { before, pairs, convert, hasSecrets }: MigrationPlan,
  old: OpenRecord,
  issues: readonly Issue[],
): Issue[] {
  if (issues.length === 0) return [];
  const renamed = (name: string): string => pairs.find(({ from }) => from.name === name)?.to.name ?? name;
  const known = new Set(
    decodeRecord(before, old).issues.map((issue) => issueIdentityOf(issue, renamed(fieldNameOf(issue)))),
  );
  const decrypted = pairs.flatMap(({ from, to }) => (from.cipher && !to.cipher ? to.name : []));
  // What `convert` gives may have been made from a secret.
  if (hasSecrets) decrypted.push(...convert.keys());
  return issues
    .filter((issue) => issue.category === 'limit' || !known.has(issueIdentityOf(issue, fieldNameOf(issue))))
    .map((issue) => {
      // The new schema does not know that these values were encrypted, so its message may quote them, and is replaced.
      const mayQuote =
        issue.position === undefined
          ? issue.code === 'custom' && decrypted.length > 0
          : decrypted.includes(fieldNameOf(issue));
      return mayQuote
        ? createIssue({ code: issue.code, cause: 'breaks a rule of the new schema' }, issue.path, issue.position)
        : issue;
    });
}
