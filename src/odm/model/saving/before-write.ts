import { toMvRecord } from '../../../base/record/mv-record.js';
import type { OpenRecord } from '../../../base/record/open-record.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import type { Fields } from '../../../definition/field-tree.js';
import type { InferSchemaPaths } from '../../../infer/infer-schema-paths.js';
import { decodeRecord } from '../../../runtime/codec/read.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { fillOmittedRowColumns } from '../../document/complete-rows.js';
import { stateOf, type DocumentWrite } from '../../document/document-state.js';
import { changedPaths, fillRowDefaults } from './changed-paths.js';
import type { Saveable } from '../reading/load-model.js';
import type { ModelReading, ModelWith, NewFields, StoredFields } from '../model.js';

/**
 * The option `beforeWrite` of `compileModel`. It runs before validation, once for each try of every write but a delete.
 * It may be async, and if it throws, nothing is written.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, memoryStore, type BeforeWrite } from 'mvschema';
 *
 * const note = new Schema({ text: { type: 'string', path: 1 }, edited: { type: 'boolean', path: 2 } });
 * const markEdits: BeforeWrite<typeof note> = ({ value, stored, changed }) => {
 *   if (stored && changed.includes('text')) value.edited = true;
 * };
 * const Note = compileModel(memoryStore({ NOTES: { 1: 'Hi' } }), note, 'NOTES', { beforeWrite: markEdits });
 * (await Note.updateById('1', { text: 'Hello' })).edited; // => true
 * ```
 */
export type BeforeWrite<TSchema extends Schema | null, TReading extends ModelReading = 'lenient'> = (write: {
  /** The record's id. It is `''` for a new model that has none yet, and the hook may then set `value._id`. */
  readonly id: string;
  /** The model that is being saved. Change it in place. It has not been validated yet. */
  readonly value: ModelWith<NewFields<TSchema, TReading>, TSchema, TReading>;
  /** A plain copy of the record as it was read, or `null` for a new record. */
  readonly stored: StoredFields<TSchema, TReading> | null;
  /** The dotted paths of the scalars that differ from `stored`, or for a new record those that have a value. */
  readonly changed: InferSchemaPaths<TSchema>[];
  /** The option `context` of the call that writes. */
  readonly context: unknown;
}) => unknown;

/** A {@link BeforeWrite} of any schema, as the runtime calls it. */
export type WriteHook = (write: {
  id: string;
  value: object;
  stored: Fields | null;
  changed: string[];
  context: unknown;
}) => unknown;

function decodeStoredFields(layout: CompiledSchema | undefined, base: OpenRecord): Fields {
  return layout ? decodeRecord(layout, base, false).value : { _raw: toMvRecord(base.text, base.format) };
}

/**
 * Calls a model's `beforeWrite` hook with the model, its stored fields and the paths that changed. What the hook throws
 * is noted on the model, so that an update does not mistake it for a conflict of its own and retry.
 */
export async function callBeforeWrite(
  hook: WriteHook,
  model: Saveable,
  write: DocumentWrite,
  context: unknown,
): Promise<void> {
  const state = stateOf(model);
  const id = model._id ?? '';
  const baseFields = write.base && decodeStoredFields(state.layout, write.base);
  if (state.layout?.rowIds) fillOmittedRowColumns(state.layout, model, write.base);
  fillRowDefaults(model, write);
  const changed = changedPaths(model, write, baseFields);
  const stored = write.isStored && baseFields ? { _id: id, __v: model.__v, ...baseFields } : null;
  try {
    await hook({ id, value: model, stored, changed, context });
  } catch (error) {
    state.hookFailure = error;
    throw error;
  }
}
