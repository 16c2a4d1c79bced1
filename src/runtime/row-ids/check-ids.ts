import { describeKind } from '../../base/issues/describe-value.js';
import { addIssue, createIssue, isIssueListFull, type Issue, type Problem } from '../../base/issues/issue.js';
import { isDataObject } from '../../base/values/data.js';
import type { Field } from '../../definition/field-tree.js';
import { issuePathOf, topLevel, type Place } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { catchGetterErrors } from '../validation/check-value.js';

/** An upper bound for the length of a real id, however deeply its row is nested. */
export const maxIdLength = 200;

const missingId: Problem = {
  code: 'required',
  cause: 'is required: keep the id that the row was read with, or give null (in a form, a blank input) for a new row',
};
const notText: Problem = {
  code: 'invalid_type',
  cause: 'must be the id that the row was read with, or null for a new row',
};
export const unknownId: Problem = {
  code: 'conflict',
  cause:
    'is not the id of a stored row. Another writer may have changed the rows, or they were read through a schema with other columns. Read the record again, through the schema that writes it. Only a new row takes _row: null',
};
export const repeatedId: Problem = {
  code: 'conflict',
  cause: 'is the id of another row that is given too. Give the copy _row: null',
};

/** Returns what is wrong with a `_row`, as far as that can be told without the stored record. */
export function findIdProblem(id: unknown): Problem | undefined {
  if (id === undefined) return missingId;
  if (id === null) return undefined;
  if (typeof id !== 'string') return notText;
  return id === '' || id.length > maxIdLength ? unknownId : undefined;
}

export function idIssue(row: Field, place: Place, problem: Problem, id: unknown): Issue {
  const found = problem === notText ? describeKind(id) : undefined;
  return createIssue(problem, [...issuePathOf(row, place), '_row'], undefined, found);
}

/**
 * Adds an issue for each row whose `_row` is missing or can't be an id. `issues` already has those that validation
 * found.
 */
export function checkRowIds(root: Field, value: unknown, issues: Issue[]): void {
  // An array that is over a limit would take too long to walk.
  if (issues.some(({ category }) => category === 'limit')) return;
  // If a getter throws and there are issues, validation has reported it already, so the new issue goes to a spare list.
  catchGetterErrors(
    () => {
      visitFields(root, value, topLevel, (field, row, place) => {
        if (field.kind !== 'object' || !field.ids || !isDataObject(row) || isIssueListFull(issues)) return;
        const problem = findIdProblem(row._row);
        if (problem) addIssue(issues, idIssue(field, place, problem, row._row));
      });
    },
    issues.length === 0 ? issues : [],
  );
}
