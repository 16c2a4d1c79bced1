import { refuse } from '../../../base/issues/errors.js';
import { describeRecordInFile } from '../../../base/issues/store-errors.js';
import type { RecordStore, StoreOptions } from '../../stores/record-store.js';
import { classInternalsOf, type ClassInternals } from '../class-internals.js';
import { refuseUndefinedInNewRows, flagModelAsInEdit } from './edited-model.js';
import { nameRecordInError, checkIds, readExisting, type ModelFile } from '../model-file.js';
import { requireStoreMethod } from '../store-options.js';

/** Provides the `load` function for one try of `editAll`, and keeps the models that were loaded. */
interface ModelLoader {
  readonly load: (Model: unknown, id: string) => Promise<object>;
  /** Waits for the reads that are still under way. */
  settle(): Promise<void>;
  /** Refuses any later `load`, whose model would never be saved. */
  close(): void;
  /**
   * Returns the loaded models, in the order of the `load` calls. Throws if a row has `undefined` where `edit` would
   * refuse it.
   */
  checkedModels(): object[];
  /** The {@link recordKey} of each record that was loaded. */
  keys(): Set<string>;
}

interface Entry {
  readonly Model: unknown;
  readonly modelFile: ModelFile;
  readonly id: string;
  readonly reading: Promise<object>;
  model?: object;
}

export const recordKey = (file: string, id: string): string => JSON.stringify([file, id]);

export function createModelLoader(options: StoreOptions): ModelLoader {
  const entries = new Map<string, Entry>();
  let store: RecordStore | undefined;
  let isClosed = false;

  async function read(internals: ClassInternals, id: string): Promise<object> {
    const model = internals.readerOf({})(await readExisting(internals.modelFile, id, options));
    flagModelAsInEdit(model);
    return model;
  }

  async function load(Model: unknown, id: string): Promise<object> {
    if (isClosed) refuse('load was called after the function given to editAll had ended. Await every load in it.');
    const internals = classInternalsOf(Model, 'load');
    const { modelFile } = internals;
    checkIds(modelFile, [id]);
    store ??= modelFile.store;
    if (modelFile.store !== store) refuse("editAll takes models of one store, since it can't write to two at once.");
    requireStoreMethod(store, 'writeAll', 'editAll');

    const key = recordKey(modelFile.file, id);
    const entry = entries.get(key) ?? { Model, modelFile, id, reading: read(internals, id) };
    if (entry.Model !== Model)
      refuse(
        `${describeRecordInFile(modelFile.file, id)} was loaded through another class already. Load it through one class.`,
      );
    entries.set(key, entry);
    try {
      entry.model = await entry.reading;
      return entry.model;
    } catch (error) {
      // Forget the failed read. The user's function may catch the error and go on, perhaps to create the record.
      if (entries.get(key) === entry) entries.delete(key);
      throw error;
    }
  }

  function checkedModel({ model, modelFile, id }: Entry): object[] {
    if (model === undefined) return [];
    try {
      refuseUndefinedInNewRows(model);
    } catch (error) {
      throw nameRecordInError(error, modelFile, id);
    }
    return [model];
  }

  return {
    load,
    async settle() {
      const unfinished = (): Entry[] => [...entries.values()].filter(({ model }) => model === undefined);
      while (unfinished().length > 0) await Promise.allSettled(unfinished().map(({ reading }) => reading));
    },
    close() {
      isClosed = true;
    },
    checkedModels: () => [...entries.values()].flatMap(checkedModel),
    keys: () => new Set(entries.keys()),
  };
}
