import { decodeRecord } from '../../runtime/codec/read.js';
import { issueAt } from '../../definition/issue-at.js';
import { topLevel } from '../../definition/place.js';
import { DataValidationError } from '../../base/issues/errors.js';
import { recordName } from '../../base/issues/store-errors.js';
import { openToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { required } from '../../runtime/validation/check-scalar.js';
import { aboutRecord, type ModelFile } from './model-file.js';

/** For a strict model, throws if a record is not what the model's types say. */
export function checkStrictly(modelFile: ModelFile, id: string | null | undefined, record: unknown): void {
  const { store, file, layout, isStrict } = modelFile;
  if (!isStrict) return;
  const opened = openToRead(record, textFormat(store.delimiters));
  const { issues } = layout ? decodeRecord(layout, opened) : opened;
  if (issues.length === 0) return;
  const error = new DataValidationError(issues);
  // A query reads many records, and a log may show only the message.
  if (id) error.message = `${recordName(file, id)}: ${error.message}`;
  throw aboutRecord(error, modelFile, id);
}

/** For a strict model that is given neither a record nor data, throws if a required field would start empty. */
export function checkBlankStart(modelFile: ModelFile, id: string | null | undefined): void {
  const needed = modelFile.isStrict
    ? modelFile.layout?.scalars.filter((field) => field.required && !field.makeDefault && !field.trail.includes(null))
    : [];
  if (needed === undefined || needed.length === 0) return;
  throw aboutRecord(new DataValidationError(needed.map((field) => issueAt(field, topLevel, required))), modelFile, id);
}
