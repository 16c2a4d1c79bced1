import { refuse } from '../../../base/issues/errors.js';
import { normalizeRecordToRead } from '../../../base/record/open-record.js';
import { textFormat } from '../../../base/record/record-format.js';
import { compileDefinition } from '../../../definition/compile-definition.js';
import type { Field, Fields } from '../../../definition/field-tree.js';
import { isSchema } from '../../../definition/source.js';
import { decodeRecord, type ReadArray } from '../../../runtime/codec/read.js';
import { narrowSource } from '../../../runtime/schema/narrow.js';
import { schemaFromSource } from '../../../runtime/schema/schema-runtime.js';
import type { StoredRecord } from '../../stores/record-store.js';
import { throwRecordIssues, type ModelFile } from '../model-file.js';
import { tagPartialRows, tagProjectionAsPartial, type PartialRead } from '../saving/partial-data.js';

/**
 * Copies each row's `_row` from `whole`, the record as the full schema reads it, to the same row of `projected`. A
 * projected row can then be written back through the model.
 */
function copyRowIds(field: Field, whole: unknown, projected: unknown): void {
  if (field.kind === 'object') {
    if (field.ids) (projected as Fields)._row = (whole as Fields)._row;
    for (const child of field.children)
      copyRowIds(child, (whole as Fields)[child.key], (projected as Fields)[child.key]);
  } else if (field.kind === 'array' && field.ids) {
    for (const [index, row] of (projected as unknown[]).entries())
      copyRowIds(field.item, (whole as unknown[])[index], row);
  }
}

/**
 * Returns a function that reads a stored record as a projection: a plain object with `_id`, `__v` and only the fields
 * at or below `paths`. A projection has no `save`.
 */
export function projectorOf(
  modelFile: ModelFile,
  schema: unknown,
  paths: readonly string[],
): (stored: StoredRecord) => Fields {
  if (!isSchema(schema)) refuse("Option 'projection' names fields, so it needs a model with a schema.");
  const layout = compileDefinition(narrowSource(schema['~mvschema'], 'project', paths, schemaFromSource));
  const format = textFormat(modelFile.store.delimiters);
  return ({ _id, __v, record }) => {
    const arrays: ReadArray[] = [];
    const opened = normalizeRecordToRead(record, format);
    const { value, issues } = decodeRecord(layout, opened, modelFile.isStrict, arrays);
    if (layout.rowIds && modelFile.layout)
      copyRowIds(layout.root, decodeRecord(modelFile.layout, opened, false).value, value);
    // An issue with an empty path is about the whole record, such as one that is over a size limit and reads as empty.
    // A plain object has nowhere to report that, so even a lenient model throws.
    if (modelFile.isStrict || issues[0]?.path.length === 0) throwRecordIssues(modelFile, _id, issues);
    const read: PartialRead = { by: 'a projection', file: modelFile.file, id: _id, version: __v, record };
    tagPartialRows(arrays, read);
    const projection = { _id, __v, ...value };
    tagProjectionAsPartial(projection, read);
    return projection;
  };
}
