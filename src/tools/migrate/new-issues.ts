import { createIssue, type Issue } from '../../base/issues/issue.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import type { Plan } from './plan.js';

const fieldOf = ({ path }: Issue): string => path.filter((key) => typeof key === 'string').join('.');

/** Equal for one fault of one cell, wherever it is stored. Rules from `refine` have no cell, and are told by their words. */
function keyOf(issue: Issue, field: string | undefined): string {
  const [row = 0, subrow = 0] = issue.path.filter((key) => typeof key === 'number');
  const fault = issue.category === 'data' ? 'unreadable' : issue.code;
  return JSON.stringify([field, row, subrow, issue.position === undefined ? issue.message : fault]);
}

/** Those of the issues in a migrated record that the old schema did not find in the old one. */
export function newIssues(
  { before, pairs, convert, hasSecrets }: Plan,
  old: OpenRecord,
  issues: readonly Issue[],
): Issue[] {
  if (issues.length === 0) return [];
  const renamed = (name: string): string => pairs.find(({ from }) => from.name === name)?.to.name ?? name;
  const known = new Set(decodeRecord(before, old).issues.map((issue) => keyOf(issue, renamed(fieldOf(issue)))));
  const decrypted = pairs.flatMap(({ from, to }) => (from.cipher && !to.cipher ? to.name : []));
  // What `convert` gives may have been made from a secret.
  if (hasSecrets) decrypted.push(...convert.keys());
  return issues
    .filter((issue) => issue.category === 'limit' || !known.has(keyOf(issue, fieldOf(issue))))
    .map((issue) => {
      // The new schema does not know that these were secrets, and would quote them.
      const mayQuote =
        issue.position === undefined
          ? issue.code === 'custom' && decrypted.length > 0
          : decrypted.includes(fieldOf(issue));
      return mayQuote
        ? createIssue({ code: issue.code, cause: 'breaks a rule of the new schema' }, issue.path, issue.position)
        : issue;
    });
}
