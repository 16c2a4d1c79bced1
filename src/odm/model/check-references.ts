import { ForeignKeyValidationError } from '../../base/issues/errors.js';
import type { RecordStore, RecordWrite, StoreOptions } from '../stores/record-store.js';
import { findMissing, type Reference } from '../../runtime/validation/foreign-keys.js';
import { passedOn } from './store-options.js';

/** The references that don't name a record which is about to be written. */
export function withoutComing(
  references: readonly Reference[],
  coming: readonly Pick<RecordWrite, 'file' | 'id'>[],
): Reference[] {
  const written = new Set(coming.map(({ file, id }) => JSON.stringify([file, id])));
  return references.filter(
    ({ files, entityId }) => !files.some((file) => written.has(JSON.stringify([file, entityId]))),
  );
}

/** The references that no record meets, found with one read for each file. */
export function missingReferences(
  store: RecordStore,
  references: readonly Reference[],
  options: StoreOptions,
): Promise<Reference[]> {
  return findMissing(references, async (file, ids) => {
    const found = await store.read(file, ids, ...passedOn(options));
    return ids.filter((_, index) => found[index]);
  });
}

/** The error for some missing records, each named once. An id that is in an encrypted field of `references` is not shown. */
export function referenceError(
  missing: readonly { readonly entityName: string; readonly entityId: string }[],
  references: readonly Reference[],
): ForeignKeyValidationError {
  const secrets = new Set(references.flatMap(({ field, entityId }) => (field?.cipher ? entityId : [])));
  const distinct = new Map(missing.map((one) => [JSON.stringify([one.entityName, one.entityId]), one]));
  return new ForeignKeyValidationError(
    Array.from(distinct.values(), ({ entityName, entityId }) => ({
      entityName,
      entityId: secrets.has(entityId) ? '[encrypted]' : entityId,
    })),
  );
}
