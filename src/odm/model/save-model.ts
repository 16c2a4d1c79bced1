import { DataValidationError, ForeignKeyValidationError } from '../../base/issues/errors.js';
import { moveIssue, type Issue } from '../../base/issues/issue.js';
import { RecordVersionError, recordName } from '../../base/issues/store-errors.js';
import type { Layout } from '../../definition/compile-definition.js';
import { pathOf, positionOf, topLevel } from '../../definition/place.js';
import { visitScalars } from '../../definition/visit-scalars.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { groupReferences } from '../../runtime/validation/foreign-keys.js';
import { stateOf } from '../document/document-state.js';
import { versionError } from '../stores/check-version.js';
import type { RecordStore, StoredRecord, StoreOptions, StoreWriteOptions } from '../stores/record-store.js';
import { missingReferences, referenceError, withoutComing } from './check-references.js';
import type { Saveable } from './load-model.js';
import { aboutRecord, type ModelFile } from './model-file.js';
import type { SaveOptions } from './model.js';
import { prepareSave, type PreparedSave } from './prepare-save.js';
import { passedOn } from './store-options.js';

export async function saveModel(
  modelFile: ModelFile,
  model: Saveable,
  options: SaveOptions<Schema | null>,
): Promise<StoredRecord> {
  stateOf(model);
  try {
    const stored = await write(modelFile, model, await prepareSave(modelFile, model, options), options);
    noteSaved(model, stored);
    return stored;
  } catch (error) {
    explainSecondSave(model, error);
    throw aboutRecord(error, modelFile, model._id);
  }
}

export function noteSaved(model: Saveable, { __v }: StoredRecord): void {
  stateOf(model).isSaved ||= __v !== model.__v;
}

/** An instance keeps the version that it was read at, so after its own save it conflicts with itself. */
export function explainSecondSave(model: Saveable, error: unknown): void {
  if (error instanceof RecordVersionError && error.recordId === model._id && stateOf(model).isSaved)
    error.message = `${recordName(error.filename, error.recordId)} was already saved from this instance. Go on with the one that save() gave.`;
}

async function write(
  { store, file, layout }: ModelFile,
  model: Saveable,
  { id, record, references: all }: PreparedSave,
  options: StoreOptions,
): Promise<StoredRecord> {
  const references = withoutComing(all, [{ file, id }]);
  const missing = store.checksForeignKeys ? [] : await missingReferences(store, references, options);
  if (missing.length > 0) throw referenceError(missing, references);
  const passed = passedOn(options);
  const last: [] | [StoreWriteOptions] = store.checksForeignKeys
    ? [{ ...passed[0], foreignKeys: groupReferences(references) }]
    : passed;
  try {
    return await store.write(file, id, record, model.__v, ...last);
  } catch (error) {
    if (error instanceof RecordVersionError) await addReason(store, error, model.__v, options);
    if (error instanceof ForeignKeyValidationError && references.some(({ field }) => field?.cipher))
      throw referenceError(error.foreignKeyValidationErrors, references);
    throw error instanceof DataValidationError && layout
      ? new DataValidationError(nameFields(layout, model, error.issues))
      : error;
  }
}

/** A store need not say why a version differs. The error stays the store's own, which may be of a subclass. */
export async function addReason(
  store: RecordStore,
  error: RecordVersionError,
  expected: string | null,
  { context }: StoreOptions,
): Promise<void> {
  if (error.reason !== undefined) return;
  const { filename, recordId } = error;
  // If the read fails too, the conflict is still the error to report.
  const found =
    expected === null
      ? []
      : await store.read(filename, [recordId], ...passedOn({ context })).catch(() => [{ __v: '' }]);
  Reflect.set(error, 'reason', versionError(filename, recordId, expected, found[0]?.__v ?? null).reason);
}

/** A store knows only the cell that it refuses. This finds the field. */
function nameFields({ root }: Layout, model: object, issues: readonly Issue[]): Issue[] {
  const firstOf = (position: string): string => position.replace(/(\.1)+$/, '');
  const paths = new Map<string, Issue['path']>();
  visitScalars(root, model, topLevel, (field, _, place) => {
    paths.set(firstOf(positionOf(field, place).join('.')), pathOf(field, place));
  });
  return issues.map((issue) => {
    const path = issue.path.length === 0 ? paths.get(firstOf(issue.position ?? '')) : undefined;
    return path === undefined ? issue : moveIssue(issue, path);
  });
}
