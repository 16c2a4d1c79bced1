import type { Problem } from '../issues/issue.js';
import type { Delimiters } from './delimiters.js';

/** The size of the largest record: in bytes, or in UTF-16 units for a string. */
export const maxRecordSize = 64 * 1024 * 1024;
/** The most values and subvalues that one attribute may have, counted together. */
export const maxCellsPerAttribute = 1_000_000;
/** The highest attribute, value or subvalue number that a field's `path` may name. */
export const maxPosition = 65_535;

export const recordTooLarge: Problem = { code: 'too_large', cause: 'is larger than the limit of 64 MiB' };
export const tooManyCells: Problem = {
  code: 'too_large',
  cause: 'has more than 1,000,000 values or subvalues in one attribute',
};

/** Returns a problem if a record is too large, or has too many cells in one attribute. It does not split the record. */
export function checkLimits(record: string, { am, vm, svm }: Delimiters): Problem | undefined {
  if (record.length < maxCellsPerAttribute) return undefined;
  if (record.length > maxRecordSize) return recordTooLarge;
  const [attribute, value, subvalue] = [am, vm, svm].map((mark) => mark.charCodeAt(0));
  let cells = 1;
  for (let index = 0; index < record.length; index++) {
    const code = record.charCodeAt(index);
    if (code === attribute) cells = 1;
    else if ((code === value || code === subvalue) && ++cells > maxCellsPerAttribute) return tooManyCells;
  }
  return undefined;
}
