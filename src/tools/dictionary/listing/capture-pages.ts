// Finds the headings, the rows and the closing count among the lines of a capture.

import { widestLine, type ScreenLine } from './capture-lines.js';
import { areDictionaryColumns, checkColumns, columnNamed, databaseOf, type ColumnName } from './columns.js';
import { readCount, refuseLine, type Database } from './row.js';

/** Where a column is. Its heading is filled with dots to its width. */
export interface Column {
  readonly name: ColumnName | undefined;
  readonly start: number;
  readonly width: number;
}

interface Headings {
  readonly database: Database;
  readonly columns: readonly Column[];
}

/** The pages of a capture as one, without their titles and headings. */
export interface Pages extends Headings {
  readonly body: readonly ScreenLine[];
  readonly closing: { readonly line: number; readonly count: number };
}

/** UniVerse's headings take three lines. This is the last. */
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

/** Twice as many as any database lists. Each column takes memory for every line. */
const mostColumns = 16;

const titleStart = /^\W?((LIST|SORT) +DICT |DICT \S)/i;
const titleEnd = /\bPage +\d+$/i;
const underline = /^ *[-=]{3}[-= ]*$/;

export function readHeadings({ text }: ScreenLine): Headings | undefined {
  if (text.length > widestLine || !text.includes('..')) return undefined;
  const isUniVerse = universeHeadings.test(text);
  const words = [...text.matchAll(/\S+/g)];
  if (words.length > mostColumns) return undefined;
  const columns = words.map(({ 0: word, index: start }, index): Column => {
    // The column of ids may be headed by the file's name.
    const name = isUniVerse ? universeColumns[index] : index === 0 ? 'id' : columnNamed(word);
    return { name, start, width: word.length };
  });
  if (!areDictionaryColumns(columns.map(({ name }) => name))) return undefined;
  return { columns, database: isUniVerse ? 'UniVerse' : databaseOf(words.map(([word]) => word)) };
}

/** Gives `undefined` if no line has the headings of a dictionary. */
export function readPages(lines: readonly ScreenLine[]): Pages | undefined {
  const body: ScreenLine[] = [];
  let first: Headings | undefined;
  let closing: Pages['closing'] | undefined;
  for (const line of lines) {
    const headings = readHeadings(line);
    if (headings !== undefined) {
      if (closing !== undefined)
        refuseLine(line.number, 'a second listing starts here. Put each dictionary in a file of its own.');
      const names = headings.columns.map(({ name }) => name);
      checkColumns(names, line.number, 'List every column, on a terminal that is wide enough for them.');
      first ??= headings;
      if (JSON.stringify(headings) !== JSON.stringify(first))
        refuseLine(line.number, 'these headings differ from those of the first page. Capture the listing again.');
      dropTopOfPage(body);
    } else if (first !== undefined && closing === undefined) {
      const count = readCount(line.text);
      if (count !== undefined) closing = { line: line.number, count };
      else if (line.text.length > widestLine) refuseLine(line.number, 'it is too long to be a row.');
      else if (!underline.test(line.text)) body.push(line);
    }
  }
  if (first === undefined) return undefined;
  if (closing === undefined)
    refuseLine(
      lines.at(-1)?.number ?? 1,
      'it ends here with no count, such as "12 records listed", so items may be missing. Capture it to its end.',
    );
  return { ...first, body, closing };
}

/** Takes back the lines that turn out to stand above a page's headings. */
function dropTopOfPage(body: ScreenLine[]): void {
  const textAt = (index: number): string => body.at(index)?.text ?? '';
  while (universeUpperHeadings.test(textAt(-1))) body.pop();
  if (titleStart.test(textAt(-1))) body.pop();
  // A long title is folded into two lines.
  else if (titleStart.test(textAt(-2))) body.splice(-2);
  else if (titleEnd.test(textAt(-1))) body.pop();
}
