import { RecordNotFoundError, RecordVersionError } from '../../base/issues/store-errors.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { stateOf } from '../document/document-state.js';
import { checkVersion } from '../stores/checks.js';
import type { StoredRecord } from '../stores/record-store.js';
import type { UpdateOptions } from './model-constructor.js';
import { aboutRecord, checkIds, checkVersionOption, type ModelFile } from './model-file.js';
import type { SaveOptions } from './model.js';
import { passedOn } from './store-options.js';

type Options = SaveOptions<Schema | null>;

/** One try of an update. It goes through the model's `save`, which a subclass may wrap in more work. */
interface Attempt {
  readonly options: Options;
  isWritten: boolean;
  /** What the model's own write failed with. */
  failure: unknown;
}

const attempts = /* @__PURE__ */ new WeakMap<object, Attempt>();

const maxAttempts = 30;
/** The first few are made at once, since one lost race is the usual case. */
const quickAttempts = 3;
const longestPauseMs = 200;

/** Makes a model's own write. If that is part of an update, it has the update's options, even where an override dropped them. */
export async function ownWrite(
  model: object,
  given: Options,
  write: (options: Options) => Promise<StoredRecord>,
): Promise<StoredRecord> {
  const attempt = attempts.get(model);
  if (attempt === undefined) return write(given);
  try {
    const stored = await write({ ...attempt.options, ...given });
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
  { version, clear, changesOnly, signal, context }: UpdateOptions<Schema | null>,
  change: (stored: StoredRecord) => TModel | Promise<TModel>,
): Promise<{ before: StoredRecord; saved: TModel }> {
  const { store, file } = modelFile;
  const options = { clear, changesOnly, signal, context };
  checkIds(modelFile, [id]);
  checkVersionOption(version);

  for (let count = 1; ; count++) {
    const [before] = await store.read(file, [id], ...passedOn(options));
    if (!before) throw new RecordNotFoundError({ filename: file, recordId: id });
    if (version !== undefined) checkVersion(file, id, version, before.__v);
    const attempt: Attempt = { options, isWritten: false, failure: undefined };
    try {
      const model = await change(before);
      // It was saved on the way, so a conflict is with itself.
      attempt.isWritten = stateOf(model).isSaved;
      attempts.set(model, attempt);
      return { before, saved: await model.save(options) };
    } catch (error) {
      const lostRace = error instanceof RecordVersionError && error === attempt.failure && !attempt.isWritten;
      if (lostRace && error.reason === 'missing') throw new RecordNotFoundError(error);
      if (!lostRace || version !== undefined || count === maxAttempts) throw aboutRecord(error, modelFile, id);
    }
    // At random, so that writers who collided don't do so again.
    if (count >= quickAttempts)
      await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** count, longestPauseMs)));
  }
}
