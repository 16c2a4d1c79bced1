import type { Layout } from '../definition/compile-definition.js';
import type { Fields, ScalarField } from '../definition/field-tree.js';
import { addIssue, createIssue, type Issue } from '../issues/issue.js';
import { joinRecord, splitRecord } from '../record/cells.js';
import { checkLimits, maxRecordSize, recordTooLarge } from '../record/limits.js';
import type { OpenRecord } from '../record/open-record.js';
import type { RecordFormat } from '../record/record-format.js';
import type { Validator } from '../validation/compile-validator.js';
import { reportConflicts, type Draft } from './draft.js';
import { mergePatch } from './merge.js';
import { readObject, startReading } from './read.js';
import { writeChanges } from './write-changes.js';
import { writeNew } from './write-new.js';

/** A compiled schema. */
export interface Codec extends Layout {
  readonly validator: Validator;
}

// Each function here adds what is wrong to `issues`. Its result means something only if that stays empty.

/** Checks a value for everything that {@link encodeNew} would refuse, a failing cipher aside. */
export function validateValue(codec: Codec, data: unknown, format: RecordFormat, issues: Issue[]): Fields {
  const { value, nearLimits } = codec.validator(data, format, issues);
  // Conflicts and sizes are properties of the record, so the rare value that may have one is written out.
  if (issues.length === 0 && (codec.overlaps || nearLimits)) {
    const found: Issue[] = [];
    writeRecord(codec, value, format, found);
    for (const issue of found) if (issue.code === 'conflict' || issue.category === 'limit') addIssue(issues, issue);
  }
  return value;
}

export function encodeNew(codec: Codec, data: unknown, format: RecordFormat, issues: Issue[]): string {
  const { value } = codec.validator(data, format, issues);
  return issues.length === 0 ? writeRecord(codec, value, format, issues) : '';
}

export function encodeOver(
  codec: Codec,
  patch: unknown,
  base: OpenRecord,
  clear: readonly ScalarField[],
  issues: Issue[],
): string {
  const { format } = base;
  const reading = startReading(codec, base);
  const cells = { format, attributes: reading.cells.attributes.slice(), rest: reading.cells.rest };
  const before = readObject(reading, codec.root, 0, 0);
  const refusal = reading.size > maxRecordSize ? [createIssue(recordTooLarge, [])] : base.issues;
  for (const issue of refusal) addIssue(issues, issue);
  if (refusal.length > 0) return '';

  const { value } = codec.validator(mergePatch(codec.root, before, patch), format, issues);
  if (issues.length > 0) return '';
  const revision = {
    cells,
    issues,
    claims: [],
    base: reading.cells,
    dirty: reading.dirty,
    clear: reading.dirty ? clear : [],
  };
  writeChanges(revision, codec.root, before, value, { row: 0, subrow: 0, baseRow: 0, baseSubrow: 0 });
  return finish(revision);
}

function writeRecord({ root }: Layout, value: Fields, format: RecordFormat, issues: Issue[]): string {
  const draft = { cells: splitRecord('', format, 0), issues, claims: [] };
  writeNew(draft, root, value, 0, 0);
  return finish(draft);
}

function finish(draft: Draft): string {
  reportConflicts(draft, draft.claims);
  const record = joinRecord(draft.cells);
  const problem = record === undefined ? recordTooLarge : checkLimits(record, draft.cells.format);
  if (problem !== undefined) addIssue(draft.issues, createIssue(problem, []));
  return record ?? '';
}
