// Checks a model's foreign keys against the store. A "reference" is one foreign key value, which names a record that
// must exist.

import { ForeignKeyValidationError } from '../../../base/issues/errors.js';
import { addIssue, type Issue } from '../../../base/issues/issue.js';
import {
  findBrokenReferences,
  brokenReferenceIssue,
  type Reference,
} from '../../../runtime/validation/foreign-keys.js';
import type { RecordStore, RecordWrite, StoreOptions } from '../../stores/record-store.js';
import { optionsForStore } from '../store-options.js';

/**
 * Drops the references to records in `writes`. Those records will exist once the write is done, so they need no check.
 */
export function withoutRecordsBeingWritten(
  references: readonly Reference[],
  writes: readonly Pick<RecordWrite, 'file' | 'id'>[],
): Reference[] {
  const written = new Set(writes.map(({ file, id }) => JSON.stringify([file, id])));
  return references.filter(
    ({ files, entityId }) => !files.some((file) => written.has(JSON.stringify([file, entityId]))),
  );
}

/** Returns the references whose records do not exist. It makes one read for each file. */
export function missingReferences(
  store: RecordStore,
  references: readonly Reference[],
  options: StoreOptions,
): Promise<Reference[]> {
  return findBrokenReferences(references, async (file, ids) => {
    const found = await store.read(file, ids, ...optionsForStore(options));
    return ids.filter((_, index) => found[index]);
  });
}

type Missing = Pick<Reference, 'entityName' | 'entityId'>;

const entityKey = ({ entityName, entityId }: Missing): string => JSON.stringify([entityName, entityId]);

/**
 * Builds the error for foreign keys whose records are `missing`. It lists each record once, and has an issue for each
 * field in `references` that names a missing record. An id from an encrypted field is shown as `[encrypted]`.
 */
export function missingForeignKeysError(
  missing: readonly Missing[],
  references: readonly Reference[],
): ForeignKeyValidationError {
  const secrets = new Set(references.flatMap(({ field, entityId }) => (field?.cipher ? entityId : [])));
  const distinct = new Map(missing.map((one) => [entityKey(one), one]));
  const error = new ForeignKeyValidationError(
    Array.from(distinct.values(), ({ entityName, entityId }) => ({
      entityName,
      entityId: secrets.has(entityId) ? '[encrypted]' : entityId,
    })),
  );
  const issues: Issue[] = [];
  for (const reference of references)
    if (distinct.has(entityKey(reference)) && !reference.isFromSubclass)
      addIssue(issues, brokenReferenceIssue(reference));
  const names = issues.slice(0, 3).map(({ path }) => `'${path.join('.')}'`);
  if (names.length > 0) error.message += ` See ${names.join(', ')}.`;
  return Object.assign(error, { issues });
}
