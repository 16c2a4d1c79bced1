import { checkOptionNames } from '../../../base/issues/check-options.js';
import { RecordVersionError } from '../../../base/issues/store-errors.js';
import type { StoredRecord } from '../../stores/record-store.js';
import type { VersionOptions } from '../model-constructor.js';
import { checkIds, checkVersionOption, checkStrictly, type ModelFile } from '../model-file.js';
import { addReason } from './save-model.js';
import { needs, passedOn, storeOptionNames } from '../store-options.js';

/** Deletes a record, or only one version of it, and gives what was deleted. */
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
  // What a strict model can't give back, it must refuse before it is gone.
  const [stored] = modelFile.isStrict ? await store.read(file, [id], ...passedOn(options)) : [];
  if (stored) checkStrictly(modelFile, id, stored.record);

  if (version === undefined) return store.delete(file, id, ...passedOn(options));
  needs(store, 'deleteVersion', 'deleteById with a version');
  return store.deleteVersion(file, id, version, ...passedOn(options)).catch(async (error: unknown) => {
    if (error instanceof RecordVersionError) await addReason(store, error, version, options);
    throw error;
  });
}
