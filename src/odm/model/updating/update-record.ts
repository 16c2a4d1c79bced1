import { RecordNotFoundError, type RecordVersionError } from '../../../base/issues/store-errors.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { storeTraitsOf } from '../../query/dialect.js';
import { checkVersion } from '../../stores/checks.js';
import type { StoredRecord } from '../../stores/record-store.js';
import type { UpdateOptions } from '../model-constructor.js';
import { nameRecordInError, checkIds, checkVersionOption, readExisting, type ModelFile } from '../model-file.js';
import type { SaveOptions } from '../model.js';
import { noteModelsToSave, noteWriteFailure, retryLostRaces, type Attempt } from './retry.js';

type Options = SaveOptions<Schema | null>;

/**
 * For each model that {@link updateRecord} is saving: the current try and its options. They are kept here because the
 * update calls `model.save`, and a subclass's override may not pass its options on.
 */
const updates = /* @__PURE__ */ new WeakMap<object, { readonly attempt: Attempt; readonly options: Options }>();

/**
 * Runs the `write` inside a model's `save`. If the save is part of an update, `write` also gets the update's options,
 * and the outcome is recorded on the current try, which decides whether a retry is safe.
 */
export async function writeAndNoteAttempt(
  model: object,
  given: Options,
  write: (options: Options) => Promise<StoredRecord>,
): Promise<StoredRecord> {
  const update = updates.get(model);
  if (update === undefined) return write(given);
  const { attempt, options } = update;
  try {
    const stored = await write({ ...options, ...given });
    attempt.isWritten = true;
    return stored;
  } catch (error) {
    noteWriteFailure(attempt, [model], error);
    throw error;
  }
}

/**
 * Reads a record, and saves the model that `change` makes from it. Returns the record as it was, and the saved model.
 * Without `version`, it starts again if another writer changed the record first. A conflict in other work that an
 * override of `save` does is not retried, since that could apply the change twice.
 */
export async function updateRecord<TModel extends { save(options: Options): Promise<TModel> }>(
  modelFile: ModelFile,
  id: string,
  {
    version,
    clear,
    changesOnly,
    signal,
    context,
    waitsForLock,
  }: UpdateOptions<Schema | null> & { waitsForLock?: true },
  change: (stored: StoredRecord) => TModel | Promise<TModel>,
): Promise<{ before: StoredRecord; saved: TModel }> {
  const { store, file } = modelFile;
  const options = { clear, changesOnly, signal, context };
  checkIds(modelFile, [id]);
  checkVersionOption(version);

  const lockRetry = waitsForLock && storeTraitsOf(store).lockRetry;
  function finalError(error: RecordVersionError): Error | undefined {
    if (error.reason === 'missing') return new RecordNotFoundError(error);
    return version === undefined ? undefined : error;
  }

  const record = { store, file, id };
  return retryLostRaces({ signal, lockRetry, finalError, recordOf: () => record }, async (attempt) => {
    // An update with `version` is never retried, so waiting in a queue would only let its version go stale.
    const turn = version === undefined ? attempt.awaitTurn([record]) : undefined;
    if (turn) await turn;
    const before = await readExisting(modelFile, id, options);
    if (version !== undefined) checkVersion(file, id, version, before.__v);
    try {
      const model = await change(before);
      noteModelsToSave(attempt, [model]);
      updates.set(model, { attempt, options });
      return { before, saved: await model.save(options) };
    } catch (error) {
      throw nameRecordInError(error, modelFile, id);
    }
  });
}
