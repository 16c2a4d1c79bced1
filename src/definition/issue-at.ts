import { describeKind, describeValue } from '../base/issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../base/issues/issue.js';
import type { Field } from './field-tree.js';
import { pathOf, positionOf, type Place } from './place.js';

/** Places a problem at a field. Only a plain scalar's value is quoted, since any other might be or hold a secret. */
export function issueAt(field: Field, place: Place, problem: Problem, found?: unknown): Issue {
  const isScalar = field.kind === 'scalar';
  let shown: string | undefined;
  if (found !== undefined && isScalar && field.cipher === undefined) shown = describeValue(found);
  else if (problem.code === 'invalid_type') shown = describeKind(found);
  return createIssue(problem, pathOf(field, place), isScalar ? positionOf(field, place).join('.') : undefined, shown);
}
