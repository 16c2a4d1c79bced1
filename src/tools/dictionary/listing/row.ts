// What the readers of a dictionary listing share. A listing is a `LIST DICT` captured from a terminal, or the same
// columns as CSV or TSV.

import { refuse } from '../../../base/issues/errors.js';

/** The database that printed a listing. Each wraps cells, and shows A and S items, in its own way. */
export type Database = 'QM' | 'UniVerse' | 'UniData';

/** The cells of one dictionary item, with any wrapped lines joined. */
export interface Row {
  /** The number of the listing's line on which the item starts. */
  readonly line: number;
  readonly id: string;
  readonly type: string;
  /** An attribute number, an expression or a phrase. For an A or S item on QM, it may be the correlative. */
  readonly location: string;
  /** The correlative of an A or S item on UniVerse, which lists it beside the attribute number. Otherwise empty. */
  readonly correlative: string;
  readonly conversion: string;
  readonly heading: string;
  readonly format: string;
  readonly depth: string;
  readonly association: string;
}

/** The rows of a whole listing. */
export interface Table {
  readonly database: Database;
  readonly rows: readonly Row[];
}

/** Turns a cell into text, or gives `undefined` if its bytes are not text in the encoding. */
export type CellDecoder = (cell: string) => string | undefined;

/** The largest listing that is read. A dictionary of ten thousand items takes about a quarter of each limit. */
export const listingLimits = { characters: 16 * 1024 * 1024, lines: 200_000 };

/** The advice that ends an error message when a wrapped cell of a captured listing is ambiguous. */
export const giveCsvOrItemsAdvice = 'Give the dictionary as CSV, or as items; see docs/listings.md.';

export function refuseListingLine(line: number, problem: string): never {
  refuse(`Line ${line} of the listing: ${problem}`);
}

/**
 * Whether text is a depth: the code that says whether a field has a single value (S), values (M, MV) or subvalues (MS).
 */
export const isSingleOrMultivalueCode = (text: string): boolean => /^(S|M|MV|MS)$/i.test(text);

export const isPhrase = (type: string): boolean => /^PH/i.test(type);

/** Returns the number in a closing line such as `5 records listed.`, or `undefined` for any other text. */
export function readClosingCount(text: string): number | undefined {
  const count = /^(\d[\d,]{0,10}|one|no) +(?:record|item)(?:s|\(s\))? listed\.?$/i.exec(text.trim())?.[1];
  if (count === undefined) return undefined;
  if (/^\d/.test(count)) return Number(count.replaceAll(',', ''));
  return count.toLowerCase() === 'one' ? 1 : 0;
}
