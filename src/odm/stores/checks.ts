import { refuse } from '../../base/issues/errors.js';
import { RecordVersionError, describeRecordInFile } from '../../base/issues/store-errors.js';
import { isStringList } from '../../base/values/guards.js';
import type { RecordWrite } from './record-store.js';

export function checkIdList(ids: unknown): asserts ids is readonly string[] {
  if (!isStringList(ids)) refuse('An id must be a string, and ids an array of strings.');
}

/**
 * Builds the error for a record whose version is `found` when `expected` was needed. For both, `null` means no record.
 */
export function versionError(
  filename: string,
  recordId: string,
  expected: string | null,
  found: string | null,
): RecordVersionError {
  const reasonIfExisted = found === null ? 'missing' : 'stale';
  return new RecordVersionError({ filename, recordId, reason: expected === null ? 'exists' : reasonIfExisted });
}

/** Throws `RecordVersionError`, with its reason, unless the versions agree. */
export function checkVersion(file: string, id: string, expected: string | null, found: string | null): void {
  if (found !== expected) throw versionError(file, id, expected, found);
}

/**
 * Throws if a `writeAll` names a record twice: both writes would pass the version check, and one would be lost. `keyOf`
 * must return the same text for writes that reach the same record.
 */
export function checkNoRecordWrittenTwice<TWrite extends Pick<RecordWrite, 'file' | 'id'>>(
  writes: readonly TWrite[],
  keyOf: (write: TWrite) => string = ({ file, id }) => JSON.stringify([file, id]),
): void {
  const seen = new Set<string>();
  for (const write of writes) {
    const key = keyOf(write);
    if (seen.has(key))
      refuse(`${describeRecordInFile(write.file, write.id)} is written twice in one call. Give it once.`);
    seen.add(key);
  }
}
