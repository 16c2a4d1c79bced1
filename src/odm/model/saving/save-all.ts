import { checkOptionNames } from '../../../base/issues/check-options.js';
import { refuse } from '../../../base/issues/errors.js';
import { RecordVersionError } from '../../../base/issues/store-errors.js';
import { checkDistinct } from '../../stores/checks.js';
import type { StoredRecord, StoreOptions } from '../../stores/record-store.js';
import { missingReferences, referenceError, withoutComing } from './check-references.js';
import { aboutRecord, type ModelFile } from '../model-file.js';
import { addReason, type PreparedSave } from './save-model.js';
import { needs, passedOn, storeOptionNames } from '../store-options.js';

/** Under this key a model has a method that gives its {@link SavePart}. It is shared, so that each build can save the other's models. */
export const savePartKey = /* @__PURE__ */ Symbol.for('mvschema.savePart');

/** One model's part in `saveAll`. */
export interface SavePart {
  readonly modelFile: ModelFile;
  readonly id: string | null;
  readonly version: string | null;
  prepare(options: SaveAllOptions): Promise<PreparedSave>;
  /** Takes what was stored for the model, and gives the new instance. */
  finish(stored: StoredRecord): unknown;
  explain(error: unknown): void;
}

export type SaveAllOptions = StoreOptions & { readonly changesOnly?: boolean | undefined };

/** A model of any schema. */
export type AnyModel = { save(): PromiseLike<unknown>; validate(): unknown };

/** What each model's `save` gives. */
export type Saved<TModels> = {
  -readonly [TIndex in keyof TModels]: TModels[TIndex] extends { save(): PromiseLike<infer TSaved> } ? TSaved : never;
};

/** Gives `undefined` for anything but a model. */
export function savePartOf(model: unknown): SavePart | undefined {
  const method: unknown = Reflect.get(Object(model), savePartKey);
  return typeof method === 'function' ? (method.call(model) as SavePart) : undefined;
}

/**
 * Saves several models of one store together: it checks them all, and then makes one `writeAll`, so an issue or a stale
 * version in any of them writes nothing. A foreign key may name a record of the same call. It does not call `save`.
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
  const parts = Array.from(models, (model) => savePartOf(model) ?? refuse('saveAll takes only models.'));
  return (await saveParts(parts, options, 'saveAll')) as Saved<TModels>;
}

/** Checks every model, writes them all in one call, and gives the saved ones. `caller` is the function that errors name. */
export async function saveParts(
  parts: readonly SavePart[],
  options: SaveAllOptions,
  caller: string,
): Promise<unknown[]> {
  const store = parts[0]?.modelFile.store;
  if (store === undefined) return [];
  if (parts.some(({ modelFile }) => modelFile.store !== store))
    refuse(`${caller} takes models of one store, since it can't write to two at once.`);
  needs(store, 'writeAll', caller);

  const saves = await Promise.all(
    parts.map(async (part) => {
      const prepared = await part.prepare(options).catch((error: unknown) => {
        part.explain(error);
        throw aboutRecord(error, part.modelFile, part.id);
      });
      return { ...prepared, part };
    }),
  );
  const writes = saves.map(({ part, id, record }) => ({
    file: part.modelFile.file,
    id,
    record,
    expectedVersion: part.version,
  }));
  checkDistinct(writes);
  const open = withoutComing(
    saves.flatMap(({ references }) => references),
    writes,
  );
  const missing = new Set(await missingReferences(store, open, options));
  for (const { part, id, references } of saves) {
    const own = references.filter((reference) => missing.has(reference));
    if (own.length > 0) throw aboutRecord(referenceError(own, references), part.modelFile, id);
  }

  const stored = await store.writeAll(writes, ...passedOn(options)).catch(async (error: unknown) => {
    const failed =
      error instanceof RecordVersionError &&
      writes.find(({ file, id }) => file === error.filename && id === error.recordId);
    if (failed) await addReason(store, error, failed.expectedVersion, options);
    if (failed) parts[writes.indexOf(failed)]?.explain(error);
    throw error;
  });
  return stored.map((record, index) => parts[index]?.finish(record));
}
