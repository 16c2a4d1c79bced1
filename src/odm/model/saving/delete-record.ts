import { checkOptionNames } from '../../../base/issues/check-options.js';
import { RecordVersionError } from '../../../base/issues/store-errors.js';
import type { StoredRecord } from '../../stores/record-store.js';
import type { VersionOptions } from '../model-constructor.js';
import { checkIds, checkVersionOption, checkStrictlyReadable, type ModelFile } from '../model-file.js';
import { addConflictReason } from './save-model.js';
import { requireStoreMethod, optionsForStore, storeOptionNames } from '../store-options.js';

/**
 * Deletes a record and returns it, or `null` if there was none. With `version`, it deletes the record only if it is
 * still at that version, and otherwise throws `RecordVersionError`.
 */
export async function deleteRecord(
  modelFile: ModelFile,
  id: string,
  options: VersionOptions,
): Promise<StoredRecord | null> {
  const { store, file } = modelFile;
  checkOptionNames(options, ['version', ...storeOptionNames]);
  const { version } = options;
  checkIds(modelFile, [id]);
  checkVersionOption(version);
  // A strict model throws on a record that has issues. Check first, so that it does not throw after the record is gone.
  const [stored] = modelFile.isStrict ? await store.read(file, [id], ...optionsForStore(options)) : [];
  if (stored) checkStrictlyReadable(modelFile, id, stored.record);

  if (version === undefined) return store.delete(file, id, ...optionsForStore(options));
  requireStoreMethod(store, 'deleteVersion', 'deleteById with a version');
  return store.deleteVersion(file, id, version, ...optionsForStore(options)).catch(async (error: unknown) => {
    if (error instanceof RecordVersionError) await addConflictReason(store, error, version, options);
    throw error;
  });
}
