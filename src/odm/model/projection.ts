import { refuse } from '../../base/issues/errors.js';
import { openToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { compileDefinition } from '../../definition/compile-definition.js';
import type { Fields } from '../../definition/field-tree.js';
import { isSchema } from '../../definition/source.js';
import { decodeRecord, type ReadArray } from '../../runtime/codec/read.js';
import { narrowSource } from '../../runtime/schema/narrow.js';
import { fromSource } from '../../runtime/schema/schema-runtime.js';
import type { StoredRecord } from '../stores/record-store.js';
import { refuseRecord, type ModelFile } from './model-file.js';
import { notePartialRows, noteProjection, type PartialRead } from './partial-data.js';

/** Reads records as plain objects with `_id`, `__v` and the fields at or below `paths`. They can't be saved. */
export function projectorOf(
  modelFile: ModelFile,
  schema: unknown,
  paths: readonly string[],
): (stored: StoredRecord) => Fields {
  if (!isSchema(schema)) refuse("Option 'projection' names fields, so it needs a model with a schema.");
  const layout = compileDefinition(narrowSource(schema['~mvschema'], 'project', paths, fromSource));
  const format = textFormat(modelFile.store.delimiters);
  return ({ _id, __v, record }) => {
    const arrays: ReadArray[] = [];
    const { value, issues } = decodeRecord(layout, openToRead(record, format), modelFile.isStrict, arrays);
    // A record over a limit reads as an empty one, and a plain object has nowhere to say so.
    if (modelFile.isStrict || issues[0]?.path.length === 0) refuseRecord(modelFile, _id, issues);
    const read: PartialRead = { by: 'a projection', file: modelFile.file, id: _id, version: __v, record };
    notePartialRows(arrays, read);
    const projection = { _id, __v, ...value };
    noteProjection(projection, read);
    return projection;
  };
}
