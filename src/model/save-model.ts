import type { Layout } from '../definition/compile-definition.js';
import { pathOf, positionOf, visitScalars } from '../definition/field-tree.js';
import { writeDocument, type DocumentState } from '../document/document-state.js';
import { stateOf } from '../document/document.js';
import { DataValidationError, ForeignKeyValidationError, RecordVersionError, refuse } from '../issues/errors.js';
import { moveIssue, type Issue } from '../issues/issue.js';
import { openRecord } from '../record/open-record.js';
import type { RecordStore, StoredRecord } from '../stores/record-store.js';
import { findMissing, findReferences, type Reference } from '../validation/foreign-keys.js';

interface Saveable {
  readonly _id: string | null;
  readonly __v: string | null;
}

export async function saveModel(
  store: RecordStore,
  file: string,
  model: Saveable,
  clear: readonly string[] | undefined,
): Promise<StoredRecord> {
  const id = model._id ?? '';
  let state = stateOf(model);
  if (state.format.am !== store.delimiters.am)
    refuse("Option 'record' has text that holds one of the store's marks, so it can't be saved there.");
  if (state.base === undefined && model.__v !== null && id !== '')
    state = await withStoredBase(store, file, id, model.__v, state);

  const { record, issues } = writeDocument(state, model, id, clear);
  if (issues.length > 0) throw new DataValidationError(issues);
  if (state.codec !== undefined) await checkReferences(store, findReferences(state.codec, model, id));

  try {
    return await store.write(file, id, record, model.__v);
  } catch (error) {
    if (!(error instanceof DataValidationError) || state.codec === undefined) throw error;
    throw new DataValidationError(nameFields(state.codec, model, error.issues));
  }
}

/** A model made with `__v` but no `record` replaces a record that it has not seen. That record is still the base. */
async function withStoredBase(
  store: RecordStore,
  file: string,
  id: string,
  version: string,
  state: DocumentState,
): Promise<DocumentState> {
  const [stored] = await store.read(file, [id]);
  if (stored?.__v !== version) throw new RecordVersionError({ filename: file, recordId: id });
  return { ...state, base: openRecord(stored.record, state.format) };
}

async function checkReferences(store: RecordStore, references: readonly Reference[]): Promise<void> {
  const missing = await findMissing(references, async (file, ids) => {
    const found = await store.read(file, ids);
    return ids.filter((_, index) => found[index]);
  });
  if (missing.length === 0) return;
  const distinct = new Map(
    missing.map((reference) => [JSON.stringify([reference.entityName, reference.entityId]), reference]),
  );
  throw new ForeignKeyValidationError(
    Array.from(distinct.values(), ({ entityName, entityId, field }) => ({
      entityName,
      entityId: field?.cipher ? '[encrypted]' : entityId,
    })),
  );
}

/** A store knows only the cell that it refuses. This finds the field. */
function nameFields({ root }: Layout, model: object, issues: readonly Issue[]): Issue[] {
  const firstOf = (position: string): string => position.replace(/(\.1)+$/, '');
  const paths = new Map<string, Issue['path']>();
  visitScalars(root, model, 0, 0, (field, _, row, subrow) => {
    paths.set(firstOf(positionOf(field, row, subrow).join('.')), pathOf(field, row, subrow));
  });
  return issues.map((issue) => {
    const path = issue.path.length === 0 ? paths.get(firstOf(issue.position ?? '')) : undefined;
    return path === undefined ? issue : moveIssue(issue, path);
  });
}
