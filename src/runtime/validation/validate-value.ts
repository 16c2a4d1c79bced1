import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields } from '../../definition/field-tree.js';
import { addIssue, type Issue } from '../../base/issues/issue.js';
import { maxRecordSize } from '../../base/record/limits.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import { checkRefinements } from './check-refinements.js';
import { checkScalar } from './check-scalar.js';
import { checkAndCopyValue } from './check-value.js';
import { startValidation } from './copy-value.js';

/** An upper bound for the stored length of a number, a date or a time, together with its mark. */
const longestCell = 400;

/** The codec's `writeRecord`. Callers pass it in, since validation may not import the codec. */
type RecordWriter = (layout: CompiledSchema, value: Fields, format: RecordFormat, issues: Issue[]) => unknown;

/**
 * Checks a value for everything that writing it as a new record would refuse, except a cipher that fails. Returns a
 * copy with the gaps filled in, or `undefined` if there are `issues`.
 */
export function validateAsNewRecord(
  layout: CompiledSchema,
  data: unknown,
  format: RecordFormat,
  issues: Issue[],
  writeRecord: RecordWriter,
): Fields | undefined {
  const run = startValidation(layout, format, checkScalar);
  const value = checkAndCopyValue(run, layout.root, data, issues);
  // This overestimates the record's size, at three bytes for each character of a string.
  const isNearLimits = layout.padding + run.cells * longestCell + run.characters * 3 > maxRecordSize;
  if (value === undefined) return undefined;
  checkRefinements(layout, value, issues);
  if (layout.sharing === 0 && !isNearLimits) return issues.length === 0 ? value : undefined;
  // A conflict between fields that share a cell, or a size over a limit, shows only in the written record. So the rare
  // value that may have either is written out, and the record is thrown away.
  const found: Issue[] = [];
  writeRecord(layout, value, format, found);
  for (const issue of found) if (issue.code === 'conflict' || issue.category === 'limit') addIssue(issues, issue);
  return issues.length === 0 ? value : undefined;
}
