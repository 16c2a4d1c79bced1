import { createIssue, type Issue } from '../../base/issues/issue.js';
import type { Conversion } from './convert.js';
import { isRefusal } from './refusal.js';

/** An issue of the converted `value` as the form sees it: at the form's own indexes, and with the reason for a refusal. */
export function toFormIssue(issue: Issue, value: unknown, { indexes }: Conversion): Issue {
  let found = value;
  const path = issue.path.map((key) => {
    const index = indexes.get(found)?.[Number(key)];
    found = Reflect.get(Object(found), key);
    return index ?? key;
  });
  if (isRefusal(found)) return createIssue(found(), path, issue.position);
  return { ...issue, path, message: issue.message.replace(`'${issue.path.join('.')}'`, () => `'${path.join('.')}'`) };
}
