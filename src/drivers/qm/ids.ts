import { DataValidationError } from '../../base/issues/errors.js';
import { describeValue } from '../../base/issues/describe-value.js';
import { createIssue } from '../../base/issues/issue.js';
import { recordTextToBytes, bytesToRecordText } from '../../base/record/store-text.js';
import type { QmFile } from './files.js';

/**
 * The server cuts a longer id to this many bytes in a read, a release or a delete, and so would reach another record.
 */
export const longestId = 99;

const unusableId = {
  code: 'invalid_id',
  cause:
    "can't be the id of a QM record: it is empty or too long, or holds a mark, a NUL or a character that the encoding lacks",
} as const;

const unusableName = {
  code: 'invalid_id',
  cause: "can't be the id of a record in a QM directory file, which needs printable ASCII with no leading '.' or '~'",
} as const;

/** Returns an id as bytes, or `undefined` if no record of the file can have this id. The length is not checked. */
export function idBytes({ charset, isDirectory }: QmFile, id: string): string | undefined {
  if (/^[ -~]+$/.test(id)) return id;
  // In a directory file, QM reads an id that is not printable ASCII as an empty record.
  if (isDirectory || id === '') return undefined;
  try {
    const bytes = recordTextToBytes(id, charset);
    // The bytes must decode to the same id. Otherwise two ids would name one record: `é`, and the two escape characters
    // that stand for the raw bytes of `é`.
    return /[\0\xfb-\xff]/.test(bytes) || bytesToRecordText(bytes, charset) !== id ? undefined : bytes;
  } catch (error) {
    if (error instanceof DataValidationError) return undefined;
    throw error;
  }
}

/** Whether QM would store a record under this id, and then list it under another. */
export const wouldBeListedUnderOtherId = ({ isDirectory }: QmFile, id: string): boolean =>
  isDirectory && /^[.~]/.test(id);

export function invalidIdError({ isDirectory }: QmFile, id: string): DataValidationError {
  const problem = isDirectory && /^[.~]|[^ -~]/.test(id) ? unusableName : unusableId;
  return new DataValidationError([createIssue(problem, ['_id'], undefined, describeValue(id))]);
}

/**
 * Returns a key that is the same for every way of naming one record: by any name of its file and, where the file
 * ignores case, in any case. Locks are taken in the order of these keys.
 */
export function recordKeyOf(file: QmFile, id: string): string {
  return `${file.path}\0${file.ignoresCase ? id.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : id}`;
}
