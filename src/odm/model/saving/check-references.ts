import { ForeignKeyValidationError } from '../../../base/issues/errors.js';
import { addIssue, type Issue } from '../../../base/issues/issue.js';
import { findMissing, missingIssue, type Reference } from '../../../runtime/validation/foreign-keys.js';
import type { RecordStore, RecordWrite, StoreOptions } from '../../stores/record-store.js';
import { passedOn } from '../store-options.js';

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

type Missing = Pick<Reference, 'entityName' | 'entityId'>;

const keyOf = ({ entityName, entityId }: Missing): string => JSON.stringify([entityName, entityId]);

/** The error for some missing records, each named once, with the `references` to them. An id from an encrypted field is not shown. */
export function referenceError(
  missing: readonly Missing[],
  references: readonly Reference[],
): ForeignKeyValidationError {
  const secrets = new Set(references.flatMap(({ field, entityId }) => (field?.cipher ? entityId : [])));
  const distinct = new Map(missing.map((one) => [keyOf(one), one]));
  const error = new ForeignKeyValidationError(
    Array.from(distinct.values(), ({ entityName, entityId }) => ({
      entityName,
      entityId: secrets.has(entityId) ? '[encrypted]' : entityId,
    })),
  );
  const issues: Issue[] = [];
  for (const reference of references)
    if (distinct.has(keyOf(reference)) && !reference.isFromSubclass) addIssue(issues, missingIssue(reference));
  const names = issues.slice(0, 3).map(({ path }) => `'${path.join('.')}'`);
  if (names.length > 0) error.message += ` See ${names.join(', ')}.`;
  return Object.assign(error, { issues });
}
