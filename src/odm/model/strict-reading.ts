import { DataValidationError } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { recordName } from '../../base/issues/store-errors.js';
import { openToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isInArray } from '../../definition/field-tree.js';
import { issueAt } from '../../definition/issue-at.js';
import { topLevel } from '../../definition/place.js';
import { decodeRecord } from '../../runtime/codec/read.js';
import { required } from '../../runtime/validation/check-scalar.js';
import { aboutRecord, type ModelFile } from './model-file.js';

/** Throws if a record that was read has issues. */
export function refuseRecord(modelFile: ModelFile, id: string | null | undefined, issues: readonly Issue[]): void {
  if (issues.length === 0) return;
  const error = new DataValidationError(issues);
  // A query reads many records, and a log may show only the message.
  if (id) error.message = `${recordName(modelFile.file, id)}: ${error.message}`;
  throw aboutRecord(error, modelFile, id);
}

/** Before a write or a delete: throws if a strict model could not give this record back. */
export function checkStrictly(modelFile: ModelFile, id: string, record: string): void {
  const { store, layout, isStrict } = modelFile;
  if (!isStrict) return;
  const opened = openToRead(record, textFormat(store.delimiters));
  refuseRecord(modelFile, id, (layout ? decodeRecord(layout, opened) : opened).issues);
}

/** For a strict model that is given neither a record nor data, throws if a required field would start empty. */
export function checkBlankStart(modelFile: ModelFile, id: string | null | undefined): void {
  const needed = modelFile.layout?.scalars.filter((field) => field.required && !field.makeDefault && !isInArray(field));
  if (needed === undefined || needed.length === 0) return;
  throw aboutRecord(new DataValidationError(needed.map((field) => issueAt(field, topLevel, required))), modelFile, id);
}
