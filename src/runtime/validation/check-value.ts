// Validation has two passes. The quick pass, in copy-value.ts, copies the value and only notes whether anything failed.
// If something did, the full pass, `addFieldIssues`, walks the copy to give each issue its path.

import { InvalidParameterError } from '../../base/issues/errors.js';
import { addIssue, createIssue, isIssueListFull, type Problem, type Issue } from '../../base/issues/issue.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import { blankValue, isInArray, type ObjectField, type Fields, type Field } from '../../definition/field-tree.js';
import { topLevel, pathToOutermostArray, placeOfRow, issueAt, type Place } from '../../definition/place.js';
import { checkUnknownAndMissingKeys } from './check-keys.js';
import { copyGivenFields } from './copy-given.js';
import { mergePatchOverStored, type StoredValue } from './copy-patch.js';
import { copyValue, type ValidationRun } from './copy-value.js';

export const notObject: Problem = { code: 'invalid_type', cause: 'must be an object' };
export const notArray: Problem = { code: 'invalid_type', cause: 'must be an array' };
const getterThrows: Problem = { code: 'invalid_type', cause: 'has a property that throws when it is read' };
const inconsistentRule: Problem = { code: 'custom', cause: 'failed a rule that passed it when asked again' };

/**
 * Validates a whole record, or a patch laid over `stored`. Returns a copy with gaps filled in and unknown keys dropped,
 * or `undefined` if there are `issues`.
 */
export function checkAndCopyValue(
  run: ValidationRun,
  root: ObjectField,
  value: unknown,
  issues: Issue[],
  stored?: StoredValue,
): Fields | undefined {
  const copy = catchGetterErrors(
    () => (stored ? mergePatchOverStored(run, root, value, stored.value, stored.isSound) : copyValue(run, root, value)),
    issues,
  );
  if (copy !== copyFailed && (run.failed ?? run.tooLarge)) addIssuesIfRunFailed(run, [[root, copy]], topLevel, issues);
  return issues.length === 0 ? (copy as Fields) : undefined;
}

/**
 * Validates a patch by itself, for `partial()`. Unlike {@link checkAndCopyValue}, outside arrays it checks and copies only the
 * fields that are given. With `isStrict`, an unknown key is an issue, and so is a column that a row leaves out and a
 * write would empty.
 */
export function checkAndCopyPatch(
  run: ValidationRun,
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

  const copy = catchGetterErrors(() => copyGivenFields(root, patch, copyPart), issues);
  if (copy !== copyFailed) addIssuesIfRunFailed(run, parts, topLevel, issues);
  if (isStrict && copy !== copyFailed && !run.tooLarge)
    catchGetterErrors(() => {
      checkUnknownAndMissingKeys(root, patch, topLevel, isEmptiedIfLeftOut, issues);
    }, issues);
  // Take the defaults out again. They are for new rows, and only the write can tell which rows are new.
  for (const [row, fields] of run.defaulted ?? [])
    for (const { key } of fields) Reflect.deleteProperty(row as Fields, key);
  return issues.length === 0 ? (copy as Fields) : undefined;
}

/**
 * Whether a write would empty this field if a patch left it out. That is so for a column of a row with no id, unless
 * the column has a default, or is required and so has an issue already.
 */
const isEmptiedIfLeftOut = (field: Field, hasRowId: boolean): boolean =>
  isInArray(field) && !hasRowId && !(field.kind === 'scalar' && (field.required || field.makeDefault));

/** What {@link catchGetterErrors} returns if the copy threw. */
const copyFailed = /* @__PURE__ */ Symbol();

/**
 * Runs `copy` and returns its result. If a getter or a proxy in the user's value throws, it adds an issue and returns
 * `copyFailed`. The only other thing that can throw is a field's `default`, whose `InvalidParameterError` is passed on.
 */
export function catchGetterErrors(copy: () => unknown, issues: Issue[]): unknown {
  try {
    return copy();
  } catch (error) {
    if (error instanceof InvalidParameterError) throw error;
    addIssue(issues, createIssue(getterThrows, []));
    return copyFailed;
  }
}

/**
 * Adds the issues that the quick pass ran into, by making the full pass over `parts`, each a field with its copied
 * value. If the quick pass failed, at least one issue results, even if a user's rule passes when it is asked again.
 */
export function addIssuesIfRunFailed(
  run: ValidationRun,
  parts: readonly [Field, unknown][],
  place: Place,
  issues: Issue[],
): void {
  if (run.tooLarge) addIssue(issues, run.tooLarge);
  else if (run.failed) {
    for (const [field, part] of parts) addFieldIssues(run, field, part, place, issues);
    if (issues.length === 0) addIssue(issues, createIssue(inconsistentRule, pathToOutermostArray(run.failed)));
  }
}

/** The full pass: adds an issue, with its path, for every invalid part of a copied value. */
export function addFieldIssues(run: ValidationRun, field: Field, value: unknown, place: Place, issues: Issue[]): void {
  if (isIssueListFull(issues)) return;
  let problem: Problem | undefined;
  if (field.kind === 'scalar') problem = run.check(field, value, run.format);
  else if (field.kind === 'object') {
    if (!isDataObject(value)) problem = notObject;
    else
      for (const child of field.children)
        // A field is missing from the copy only if a patch's row with an id left it out, which is allowed.
        if (readDataProperty(value, child.key) !== undefined)
          addFieldIssues(run, child, value[child.key], place, issues);
  } else if (!Array.isArray(value)) problem = notArray;
  else
    for (const [index, item] of value.entries())
      addFieldIssues(run, field.item, item, placeOfRow(place, index), issues);
  if (problem) addIssue(issues, issueAt(field, place, problem, problem.code === 'required' ? undefined : value));
}
