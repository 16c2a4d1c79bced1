import { blankValue, type Field, type Fields, type ObjectField } from '../../definition/field-tree.js';
import { InvalidParameterError } from '../../base/issues/errors.js';
import { addIssue, createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { isData, propertyOf } from '../../base/values/data.js';
import { copyMerged, type StoredValue } from './copy-merged.js';
import { copyValue, type Run } from './copy-value.js';
import { findIssues } from './find-issues.js';

const throws: Problem = { code: 'invalid_type', cause: 'has a property that throws when it is read' };

/** Checks a whole record, or a patch over `stored`. Gives a copy with gaps filled in and unknown keys dropped, or `undefined` once there are `issues`. */
export function checkValue(
  run: Run,
  root: ObjectField,
  value: unknown,
  issues: Issue[],
  stored?: StoredValue,
): Fields | undefined {
  const copy = attempt(
    () => (stored ? copyMerged(run, root, value, stored.value, stored.isSound) : copyValue(run, root, value)),
    issues,
  );
  if (copy !== unread) explain(run, root, copy, issues);
  return issues.length === 0 ? (copy as Fields) : undefined;
}

/** Like {@link checkValue}, but outside arrays it checks and copies only what is given. */
export function checkPatch(run: Run, root: ObjectField, patch: unknown, issues: Issue[]): Fields | undefined {
  const parts: [Field, unknown][] = [];

  function copyGiven(field: Field, given: unknown): unknown {
    if (field.kind === 'object' && isData(given)) {
      const copy: Fields = {};
      for (const child of field.children) {
        const value = propertyOf(given, child.key);
        if (value !== undefined) copy[child.key] = copyGiven(child, value);
      }
      return copy;
    }
    const isEmptied = given === null && field !== root;
    const copy = copyValue(run, field, isEmptied ? blankValue(field) : given);
    parts.push([field, copy]);
    return isEmptied ? null : copy;
  }

  const copy = attempt(() => copyGiven(root, patch), issues);
  if (copy !== unread)
    for (const [field, part] of run.tooLarge ? parts.slice(-1) : parts) explain(run, field, part, issues);
  // Only the write can tell which rows are new, and so get defaults.
  for (const [row, fields] of run.defaulted ?? [])
    for (const { key } of fields) Reflect.deleteProperty(row as Fields, key);
  return issues.length === 0 ? (copy as Fields) : undefined;
}

const unread = Symbol();

/** Copying calls nothing that throws but a default, which says so itself, and the value's own getters and traps. */
function attempt(copy: () => unknown, issues: Issue[]): unknown {
  try {
    return copy();
  } catch (error) {
    if (error instanceof InvalidParameterError) throw error;
    addIssue(issues, createIssue(throws, []));
    return unread;
  }
}

function explain(run: Run, field: Field, copy: unknown, issues: Issue[]): void {
  if (run.tooLarge !== undefined) addIssue(issues, run.tooLarge);
  else if (!run.isSound) findIssues(run, field, copy, issues);
}
