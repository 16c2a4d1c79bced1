import { RecordVersionError } from '../../base/issues/store-errors.js';

/** The error for a record that is at `found` where `expected` was needed. `null` is no record. */
export function versionError(
  filename: string,
  recordId: string,
  expected: string | null,
  found: string | null,
): RecordVersionError {
  const ifExpected = found === null ? 'missing' : 'stale';
  return new RecordVersionError({ filename, recordId, reason: expected === null ? 'exists' : ifExpected });
}

/** Throws `RecordVersionError`, with its reason, unless the versions agree. */
export function checkVersion(file: string, id: string, expected: string | null, found: string | null): void {
  if (found !== expected) throw versionError(file, id, expected, found);
}
