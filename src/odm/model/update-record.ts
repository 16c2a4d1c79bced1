import { RecordNotFoundError, RecordVersionError, RecordLockedError } from '../../base/issues/store-errors.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { stateOf } from '../document/document-state.js';
import { habitsOf } from '../query/dialect.js';
import { checkVersion } from '../stores/checks.js';
import type { StoredRecord, StoreOptions } from '../stores/record-store.js';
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

/** Ends early at an abort. */
function pause(ms: number, signal: StoreOptions['signal']): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    function end(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    }
    signal?.addEventListener('abort', end);
  });
}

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
  let waits = 0;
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
      const isOwn = error === attempt.failure && !attempt.isWritten;
      if (isOwn && error instanceof RecordLockedError && lockRetry && waits++ < lockRetry.times) {
        await pause(lockRetry.pauseMs, signal);
        continue;
      }
      const lostRace = isOwn && error instanceof RecordVersionError;
      if (lostRace && error.reason === 'missing') throw new RecordNotFoundError(error);
      if (!lostRace || version !== undefined || count >= maxAttempts) throw aboutRecord(error, modelFile, id);
    }
    // At random, so that writers who collided don't do so again.
    if (count >= quickAttempts) await pause(Math.random() * Math.min(2 ** count, longestPauseMs), signal);
  }
}
