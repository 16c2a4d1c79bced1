import { describeValue } from '../issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../issues/issue.js';
import { storeText, type RecordFormat } from '../record/record-format.js';
import { matcherOf } from '../scalars/option-tests.js';

const invalidId: Problem = {
  code: 'invalid_id',
  cause: 'must be text that is not empty, holds no mark and can be stored',
};

/** Checks a record id. The result has one issue or none. */
export function checkId(id: unknown, idMatch: RegExp | undefined, format: RecordFormat): Issue[] {
  let problem: Problem | undefined;
  if (typeof id !== 'string' || id === '' || typeof storeText(format, id) !== 'string') problem = invalidId;
  else if (idMatch !== undefined && !matcherOf(idMatch)(id))
    problem = { code: 'id_no_match', cause: `must match ${String(idMatch)}` };
  return problem === undefined ? [] : [createIssue(problem, ['_id'], undefined, describeValue(id))];
}
