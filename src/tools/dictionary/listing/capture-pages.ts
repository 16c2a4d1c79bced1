// Finds the headings, the rows and the closing count ("12 records listed") in a captured `LIST DICT`.

import { widestLine, type ScreenLine } from './capture-lines.js';
import {
  areDictionaryColumns,
  refuseMissingOrRepeatedColumns,
  columnNamed,
  databaseFromHeadings,
  type ColumnName,
} from './columns.js';
import { readClosingCount, refuseListingLine, type Database } from './row.js';

/**
 * The position of a column in a line. A listing pads each heading with dots, so the heading is as wide as the column.
 */
export interface ListingColumn {
  readonly name: ColumnName | undefined;
  readonly start: number;
  readonly width: number;
}

interface Headings {
  readonly database: Database;
  readonly columns: readonly ListingColumn[];
}

/** All the pages of a listing, joined. `body` has the lines of the rows, without titles and headings. */
export interface Pages extends Headings {
  readonly body: readonly ScreenLine[];
  readonly closing: { readonly line: number; readonly count: number };
}

/** Matches the last of the three lines that UniVerse's headings take. */
const universeHeadings = /^ *Name\.+ +(Number|Field\.) +Definition\.* +Code\b/;
const universeUpperHeadings = /^ *(Type &$|Field\.{2,} )/;
const universeColumns: readonly ColumnName[] = [
  'id',
  'typeAndNumber',
  'definition',
  'conversion',
  'heading',
  'format',
  'depthAndAssociation',
];

/**
 * A line with more words is not a line of headings. It is twice what any database lists, and limits the memory that
 * each row takes.
 */
const mostColumns = 16;

const titleStart = /^\W?((LIST|SORT) +DICT |DICT \S)/i;
const titleEnd = /\bPage +\d+$/i;
const underline = /^ *[-=]{3}[-= ]*$/;

/** Returns the columns and the database that a line of headings shows, or `undefined` for any other line. */
export function readHeadings({ text }: ScreenLine): Headings | undefined {
  if (text.length > widestLine || !text.includes('..')) return undefined;
  const isUniVerse = universeHeadings.test(text);
  const words = [...text.matchAll(/\S+/g)];
  if (words.length > mostColumns) return undefined;
  function columnAt(index: number, heading: string): ColumnName | undefined {
    if (isUniVerse) return universeColumns[index];
    // The first column is always the id, although its heading may be the file's name.
    return index === 0 ? 'id' : columnNamed(heading);
  }
  const columns = words.map(({ 0: word, index: start }, index): ListingColumn => ({
    name: columnAt(index, word),
    start,
    width: word.length,
  }));
  if (!areDictionaryColumns(columns.map(({ name }) => name))) return undefined;
  return { columns, database: isUniVerse ? 'UniVerse' : databaseFromHeadings(words.map(([word]) => word)) };
}

/**
 * Joins the pages of a listing, or returns `undefined` if no line has the headings of a dictionary. Refuses a listing
 * with no closing count, or whose pages have different headings.
 */
export function joinListingPages(lines: readonly ScreenLine[]): Pages | undefined {
  const body: ScreenLine[] = [];
  let first: Headings | undefined;
  let closing: Pages['closing'] | undefined;
  for (const line of lines) {
    const headings = readHeadings(line);
    if (headings !== undefined) {
      if (closing !== undefined)
        refuseListingLine(line.number, 'a second listing starts here. Put each dictionary in a file of its own.');
      const names = headings.columns.map(({ name }) => name);
      refuseMissingOrRepeatedColumns(
        names,
        line.number,
        'List every column, on a terminal that is wide enough for them.',
      );
      first ??= headings;
      if (JSON.stringify(headings) !== JSON.stringify(first))
        refuseListingLine(
          line.number,
          'these headings differ from those of the first page. Capture the listing again.',
        );
      dropTopOfPage(body);
    } else if (first !== undefined && closing === undefined) {
      const count = readClosingCount(line.text);
      if (count !== undefined) closing = { line: line.number, count };
      else if (line.text.length > widestLine) refuseListingLine(line.number, 'it is too long to be a row.');
      else if (!underline.test(line.text)) body.push(line);
    }
  }
  if (first === undefined) return undefined;
  if (closing === undefined)
    refuseListingLine(
      lines.at(-1)?.number ?? 1,
      'it ends here with no count, such as "12 records listed", so items may be missing. Capture it to its end.',
    );
  return { ...first, body, closing };
}

/**
 * Removes a page's title, and UniVerse's upper lines of headings, from the end of `body`. They come before the line
 * that `readHeadings` recognises, so they were first collected as rows.
 */
function dropTopOfPage(body: ScreenLine[]): void {
  const textAt = (index: number): string => body.at(index)?.text ?? '';
  while (universeUpperHeadings.test(textAt(-1))) body.pop();
  if (titleStart.test(textAt(-1))) body.pop();
  // A long title is folded into two lines.
  else if (titleStart.test(textAt(-2))) body.splice(-2);
  else if (titleEnd.test(textAt(-1))) body.pop();
}
