import { checkOptionNames } from '../../../base/issues/check-options.js';
import { refuse } from '../../../base/issues/errors.js';
import { RecordVersionError } from '../../../base/issues/store-errors.js';
import { checkNoRecordWrittenTwice } from '../../stores/checks.js';
import type { StoredRecord, StoreOptions } from '../../stores/record-store.js';
import { missingReferences, missingForeignKeysError, withoutRecordsBeingWritten } from './check-references.js';
import { nameRecordInError, type ModelFile } from '../model-file.js';
import { addConflictReason, type PreparedSave } from './save-model.js';
import { requireStoreMethod, optionsForStore, storeOptionNames } from '../store-options.js';

/**
 * The key of a model's hidden method, which returns the model's {@link SaveHandle}. With `Symbol.for`, the ES module
 * build and the CommonJS build of this package can save each other's models.
 */
export const saveHandleKey = /* @__PURE__ */ Symbol.for('mvschema.savePart');

/** The steps of one model's save, for `saveAll` to run before and after its single write. */
export interface SaveHandle {
  readonly modelFile: ModelFile;
  readonly id: string | null;
  readonly version: string | null;
  /** Runs `beforeWrite`, validates the model and encodes it. Nothing is written. */
  prepare(options: SaveAllOptions): Promise<PreparedSave>;
  /** Is called after the write with the record that was stored. Returns a new model of that record. */
  finish(stored: StoredRecord): unknown;
  /** Rewords a version conflict if its cause is that this instance has been saved before. */
  explain(error: unknown): void;
}

export type SaveAllOptions = StoreOptions & { readonly changesOnly?: boolean | undefined };

/** A model of any schema. */
export type AnyModel = { save(): PromiseLike<unknown>; validate(): unknown };

/** For a list of models, the list of the types that their `save` methods resolve to. */
export type Saved<TModels> = {
  -readonly [TIndex in keyof TModels]: TModels[TIndex] extends { save(): PromiseLike<infer TSaved> } ? TSaved : never;
};

/** Returns a model's {@link SaveHandle}, or `undefined` if the value is not a model. */
export function saveHandleOf(model: unknown): SaveHandle | undefined {
  const method: unknown = Reflect.get(Object(model), saveHandleKey);
  return typeof method === 'function' ? (method.call(model) as SaveHandle) : undefined;
}

/**
 * Saves several models of one store together. It checks them all and then calls the store's `writeAll` once, so if any
 * model has an issue or a stale version, nothing is written. A foreign key may name a record that the same call writes.
 * It does not call the models' `save` methods.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, memoryStore, saveAll } from 'mvschema';
 *
 * const Stock = compileModel(memoryStore(), new Schema({ count: { type: 'number', path: 1 } }), 'STOCK');
 * const [nuts, bolts] = await saveAll([new Stock({ _id: 'NUT', data: { count: 5 } }), new Stock({ _id: 'BOLT' })]);
 * [nuts.count, bolts._id]; // => [5, 'BOLT']
 * ```
 */
export async function saveAll<const TModels extends readonly { save(): PromiseLike<unknown>; validate(): unknown }[]>(
  models: TModels,
  options: SaveAllOptions = {},
): Promise<Saved<TModels>> {
  checkOptionNames(options, ['changesOnly', ...storeOptionNames]);
  if (!Array.isArray(models)) refuse('saveAll takes an array of models.');
  const handles = Array.from(models, (model) => saveHandleOf(model) ?? refuse('saveAll takes only models.'));
  return (await saveTogether(handles, options, 'saveAll')) as Saved<TModels>;
}

/**
 * Checks every model, writes them all with one `writeAll`, and returns the saved models in order. `caller` is the
 * function that errors name.
 */
export async function saveTogether(
  handles: readonly SaveHandle[],
  options: SaveAllOptions,
  caller: string,
): Promise<unknown[]> {
  const store = handles[0]?.modelFile.store;
  if (store === undefined) return [];
  if (handles.some(({ modelFile }) => modelFile.store !== store))
    refuse(`${caller} takes models of one store, since it can't write to two at once.`);
  requireStoreMethod(store, 'writeAll', caller);

  const saves = await Promise.all(
    handles.map(async (handle) => {
      const prepared = await handle.prepare(options).catch((error: unknown) => {
        handle.explain(error);
        throw nameRecordInError(error, handle.modelFile, handle.id);
      });
      return { ...prepared, handle };
    }),
  );
  const writes = saves.map(({ handle, id, record }) => ({
    file: handle.modelFile.file,
    id,
    record,
    expectedVersion: handle.version,
  }));
  checkNoRecordWrittenTwice(writes);
  const toCheck = withoutRecordsBeingWritten(
    saves.flatMap(({ references }) => references),
    writes,
  );
  const missing = new Set(await missingReferences(store, toCheck, options));
  for (const { handle, id, references } of saves) {
    const own = references.filter((reference) => missing.has(reference));
    if (own.length > 0) throw nameRecordInError(missingForeignKeysError(own, references), handle.modelFile, id);
  }

  const stored = await store.writeAll(writes, ...optionsForStore(options)).catch(async (error: unknown) => {
    const failed =
      error instanceof RecordVersionError &&
      writes.find(({ file, id }) => file === error.filename && id === error.recordId);
    if (failed) {
      await addConflictReason(store, error, failed.expectedVersion, options);
      handles[writes.indexOf(failed)]?.explain(error);
    }
    throw error;
  });
  return stored.map((record, index) => handles[index]?.finish(record));
}
