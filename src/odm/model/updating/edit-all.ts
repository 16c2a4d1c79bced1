import { checkOptionNames, flagOption } from '../../../base/issues/check-options.js';
import { describeKind } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { describeRecordInFile, type RecordVersionError } from '../../../base/issues/store-errors.js';
import { isDeepEqual } from '../../../base/values/collections.js';
import type { Fields } from '../../../definition/field-tree.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { stateOf } from '../../document/document-state.js';
import { copyFields } from '../../document/load-document.js';
import type { ModelConstructor } from '../model-constructor.js';
import type { GivenClass, GivenModel } from '../model-unions.js';
import { recordKey, createModelLoader } from './model-loader.js';
import type { ModelReading } from '../model.js';
import type { RecordAddress } from './record-queue.js';
import { noteModelsToSave, noteWriteFailure, retryLostRaces } from './retry.js';
import {
  saveHandleOf,
  saveTogether,
  type AnyModel,
  type SaveAllOptions,
  type Saved,
  type SaveHandle,
} from '../saving/save-all.js';
import { storeOptionNames } from '../store-options.js';

/**
 * Reads a record as a model that `editAll` will save. A second call for the same record returns the same model. Throws
 * `RecordNotFoundError` if there is no such record.
 */
type Load = <
  TClass,
  TSchema extends Schema | null,
  TReading extends ModelReading = 'lenient',
  TSingle extends ModelConstructor<TSchema, TReading> = TClass & ModelConstructor<TSchema, TReading>,
>(
  Model: GivenClass<TClass, TSingle, TSchema, TReading>,
  id: string,
) => Promise<GivenModel<TClass, TSingle, TSchema, TReading>>;

/** The result of `editAll`: the saved form of each model that `change` returned, or `[]` if it returned nothing. */
type SavedResult<TReturned> = TReturned extends readonly unknown[] ? Saved<TReturned> : [];

/**
 * Changes several records of one store together. Every model that `change` loads or returns is saved by one `saveAll`.
 * The result holds the saved form of each model that `change` returned. If another writer changes one of the records
 * first, `editAll` starts again, so `change` may run more than once. If `change` throws, nothing is written.
 *
 * @example
 * ```ts
 * import { Schema, compileModel, editAll, memoryStore } from 'mvschema';
 *
 * const store = memoryStore({ BOOKS: { 17: '3' } });
 * const Book = compileModel(store, new Schema({ units: { type: 'number', path: 1, required: true } }), 'BOOKS');
 * const Sale = compileModel(store, new Schema({ book: { type: 'string', path: 1 } }), 'SALES');
 * const [sale, book] = await editAll(async (load) => {
 *   const found = await load(Book, '17');
 *   found.units -= 1;
 *   return [new Sale({ _id: '1', data: { book: '17' } }), found];
 * });
 * [sale.book, book.units]; // => ['17', 2]
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function with no `return` gives `void`
export async function editAll<const TReturned extends readonly [] | readonly AnyModel[] | void>(
  change: (load: Load) => TReturned | PromiseLike<TReturned>,
  options: SaveAllOptions = {},
): Promise<SavedResult<TReturned>> {
  if (typeof change !== 'function')
    refuse('editAll takes a function that loads and changes models. For a list of models, use saveAll.');
  checkOptionNames(options, ['changesOnly', ...storeOptionNames]);
  flagOption('changesOnly', options.changesOnly);

  /** For each model that a failed try returned but did not `load`: a copy of its fields at the end of that try. */
  const earlierFields = new WeakMap<object, Fields>();
  /** For each try, the records that it tried to write and the versions that it expected, as JSON. */
  const plans: string[] = [];
  let loadedKeys: ReadonlySet<string> = new Set();
  /** The records that the latest try writes, which are all of one store. */
  let records: RecordAddress[] = [];

  // Returns the error if trying again can't help. A conflict on a loaded record is always retried. A conflict on
  // another record, such as a new one whose id is taken, is retried until two tries in a row have the same ids and
  // versions, because the id may come from a counter record that has advanced.
  function finalError(error: RecordVersionError): Error | undefined {
    const wasLoaded = loadedKeys.has(recordKey(error.filename, error.recordId));
    return !wasLoaded && plans.at(-1) === plans.at(-2) ? error : undefined;
  }

  const recordOf = ({ filename, recordId }: RecordVersionError): RecordAddress => ({
    ...(records[0] as RecordAddress),
    file: filename,
    id: recordId,
  });

  return retryLostRaces({ signal: options.signal, finalError, recordOf }, async (attempt) => {
    options.signal?.throwIfAborted();
    const loader = createModelLoader(options);
    let returned: readonly object[];
    try {
      returned = returnedModels(await change(loader.load as Load));
      await loader.settle();
    } finally {
      loader.close();
    }
    const loaded = loader.checkedModels();
    const models = [...new Set([...loaded, ...returned])];
    const handles = models.map(
      (model) => saveHandleOf(model) ?? refuseReturnValue(`${describeKind(model)} in the array`),
    );
    const notLoaded = models.slice(loaded.length);
    for (const model of notLoaded) refuseChangeRepeatedOnRetry(model, earlierFields.get(model));

    noteModelsToSave(attempt, models);
    loadedKeys = loader.keys();
    plans.push(JSON.stringify(handles.map(({ modelFile, id, version }) => [modelFile.file, id, version])));
    records = handles.map(({ modelFile: { store, file }, id }) => ({ store, file, id: id ?? '' }));
    // The try can join a queue of competing updates only now, when it is known which records it writes.
    await attempt.awaitTurn(records);
    try {
      const saved = await saveTogether(handles, options, 'editAll');
      const savedByModel = new Map(models.map((model, index) => [model, saved[index]]));
      return returned.map((model) => savedByModel.get(model)) as SavedResult<TReturned>;
    } catch (error) {
      noteWriteFailure(attempt, models, error);
      for (const model of notLoaded) earlierFields.set(model, copyModelFields(model));
      throw error;
    }
  });
}

const copyModelFields = (model: object): Fields => copyFields(stateOf(model).layout, model);

function refuseReturnValue(found: string): never {
  return refuse(`The function given to editAll must return an array of models, or nothing (found ${found}).`);
}

function returnedModels(result: unknown): readonly object[] {
  if (result === undefined) return [];
  return Array.isArray(result) ? Array.from(result as object[]) : refuseReturnValue(describeKind(result));
}

/**
 * Throws if a retry has changed a model that was made outside `change`. That model still has the changes of the
 * previous try, so `units -= 1` would subtract twice. `earlier` is its fields after the previous try.
 */
function refuseChangeRepeatedOnRetry(model: object, earlier: Fields | undefined): void {
  if (earlier === undefined || isDeepEqual(earlier, copyModelFields(model))) return;
  const { modelFile, id } = saveHandleOf(model) as SaveHandle;
  refuse(
    `${describeRecordInFile(modelFile.file, id ?? '')} was changed again when editAll started again, so a change may be applied twice. Load or make its model inside the function.`,
  );
}
