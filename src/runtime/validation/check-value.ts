import { InvalidParameterError } from '../../base/issues/errors.js';
import { addIssue, createIssue, isFull, type Problem, type Issue } from '../../base/issues/issue.js';
import { isData, propertyOf } from '../../base/values/data.js';
import { blankValue, isInArray, type ObjectField, type Fields, type Field } from '../../definition/field-tree.js';
import { topLevel, outerPathOf, rowOf, issueAt, type Place } from '../../definition/place.js';
import { checkKeys } from './check-keys.js';
import { copyGiven } from './copy-given.js';
import { copyMerged, type StoredValue } from './copy-patch.js';
import { copyValue, type Run } from './copy-value.js';

export const notObject: Problem = { code: 'invalid_type', cause: 'must be an object' };
export const notArray: Problem = { code: 'invalid_type', cause: 'must be an array' };
const throws: Problem = { code: 'invalid_type', cause: 'has a property that throws when it is read' };
const unsteady: Problem = { code: 'custom', cause: 'failed a rule that passed it when asked again' };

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
  if (copy !== unread && (run.failed ?? run.tooLarge)) explain(run, [[root, copy]], topLevel, issues);
  return issues.length === 0 ? (copy as Fields) : undefined;
}

/** Like {@link checkValue}, but outside arrays it checks and copies only what is given. A strict patch has nothing to drop or to fill in. */
export function checkPatch(
  run: Run,
  root: ObjectField,
  patch: unknown,
  isStrict: boolean,
  issues: Issue[],
): Fields | undefined {
  const parts: [Field, unknown][] = [];
  run.isPatch = true;

  function copyPart(field: Field, given: unknown): unknown {
    const isEmptied = given === null && field !== root;
    const copy = copyValue(run, field, isEmptied ? blankValue(field) : given);
    parts.push([field, copy]);
    return isEmptied ? null : copy;
  }

  const copy = attempt(() => copyGiven(root, patch, copyPart), issues);
  if (copy !== unread) explain(run, parts, topLevel, issues);
  if (isStrict && copy !== unread && !run.tooLarge)
    attempt(() => {
      checkKeys(root, patch, topLevel, wouldBeEmptied, issues);
    }, issues);
  // Only the write can tell which rows are new, and so get defaults.
  for (const [row, fields] of run.defaulted ?? [])
    for (const { key } of fields) Reflect.deleteProperty(row as Fields, key);
  return issues.length === 0 ? (copy as Fields) : undefined;
}

/** A row with an id keeps what it leaves out, and a required column that is left out has its issue already. */
const wouldBeEmptied = (field: Field, hasRowId: boolean): boolean =>
  isInArray(field) && !hasRowId && !(field.kind === 'scalar' && (field.required || field.makeDefault));

const unread = /* @__PURE__ */ Symbol();

/** Copying calls nothing that throws but a default, which says so itself, and the value's own getters and traps. */
export function attempt(copy: () => unknown, issues: Issue[]): unknown {
  try {
    return copy();
  } catch (error) {
    if (error instanceof InvalidParameterError) throw error;
    addIssue(issues, createIssue(throws, []));
    return unread;
  }
}

/** Adds the issues of the parts of a copy. If the quick pass failed, there is at least one. */
export function explain(run: Run, parts: readonly [Field, unknown][], place: Place, issues: Issue[]): void {
  if (run.tooLarge) addIssue(issues, run.tooLarge);
  else if (run.failed) {
    for (const [field, part] of parts) findIssues(run, field, part, place, issues);
    if (issues.length === 0) addIssue(issues, createIssue(unsteady, outerPathOf(run.failed)));
  }
}

/** The full pass, which knows where it is and goes on after a failure. */
export function findIssues(run: Run, field: Field, value: unknown, place: Place, issues: Issue[]): void {
  if (isFull(issues)) return;
  let problem: Problem | undefined;
  if (field.kind === 'scalar') problem = run.check(field, value, run.format);
  else if (field.kind === 'object') {
    if (!isData(value)) problem = notObject;
    else
      for (const child of field.children)
        // Only a row with an id is copied with gaps.
        if (propertyOf(value, child.key) !== undefined) findIssues(run, child, value[child.key], place, issues);
  } else if (!Array.isArray(value)) problem = notArray;
  else for (const [index, item] of value.entries()) findIssues(run, field.item, item, rowOf(place, index), issues);
  if (problem) addIssue(issues, issueAt(field, place, problem, problem.code === 'required' ? undefined : value));
}
