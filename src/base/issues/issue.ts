/** The stable code of an {@link Issue}, to branch on or to translate by. */
export type IssueCode =
  | 'required'
  | 'invalid_type'
  | 'not_in_enum'
  | 'no_match'
  | 'too_short'
  | 'too_long'
  | 'too_small'
  | 'too_big'
  | 'too_precise'
  | 'custom'
  | 'id_no_match'
  | 'invalid_id'
  | 'contains_mark'
  | 'out_of_range'
  | 'unencodable'
  | 'conflict'
  | 'ambiguous_row'
  | 'unreadable'
  | 'unexpected_multivalue'
  | 'invalid_encoding'
  | 'decrypt_failed'
  | 'foreign_key'
  | 'too_large'
  | 'too_many_issues';

/** What an {@link Issue} is about: a broken rule, a cell that can't be read, a missing record, or a limit. */
export type IssueCategory = 'validation' | 'data' | 'reference' | 'limit';

/** One thing that is wrong with a value or a record. It never holds the plaintext of an encrypted field. */
export interface Issue {
  readonly code: IssueCode;
  readonly category: IssueCategory;
  /** English text that names the field and the cause. */
  readonly message: string;
  /** The place in the value, such as `['lines', 1, 'price']`. Empty for the record as a whole. */
  readonly path: readonly (string | number)[];
  /** The cell in the record, such as `'7.2'`. */
  readonly position?: string;
}

/**
 * What is wrong, without saying where. {@link createIssue} adds the path and makes an {@link Issue}. `cause` finishes a
 * sentence that starts with the field, as `must be a string` does.
 */
export interface Problem {
  readonly code: IssueCode;
  readonly cause: string;
}

/** The category of each code. A code that is not listed is in `'validation'`. */
const categories: Partial<Record<IssueCode, IssueCategory>> = {
  unreadable: 'data',
  unexpected_multivalue: 'data',
  invalid_encoding: 'data',
  decrypt_failed: 'data',
  foreign_key: 'reference',
  too_large: 'limit',
  too_many_issues: 'limit',
};

const maxIssues = 1000;

/** Makes the issue for a problem at `path`. `found` describes the offending value, for the end of the message. */
export function createIssue({ code, cause }: Problem, path: Issue['path'], position?: string, found?: string): Issue {
  const message = `${describeFieldOrRecord(path)} ${cause}${found === undefined ? '' : ` (found ${found})`}.`;
  const issue = { code, category: categories[code] ?? 'validation', message, path };
  return position === undefined ? issue : { ...issue, position };
}

/** Returns a copy of an issue with another path, and with that path in its message too. */
export function withIssuePath(issue: Issue, path: Issue['path']): Issue {
  const named =
    issue.path.length === 0 ? describeFieldOrRecord : (keys: Issue['path']): string => `'${keys.join('.')}'`;
  return { ...issue, path, message: issue.message.replace(named(issue.path), () => named(path)) };
}

function describeFieldOrRecord(path: Issue['path']): string {
  return path.length === 0 ? 'The record' : `Field '${path.join('.')}'`;
}

/** Whether a list of issues has passed the limit, and so ends with `too_many_issues` and takes no more. */
export function isIssueListFull(issues: readonly Issue[]): boolean {
  return issues.length > maxIssues;
}

/** Appends an issue. After 1,000 issues it appends one `too_many_issues` instead, and ignores the rest. */
export function addIssue(issues: Issue[], issue: Issue): void {
  if (issues.length < maxIssues) issues.push(issue);
  else if (!isIssueListFull(issues))
    issues.push(createIssue({ code: 'too_many_issues', cause: 'has more than 1,000 issues' }, []));
}

/** Groups messages by dotted path. */
export function groupMessagesByPath(issues: readonly Issue[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { path, message } of issues) {
    const name = path.join('.');
    groups.set(name, [...(groups.get(name) ?? []), message]);
  }
  return groups;
}
