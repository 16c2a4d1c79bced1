import type { Layout } from '../../definition/compile-definition.js';
import type { Fields } from '../../definition/field-tree.js';
import { addIssue, type Issue } from '../../base/issues/issue.js';
import { maxRecordSize } from '../../base/record/limits.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { checkRefinements } from '../validation/check-refinements.js';
import { checkScalar } from '../validation/check-scalar.js';
import { checkValue } from '../validation/check-value.js';
import { startRun } from '../validation/copy-value.js';
import { writeRecord } from './encode.js';

/** No stored number, date or time is longer, with its mark. */
const longestCell = 400;

/**
 * Checks a value for everything that writing it as a new record would refuse, a failing cipher aside.
 * Gives a filled-in copy, or `undefined` once there are `issues`.
 */
export function validateValue(
  layout: Layout,
  data: unknown,
  format: RecordFormat,
  issues: Issue[],
): Fields | undefined {
  const run = startRun(layout, format, checkScalar);
  const value = checkValue(run, layout.root, data, issues);
  const isNearLimits = layout.padding + run.cells * longestCell + run.characters * 3 > maxRecordSize;
  if (value === undefined) return undefined;
  checkRefinements(layout, value, issues);
  if (layout.sharing === 0 && !isNearLimits) return issues.length === 0 ? value : undefined;
  // Conflicts and sizes are properties of the record, so the rare value that may have one is written out.
  const found: Issue[] = [];
  writeRecord(layout, value, format, found);
  for (const issue of found) if (issue.code === 'conflict' || issue.category === 'limit') addIssue(issues, issue);
  return issues.length === 0 ? value : undefined;
}
