import { refuse } from '../../../base/issues/errors.js';

/** Whose `LIST DICT` the headings are. Each database wraps cells, and shows A and S items, in its own way. */
export type Database = 'QM' | 'UniVerse' | 'UniData';

/** The cells of one item, each of them whole. */
export interface Row {
  /** The line on which it starts. */
  readonly line: number;
  readonly id: string;
  readonly type: string;
  /** An attribute number, an expression or a phrase. For an A or S item on QM, it may be the correlative. */
  readonly location: string;
  /** That of an A or S item on UniVerse, which shows it beside the attribute number. */
  readonly correlative: string;
  readonly conversion: string;
  readonly heading: string;
  readonly format: string;
  readonly depth: string;
  readonly association: string;
}

/** What a capture or a spreadsheet holds. */
export interface Table {
  readonly database: Database;
  readonly rows: readonly Row[];
}

/** Turns a cell into text, or gives `undefined` if its bytes are not text in the encoding. */
export type Decode = (cell: string) => string | undefined;

/** A dictionary of ten thousand items takes a quarter of either. */
export const listingLimits = { characters: 16 * 1024 * 1024, lines: 200_000 };

/** The way out where a capture leaves a cell in doubt. */
export const giveWhole = 'Give the dictionary as CSV, or as items; see docs/listings.md.';

export function refuseLine(line: number, problem: string): never {
  refuse(`Line ${line} of the listing: ${problem}`);
}

export const isDepth = (text: string): boolean => /^(S|M|MV|MS)$/i.test(text);

export const isPhrase = (type: string): boolean => /^PH/i.test(type);

/** The number in a closing line such as `5 records listed.`, if the text is one. */
export function readCount(text: string): number | undefined {
  const count = /^(\d[\d,]{0,10}|one|no) +(?:record|item)(?:s|\(s\))? listed\.?$/i.exec(text.trim())?.[1];
  if (count === undefined) return undefined;
  if (/^\d/.test(count)) return Number(count.replaceAll(',', ''));
  return count.toLowerCase() === 'one' ? 1 : 0;
}
