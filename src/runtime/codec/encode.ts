import { addIssue, createIssue, type Issue } from '../../base/issues/issue.js';
import { joinRecord, splitRecord } from '../../base/record/cells.js';
import { checkLimits, maxRecordSize, recordTooLarge } from '../../base/record/limits.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import type { RecordFormat } from '../../base/record/record-format.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { Fields, ScalarField } from '../../definition/field-tree.js';
import { topLevel, issueAt } from '../../definition/place.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';
import type { ScalarVisitor } from '../../definition/visit-scalars.js';
import { addNewRefinementIssues, checkRefinements } from '../validation/check-refinements.js';
import { checkRules, checkScalar, checkStorable } from '../validation/check-scalar.js';
import { checkAndCopyValue } from '../validation/check-value.js';
import { startValidation } from '../validation/copy-value.js';
import { reportConflicts, type Draft } from './draft.js';
import { refuseTransfers } from './likeness/transferred-rows.js';
import { readObject, startReading } from './read.js';
import type { Origins } from './revision.js';
import { writeChanges } from './write-changes.js';
import { writeNewValue } from './write-new.js';

// Each function here adds what is wrong to `issues`, and returns the record only if that list is then empty.

/** Validates a user's value, and writes it as a new record. */
export function encodeNew(
  layout: CompiledSchema,
  data: unknown,
  format: RecordFormat,
  issues: Issue[],
): string | undefined {
  const value = checkAndCopyValue(startValidation(layout, format, checkScalar), layout.root, data, issues);
  if (value) checkRefinements(layout, value, issues);
  return value && encodeValidRecord(layout, value, format, issues);
}

/** Writes a valid value as a new record. */
export function encodeValidRecord(
  { root }: CompiledSchema,
  value: Fields,
  format: RecordFormat,
  issues: Issue[],
): string | undefined {
  const draft = { cells: splitRecord('', format, 0), issues, claims: [], onChange: undefined };
  writeNewValue(draft, root, value, topLevel);
  return finishRecord(draft);
}

/** The options of a write over a stored record, which is called the base. */
interface Overwrite {
  readonly base: OpenRecord;
  /** The fields whose unreadable cells may be emptied. */
  readonly clear: readonly ScalarField[];
  /** Whether rules are checked only for the cells that change. */
  readonly changesOnly: boolean;
  /** With `changesOnly`, this is called for each cell that changes. */
  readonly onChange?: ScalarVisitor | undefined;
  /**
   * Given by a document. It takes the validated copy of the document's fields, and says where each row was read from.
   */
  readonly trace?: ((copy: Fields) => Origins) | undefined;
}

/** Reads the base, lays `patch` over its value, validates the result, and writes only the cells that differ. */
export function encodeOverBase(
  layout: CompiledSchema,
  patch: unknown,
  overwrite: Overwrite,
  issues: Issue[],
): string | undefined {
  const { root } = layout;
  const { base: record, changesOnly } = overwrite;
  const { format } = record;
  const faults: Issue[] = [];
  const base = startReading(layout, record, changesOnly ? {} : { issues: faults, checksRules: true });
  const cells = { format, attributes: base.cells.attributes.slice(), rest: base.cells.rest };
  const before = readObject(base, root, topLevel);
  const refusal = base.size > maxRecordSize ? [createIssue(recordTooLarge, [])] : record.issues;
  for (const issue of refusal) addIssue(issues, issue);
  if (refusal.length > 0) return undefined;

  layout.rowIds?.assign(root, before, base.cells);
  const resolved = layout.rowIds?.resolve(root, before, patch, issues);
  // Stop at a bad `_row`. Its row was not filled in from the base, so validation would add misleading `required`
  // issues.
  if (resolved && issues.length > 0) return undefined;

  const run = startValidation(layout, format, changesOnly ? checkStorable : checkScalar);
  const after = checkAndCopyValue(run, root, resolved ? resolved.patch : patch, issues, {
    value: before,
    isSound: faults.length === 0,
  });
  if (after === undefined) return undefined;

  const checkChange: ScalarVisitor = (field, value, place) => {
    const problem = checkRules(field, value as ScalarValue | null);
    if (problem) addIssue(issues, issueAt(field, place, problem, problem.code === 'required' ? undefined : value));
    overwrite.onChange?.(field, value, place);
  };
  const revision = {
    cells,
    issues,
    claims: [],
    onChange: changesOnly ? checkChange : undefined,
    base,
    defaulted: run.defaulted,
    clear: base.dirty ? overwrite.clear : [],
    origins: overwrite.trace?.(after),
    resolved,
    pairs: new Map(),
    gone: [],
    added: [],
  };
  writeChanges(revision, root, before, after, { from: topLevel, to: topLevel });
  if (revision.gone.length > 0 && issues.length === 0) refuseTransfers(revision);
  if (layout.isRefined && issues.length === 0) {
    if (changesOnly) addNewRefinementIssues(layout, before, after, revision.pairs, issues);
    else checkRefinements(layout, after, issues);
  }
  return finishRecord(revision);
}

/**
 * Joins the cells into a record, and checks it for conflicts between fields that share a cell, and against the limits.
 */
function finishRecord(draft: Draft): string | undefined {
  reportConflicts(draft, draft.claims);
  const record = joinRecord(draft.cells);
  const problem = record === undefined ? recordTooLarge : checkLimits(record, draft.cells.format);
  if (problem !== undefined) addIssue(draft.issues, createIssue(problem, []));
  return draft.issues.length === 0 ? record : undefined;
}
