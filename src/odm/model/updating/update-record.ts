import { RecordNotFoundError, type RecordVersionError } from '../../../base/issues/store-errors.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import { habitsOf } from '../../query/dialect.js';
import { checkVersion } from '../../stores/checks.js';
import type { StoredRecord } from '../../stores/record-store.js';
import type { UpdateOptions } from '../model-constructor.js';
import { aboutRecord, checkIds, checkVersionOption, readExisting, type ModelFile } from '../model-file.js';
import type { SaveOptions } from '../model.js';
import { noteModels, retryLostRaces, type Attempt } from './retry.js';

type Options = SaveOptions<Schema | null>;

/** The update that each model is being saved for. It goes through the model's `save`, which a subclass may wrap in more work. */
const updates = /* @__PURE__ */ new WeakMap<object, { readonly attempt: Attempt; readonly options: Options }>();

/** Makes a model's own write. If that is part of an update, it has the update's options, even where an override dropped them. */
export async function ownWrite(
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
    attempt.failure = error;
    throw error;
  }
}

/**
 * Reads a record, and saves the model that `change` makes of it. Without `version` it starts again, but only if that
 * model's own write lost a race: a conflict in anything else that `save` does must not apply the change twice.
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

  const lockRetry = waitsForLock && habitsOf(store).lockRetry;
  function finalError(error: RecordVersionError): Error | undefined {
    if (error.reason === 'missing') return new RecordNotFoundError(error);
    return version === undefined ? undefined : error;
  }

  const record = { store, file, id };
  return retryLostRaces({ signal, lockRetry, finalError, recordOf: () => record }, async (attempt) => {
    // An update with a version has one try, and waiting would only make it stale.
    const turn = version === undefined ? attempt.awaitTurn([record]) : undefined;
    if (turn) await turn;
    const before = await readExisting(modelFile, id, options);
    if (version !== undefined) checkVersion(file, id, version, before.__v);
    try {
      const model = await change(before);
      noteModels(attempt, [model]);
      updates.set(model, { attempt, options });
      return { before, saved: await model.save(options) };
    } catch (error) {
      throw aboutRecord(error, modelFile, id);
    }
  });
}
