import { ForeignKeyValidationError, DataValidationError, refuse } from '../../../base/issues/errors.js';
import { withIssuePath, type Issue } from '../../../base/issues/issue.js';
import { RecordVersionError, describeRecordInFile } from '../../../base/issues/store-errors.js';
import { normalizeRecord } from '../../../base/record/open-record.js';
import { isPromise } from '../../../base/values/data.js';
import type { CompiledSchema } from '../../../definition/compile-definition.js';
import { topLevel, positionOf, issuePathOf, withoutTrailingOnes } from '../../../definition/place.js';
import { visitScalars, type ScalarVisitor } from '../../../definition/visit-scalars.js';
import type { Schema } from '../../../runtime/schema/schema.js';
import {
  groupReferences,
  cellReferences,
  findReferences,
  idReferences,
  type Reference,
} from '../../../runtime/validation/foreign-keys.js';
import { stateOf, type DocumentWrite } from '../../document/document-state.js';
import { writeSettingsFor, overridesMethod } from '../../document/document.js';
import {
  callDuringWrite,
  encodeDocument,
  withSubclassMessages,
  encodeRawArrays,
} from '../../document/write-document.js';
import { versionError, checkVersion } from '../../stores/checks.js';
import type { StoredRecord, StoreOptions, StoreWriteOptions, RecordStore } from '../../stores/record-store.js';
import { callBeforeWrite } from './before-write.js';
import { withoutRecordsBeingWritten, missingReferences, missingForeignKeysError } from './check-references.js';
import { refuseEmptyingUnreadFields } from './emptied-fields.js';
import { refuseShadowingClassFields, type Saveable } from '../reading/load-model.js';
import { nameRecordInError, checkStrictlyReadable, type ModelFile } from '../model-file.js';
import type { SaveOptions } from '../model.js';
import { optionsForStore } from '../store-options.js';

/**
 * Does the work of `model.save()`: validates the model, checks its foreign keys, writes it and returns the stored
 * record.
 */
export async function saveModel(
  modelFile: ModelFile,
  model: Saveable,
  options: SaveOptions<Schema | null>,
): Promise<StoredRecord> {
  // This call throws if `save` was called on something that is not a model.
  stateOf(model);
  try {
    const stored = await writePrepared(modelFile, model, await prepareSave(modelFile, model, options), options);
    noteInstanceSaved(model, stored);
    return stored;
  } catch (error) {
    explainSecondSave(model, error);
    throw nameRecordInError(error, modelFile, model._id);
  }
}

/** Remembers that saving this instance has changed the record's version, for {@link explainSecondSave}. */
export function noteInstanceSaved(model: Saveable, { __v }: StoredRecord): void {
  stateOf(model).isSaved ||= __v !== model.__v;
}

/**
 * Rewords the version conflict that comes from calling `save()` twice on one instance. An instance keeps the version
 * that it was read at, so its first save makes it stale.
 */
export function explainSecondSave(model: Saveable, error: unknown): void {
  if (error instanceof RecordVersionError && error.recordId === model._id && stateOf(model).isSaved)
    error.message = `${describeRecordInFile(error.filename, error.recordId)} was already saved from this instance. Go on with the one that save() gave.`;
}

/** Writes a prepared record. Its foreign keys are checked first, unless the store checks them as part of the write. */
async function writePrepared(
  { store, file, layout }: ModelFile,
  model: Saveable,
  { id, record, references: all }: PreparedSave,
  options: StoreOptions,
): Promise<StoredRecord> {
  const references = withoutRecordsBeingWritten(all, [{ file, id }]);
  const missing = store.checksForeignKeys ? [] : await missingReferences(store, references, options);
  if (missing.length > 0) throw missingForeignKeysError(missing, references);
  const passed = optionsForStore(options);
  const last: [] | [StoreWriteOptions] = store.checksForeignKeys
    ? [{ ...passed[0], foreignKeys: groupReferences(references) }]
    : passed;
  try {
    return await store.write(file, id, record, model.__v, ...last);
  } catch (error) {
    if (error instanceof RecordVersionError) await addConflictReason(store, error, model.__v, options);
    if (error instanceof ForeignKeyValidationError && references.some(({ field }) => field?.cipher))
      throw missingForeignKeysError(error.foreignKeyValidationErrors, references);
    throw error instanceof DataValidationError && layout
      ? new DataValidationError(addFieldPathsToIssues(layout, model, error.issues))
      : error;
  }
}

/**
 * Sets the `reason` of a version conflict (`'exists'`, `'missing'` or `'stale'`) if the store gave none, reading the
 * record again where needed. The error is changed in place, since it may be of the store's own subclass.
 */
export async function addConflictReason(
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
      : await store.read(filename, [recordId], ...optionsForStore({ context })).catch(() => [{ __v: '' }]);
  Reflect.set(error, 'reason', versionError(filename, recordId, expected, found[0]?.__v ?? null).reason);
}

/** Gives a field's path to each issue that a store reported with only the position of a cell, such as `2.1`. */
function addFieldPathsToIssues({ root }: CompiledSchema, model: object, issues: readonly Issue[]): Issue[] {
  const paths = new Map<string, Issue['path']>();
  visitScalars(root, model, topLevel, (field, _, place) => {
    paths.set(withoutTrailingOnes(positionOf(field, place).join('.')), issuePathOf(field, place));
  });
  return issues.map((issue) => {
    const path = issue.path.length === 0 ? paths.get(withoutTrailingOnes(issue.position ?? '')) : undefined;
    return path === undefined ? issue : withIssuePath(issue, path);
  });
}

/** A model that has passed validation: its id, its encoded record, and the foreign keys whose records must exist. */
export interface PreparedSave {
  readonly id: string;
  readonly record: string;
  readonly references: readonly Reference[];
}

/**
 * Does every step of a save before the write: runs `beforeWrite`, validates and encodes the model, and collects its
 * foreign keys. Throws if the model has issues.
 */
export async function prepareSave(
  modelFile: ModelFile,
  model: Saveable,
  options: SaveOptions<Schema | null>,
): Promise<PreparedSave> {
  const { store, file, beforeWrite } = modelFile;
  const { layout, format } = stateOf(model);
  let id = model._id ?? '';
  if (format.am !== store.delimiters.am)
    refuse("Option 'record' has text that holds one of the store's marks, so it can't be saved there.");

  let write = writeSettingsFor(model, options, id);
  // Only a model that was not read from a record is checked here. `modelFromStoredRecord` has checked the others, and in them a
  // field that is later set to `undefined` just keeps its stored value.
  if (write.base === undefined) refuseShadowingClassFields(model, (initial) => initial !== null);
  // A model made with `__v` but no `record` replaces a stored record that it has not read. Read that record now, so
  // that the write keeps the cells that the schema does not map.
  if (write.base === undefined && model.__v !== null && id !== '') {
    const [stored] = await store.read(file, [id], ...optionsForStore(options));
    checkVersion(file, id, model.__v, stored?.__v ?? null);
    write = { ...write, base: normalizeRecord(stored?.record, format) };
  }

  const target = write.isStored && write.base && { file, id, record: write.base.text };
  if (target) refuseEmptyingUnreadFields(model, target);
  if (beforeWrite) {
    options.signal?.throwIfAborted();
    await callBeforeWrite(beforeWrite, model, write, options.context);
    // The hook may have added rows, or given a new record its id.
    if (target) refuseEmptyingUnreadFields(model, target);
    id = model._id ?? '';
    write = { ...write, id };
  }

  // A subclass's `transformDocumentToRecord` runs before validation, since it may set fields.
  const ownRecord = overridesMethod(model, 'transformDocumentToRecord')
    ? encodeThroughSubclass(model, write)
    : undefined;
  let messages: unknown = overridesMethod(model, 'validate')
    ? callDuringWrite(model, write, () => model.validate())
    : undefined;
  if (isPromise(messages)) messages = await messages;
  const changed: Reference[] = [];
  const onChange: ScalarVisitor = (field, value, place) => changed.push(...cellReferences(field, value, place));
  const written = encodeDocument(model, write, onChange);
  const issues = withSubclassMessages(typeof written === 'string' ? [] : written, messages);
  if (typeof written !== 'string' || issues.length > 0) throw new DataValidationError(issues);

  const record = ownRecord ?? written;
  checkStrictlyReadable(modelFile, id, record);

  const all = layout === undefined ? [] : findReferences(layout, model, id);
  const checksOnlyChanges = layout !== undefined && write.changesOnly && write.base !== undefined;
  const own = checksOnlyChanges ? [...changed, ...idReferences(layout, write.isStored ? undefined : id)] : all;
  return {
    id,
    record,
    references: overridesMethod(model, 'buildForeignKeyDefinitions')
      ? [...own, ...foreignKeysAddedBySubclass(model, all)]
      : own,
  };
}

/** Returns the record text that a subclass's override of `transformDocumentToRecord` produces. */
function encodeThroughSubclass(model: Saveable, write: DocumentWrite): string {
  const issues: Issue[] = [];
  const record = encodeRawArrays(
    callDuringWrite(model, write, () => model.transformDocumentToRecord()),
    stateOf(model).format,
    issues,
  );
  if (record === undefined) throw new DataValidationError(issues);
  return record;
}

/**
 * Returns the foreign keys that a subclass's `buildForeignKeyDefinitions` adds to `own`, those that the schema
 * declares.
 */
function foreignKeysAddedBySubclass(model: Saveable, own: readonly Reference[]): Reference[] {
  const referenceKey = ({ files, entityName, entityId }: Reference): string =>
    JSON.stringify([files, entityName, entityId]);
  const known = new Set(own.map(referenceKey));
  return model
    .buildForeignKeyDefinitions()
    .flatMap(({ filename, entityName, entityIds }) =>
      entityIds.map((entityId) => ({
        files: [filename].flat(),
        entityName,
        entityId,
        field: undefined,
        place: topLevel,
        isFromSubclass: true as const,
      })),
    )
    .filter((reference) => !known.has(referenceKey(reference)));
}
