import { DataValidationError, refuse } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import { openRecord } from '../../base/record/open-record.js';
import { isPromise } from '../../base/values/data.js';
import { topLevel } from '../../definition/place.js';
import type { ScalarVisitor } from '../../definition/visit-scalars.js';
import type { Schema } from '../../runtime/schema/schema.js';
import { cellReferences, findReferences, idReferences, type Reference } from '../../runtime/validation/foreign-keys.js';
import { stateOf, type DocumentWrite } from '../document/document-state.js';
import { overrides, startWrite } from '../document/document.js';
import { withMessages, callWithin } from '../document/overrides.js';
import { writeDocument, writeRaw } from '../document/write-document.js';
import { checkVersion } from '../stores/check-version.js';
import { checkClassFields, type Saveable } from './load-model.js';
import type { ModelFile } from './model-file.js';
import type { SaveOptions } from './model.js';
import { passedOn } from './store-options.js';
import { checkStrictly } from './strict-reading.js';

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
  const { store, file } = modelFile;
  const { layout, format } = stateOf(model);
  const id = model._id ?? '';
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
