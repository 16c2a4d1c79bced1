import type { Problem } from '../issues/issue.js';
import type { Delimiters } from './delimiters.js';

/** In bytes, or in UTF-16 units for a string. */
export const maxRecordSize = 64 * 1024 * 1024;
/** Values and subvalues of one attribute, counted together. */
export const maxCellsPerAttribute = 1_000_000;
export const maxPosition = 65_535;

export const recordTooLarge: Problem = { code: 'too_large', cause: 'is larger than the limit of 64 MiB' };
export const tooManyCells: Problem = {
  code: 'too_large',
  cause: 'has more than 1,000,000 values or subvalues in one attribute',
};

/** Finds the limit that a record is over, without splitting it. */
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
