import { array, custom, lazy, object, safeParse, type BaseIssue, type GenericSchema } from 'valibot';
import type { Field } from '../../definition/field-tree.js';
import { issueAt } from '../../definition/issue-at.js';
import { rowOf, topLevel } from '../../definition/place.js';
import { addIssue, maxIssues, type Issue, type Problem } from '../../base/issues/issue.js';
import { isData } from '../../base/values/data.js';
import type { Run } from './copy-value.js';

export const notObject: Problem = { code: 'invalid_type', cause: 'must be an object' };
export const notArray: Problem = { code: 'invalid_type', cause: 'must be an array' };

// Spelt out so that an application's global valibot settings don't apply.
const config = { abortEarly: false, abortPipeEarly: false, message: '' };

/** Adds all that is wrong with a copy that the quick pass found unsound. valibot says where, and the rule that failed why. */
export function findIssues({ check, format }: Run, root: Field, copy: unknown, issues: Issue[]): void {
  const problems: Problem[] = [];

  function passes(problem: Problem | undefined): boolean {
    // Once the list of issues is full, failures pass, so that a huge bad value costs no more than a good one.
    if (problem === undefined || problems.length > maxIssues) return true;
    problems.push(problem);
    return false;
  }

  function schemaOf(field: Field): GenericSchema {
    if (field.kind === 'scalar') return custom((value) => passes(check(field, value, format)));
    const [hasShape, schema, problem] =
      field.kind === 'array'
        ? [Array.isArray, array(schemaOf(field.item)), notArray]
        : [isData, object(Object.fromEntries(field.children.map((child) => [child.key, schemaOf(child)]))), notObject];
    return lazy((value) => (hasShape(value) ? schema : custom(() => passes(problem))));
  }

  safeParse(schemaOf(root), copy, config).issues?.forEach((issue, index) => {
    addIssue(issues, translate(root, issue, problems[index] ?? notObject));
  });
}

function translate(root: Field, { path, input }: BaseIssue<unknown>, problem: Problem): Issue {
  let [field, place] = [root, topLevel];
  for (const { key } of path ?? []) {
    if (field.kind === 'array') [field, place] = [field.item, rowOf(place, Number(key))];
    else if (field.kind === 'object') field = field.children.find((child) => child.key === key) ?? field;
  }
  return issueAt(field, place, problem, problem.code === 'required' ? undefined : input);
}
