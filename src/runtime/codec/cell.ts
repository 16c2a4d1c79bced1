import type { Column, ScalarField } from '../../definition/field-tree.js';
import { subvaluePosition, valuePosition, type DeclaredPath, type Place } from '../../definition/place.js';
import type { Problem } from '../../base/issues/issue.js';
import { countPartsAt, textAt, type Cells } from '../../base/record/cells.js';
import { isEmptyCell, decodeCellText, encodeCellText, type RecordFormat } from '../../base/record/record-format.js';
import type { ScalarValue } from '../../definition/scalars/scalar.js';

// What a cipher throws may quote the plaintext, so it is never passed on.
const decryptFailed: Problem = { code: 'decrypt_failed', cause: 'could not be decrypted' };
const encryptFailed: Problem = {
  code: 'unencodable',
  cause: 'could not be encrypted: encrypt threw, or returned no text',
};

/**
 * Returns the stored text of a column's cell at `place`. Given the place of the array itself, it returns all the rows.
 */
export function storedTextAt(cells: Cells, column: DeclaredPath, place: Place): string {
  return textAt(cells, column.attribute, valuePosition(column, place), subvaluePosition(column, place));
}

/** How many rows a column has in the array at `place`. */
export function rowCount(cells: Cells, column: Column, place: Place): number {
  return countPartsAt(cells, column.attribute, valuePosition(column, place));
}

export function isProblem(result: ScalarValue | null | Problem): result is Problem {
  return typeof result === 'object' && result !== null;
}

/** Decodes, decrypts and converts a cell's stored text. Returns the value, or the problem that makes it unreadable. */
export function storedTextToValue(
  field: ScalarField,
  stored: string,
  format: RecordFormat,
): ScalarValue | null | Problem {
  const { scalar, cipher } = field;
  if (isEmptyCell(format, stored)) return scalar.empty;
  let text = decodeCellText(format, stored);
  if (cipher !== undefined && typeof text === 'string') text = callCipher(cipher.decrypt, text) ?? decryptFailed;
  return typeof text === 'string' ? plainTextToValue(field, text) : text;
}

/** Converts text that is already decoded and decrypted to a value, or returns the problem with it. */
export function plainTextToValue({ scalar }: ScalarField, text: string): ScalarValue | null | Problem {
  return text === '' ? scalar.empty : scalar.read(text);
}

export function isUnreadable(cells: Cells, field: ScalarField, place: Place): boolean {
  return isProblem(storedTextToValue(field, storedTextAt(cells, field, place), cells.format));
}

/**
 * Converts a valid value to stored text, encrypted if need be, or returns the problem that keeps it from being stored.
 */
export function valueToStoredText(
  { scalar, cipher }: ScalarField,
  value: ScalarValue | null,
  format: RecordFormat,
): string | Problem {
  const filled = value ?? scalar.empty;
  const text = filled === null ? '' : scalar.write(filled);
  if (text === '') return text;
  if (cipher === undefined) {
    // Most text needs no check here: validation has looked for marks in strings, and no number or date can hold one.
    // Only a charset, or a boolean's own `dbValues`, needs `encodeCellText`.
    return format.charset === undefined && (typeof filled !== 'boolean' || text === '1' || text === '0')
      ? text
      : encodeCellText(format, text);
  }
  const ciphertext = callCipher(cipher.encrypt, text);
  return ciphertext === undefined || ciphertext === '' ? encryptFailed : encodeCellText(format, ciphertext);
}

/** Calls a user's `encrypt` or `decrypt`. Returns `undefined` if that throws or returns anything but a string. */
function callCipher(convert: (text: string) => unknown, text: string): string | undefined {
  try {
    const result = convert(text);
    return typeof result === 'string' ? result : undefined;
  } catch {
    return undefined;
  }
}
