import { refuse } from '../../base/issues/errors.js';
import { openToRead } from '../../base/record/open-record.js';
import { textFormat } from '../../base/record/record-format.js';
import { isData, behindProxy } from '../../base/values/data.js';
import { compileDefinition, type Layout } from '../../definition/compile-definition.js';
import { nameOf } from '../../definition/compile-scalar.js';
import type { Field, Fields } from '../../definition/field-tree.js';
import { isSchema } from '../../definition/source.js';
import { decodeRecord, type ReadArray } from '../../runtime/codec/read.js';
import { narrowSource } from '../../runtime/schema/narrow.js';
import { fromSource } from '../../runtime/schema/schema-runtime.js';
import type { StoredRecord } from '../stores/record-store.js';
import { refuseRecord, type ModelFile } from './model-file.js';

/** The rows that a projection gave without some of their columns. */
const partialRows = /* @__PURE__ */ new WeakSet();

const projections = /* @__PURE__ */ new WeakSet();

/** Reads records as plain objects with `_id`, `__v` and the fields at or below `paths`. They can't be saved. */
export function projectorOf(
  modelFile: ModelFile,
  schema: unknown,
  paths: readonly string[],
): (stored: StoredRecord) => Fields {
  if (!isSchema(schema)) refuse("Option 'projection' names fields, so it needs a model with a schema.");
  const layout = compileDefinition(narrowSource(schema['~mvschema'], 'project', paths, fromSource));
  const visible = new Set(modelFile.layout?.scalars.map(({ name }) => name));
  const format = textFormat(modelFile.store.delimiters);
  return ({ _id, __v, record }) => {
    const arrays: ReadArray[] = [];
    const { value, issues } = decodeRecord(layout, openToRead(record, format), modelFile.isStrict, arrays);
    // A record over a limit reads as an empty one, and a plain object has nowhere to say so.
    if (modelFile.isStrict || issues[0]?.path.length === 0) refuseRecord(modelFile, _id, issues);
    for (const { field, rows } of arrays)
      if (field.hidden.some(({ trail }) => visible.has(nameOf(trail))))
        for (const row of rows) partialRows.add(row as object);
    const projection = { _id, __v, ...value };
    projections.add(projection);
    return projection;
  };
}

/** Data that replaces a record empties what it leaves out. */
export function refuseProjection(data: unknown): void {
  if (projections.has(behindProxy(data) as object))
    refuse("Option 'data' is a projection, and would empty every field that it lacks. Give it to updateById.");
}

/** A row is written whole, so one from a projection would empty the columns that it lacks. */
export function refuseProjectedRows(layout: Layout | undefined, data: unknown): void {
  function check(field: Field, value: unknown): void {
    if (field.kind === 'object' && isData(value)) {
      for (const child of field.children) if (child.kind !== 'scalar') check(child, value[child.key]);
    } else if (field.kind === 'array' && Array.isArray(value) && value.some((row) => partialRows.has(row as object))) {
      refuse(
        `Field '${nameOf(field.trail)}' has rows from a projection, which would empty the columns that they lack. Use a model of schema.pick(…).`,
      );
    }
  }
  if (layout) check(layout.root, data);
}
