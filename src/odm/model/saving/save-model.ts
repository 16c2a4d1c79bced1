import { ForeignKeyValidationError, DataValidationError, refuse } from '../../../base/issues/errors.js';
import { moveIssue, type Issue } from '../../../base/issues/issue.js';
import { RecordVersionError, recordName } from '../../../base/issues/store-errors.js';
import { openRecord } from '../../../base/record/open-record.js';
import { isPromise } from '../../../base/values/data.js';
import type { Layout } from '../../../definition/compile-definition.js';
import { topLevel, positionOf, pathOf, firstCellAt } from '../../../definition/place.js';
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
import { startWrite, overrides } from '../../document/document.js';
import { callWithin, writeDocument, withMessages, writeRaw } from '../../document/write-document.js';
import { versionError, checkVersion } from '../../stores/checks.js';
import type { StoredRecord, StoreOptions, StoreWriteOptions, RecordStore } from '../../stores/record-store.js';
import { callBeforeWrite } from './before-write.js';
import { withoutComing, missingReferences, referenceError } from './check-references.js';
import { refuseEmptying } from './emptied-fields.js';
import { checkClassFields, type Saveable } from '../reading/load-model.js';
import { aboutRecord, checkStrictly, type ModelFile } from '../model-file.js';
import type { SaveOptions } from '../model.js';
import { passedOn } from '../store-options.js';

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
  const paths = new Map<string, Issue['path']>();
  visitScalars(root, model, topLevel, (field, _, place) => {
    paths.set(firstCellAt(positionOf(field, place).join('.')), pathOf(field, place));
  });
  return issues.map((issue) => {
    const path = issue.path.length === 0 ? paths.get(firstCellAt(issue.position ?? '')) : undefined;
    return path === undefined ? issue : moveIssue(issue, path);
  });
}

/** A model that is valid, as what to write and what must exist for it. */
export interface PreparedSave {
  readonly id: string;
  readonly record: string;
  readonly references: readonly Reference[];
}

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

  let write = startWrite(model, options, id);
  // A model that was read has been checked already, and `undefined` in it keeps what is stored.
  if (write.base === undefined) checkClassFields(model, (initial) => initial !== null);
  // A model made with `__v` but no `record` replaces a record that it has not seen. That record is still the base.
  if (write.base === undefined && model.__v !== null && id !== '') {
    const [stored] = await store.read(file, [id], ...passedOn(options));
    checkVersion(file, id, model.__v, stored?.__v ?? null);
    write = { ...write, base: openRecord(stored?.record, format) };
  }

  const target = write.isStored && write.base && { file, id, record: write.base.text };
  if (target) refuseEmptying(model, target);
  if (beforeWrite) {
    options.signal?.throwIfAborted();
    await callBeforeWrite(beforeWrite, model, write, options.context);
    // The hook may have added rows, or given a new record its id.
    if (target) refuseEmptying(model, target);
    id = model._id ?? '';
    write = { ...write, id };
  }

  // This comes first, since it may set fields.
  const ownRecord = overrides(model, 'transformDocumentToRecord') ? subclassRecord(model, write) : undefined;
  let messages: unknown = overrides(model, 'validate') ? callWithin(model, write, () => model.validate()) : undefined;
  if (isPromise(messages)) messages = await messages;
  const changed: Reference[] = [];
  const onChange: ScalarVisitor = (field, value, place) => changed.push(...cellReferences(field, value, place));
  const written = writeDocument(model, write, onChange);
  const issues = withMessages(typeof written === 'string' ? [] : written, messages);
  if (typeof written !== 'string' || issues.length > 0) throw new DataValidationError(issues);

  const record = ownRecord ?? written;
  checkStrictly(modelFile, id, record);

  const all = layout === undefined ? [] : findReferences(layout, model, id);
  const isPartial = layout !== undefined && write.changesOnly && write.base !== undefined;
  const own = isPartial ? [...changed, ...idReferences(layout, write.isStored ? undefined : id)] : all;
  return {
    id,
    record,
    references: overrides(model, 'buildForeignKeyDefinitions') ? [...own, ...addedReferences(model, all)] : own,
  };
}

function subclassRecord(model: Saveable, write: DocumentWrite): string {
  const issues: Issue[] = [];
  const record = writeRaw(
    callWithin(model, write, () => model.transformDocumentToRecord()),
    stateOf(model).format,
    issues,
  );
  if (record === undefined) throw new DataValidationError(issues);
  return record;
}

/** What a subclass's `buildForeignKeyDefinitions` asks for beyond the schema's `own`. */
function addedReferences(model: Saveable, own: readonly Reference[]): Reference[] {
  const keyOf = ({ files, entityName, entityId }: Reference): string => JSON.stringify([files, entityName, entityId]);
  const known = new Set(own.map(keyOf));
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
    .filter((reference) => !known.has(keyOf(reference)));
}
