import type { CompiledSchema } from '../../definition/compile-definition.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { createIssue, type Issue, type Problem } from '../../base/issues/issue.js';
import { encodeCellText, type RecordFormat } from '../../base/record/record-format.js';

const invalidId: Problem = {
  code: 'invalid_id',
  cause: 'must be text that is not empty, holds no mark and can be stored',
};

/** Checks a record id, if there is one, and returns one issue or none. Without `layout`, `idMatch` is not checked. */
export function checkId(id: unknown, layout: CompiledSchema | undefined, format: RecordFormat): Issue[] {
  if (id === undefined) return [];
  let problem: Problem | undefined;
  if (typeof id !== 'string' || id === '' || typeof encodeCellText(format, id) !== 'string') problem = invalidId;
  else if (layout?.matchesId?.(id) === false)
    problem = { code: 'id_no_match', cause: `must match ${String(layout.options.idMatch)}` };
  return problem === undefined ? [] : [createIssue(problem, ['_id'], undefined, describeValue(id))];
}
