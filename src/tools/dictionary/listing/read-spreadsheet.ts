import { describeValue } from '../../../base/issues/describe-value.js';
import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { describeCount } from '../../audit/wording.js';
import { isPickItemType } from '../items/item-attributes.js';
import { withoutTerminalCodes } from './capture-lines.js';
import {
  areDictionaryColumns,
  refuseMissingOrRepeatedColumns,
  columnNamed,
  databaseFromHeadings,
  splitTypeAndNumber,
  type ColumnName,
} from './columns.js';
import { readDelimited, type DelimitedRow } from './delimited-text.js';
import {
  isSingleOrMultivalueCode,
  isPhrase,
  readClosingCount,
  refuseListingLine,
  type Row,
  type Table,
} from './row.js';

type Columns = readonly (ColumnName | undefined)[];

const separators = ['\t', ',', ';', '|'];

/** How many lines are searched for the headings, since a title and notes may stand above them. */
const mostLinesAbove = 50;

const withLineFeeds = (text: string): string => text.replace(/\r+\n|\r/g, '\n');

/** Finds the row of headings, and what separates its cells. */
export function findHeadingRow(text: string): { line: number; separator: string } | undefined {
  const lines = withLineFeeds(text.slice(0, 65_536).replace(/\r{3,}/g, '\r')).split('\n', mostLinesAbove);
  for (const [index, line] of lines.entries()) {
    const unquoted = withoutTerminalCodes(line).replaceAll('"', '');
    const separator = separators.find((candidate) => areDictionaryColumns(unquoted.split(candidate).map(columnNamed)));
    if (separator !== undefined) return { line: index + 1, separator };
  }
  return undefined;
}

/** Reads CSV or TSV with the headings of a `LIST DICT`, or gives `undefined` if the text has no such headings. */
export function readSpreadsheet(given: string): Table | undefined {
  const captured = withLineFeeds(given.replace(/\r{3,}/g, '\r'));
  const found = findHeadingRow(captured);
  if (found === undefined) return undefined;
  const text = captured.split('\n').map(withoutTerminalCodes).join('\n');
  const start = text.split('\n', found.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
  let labels: readonly string[] | undefined;
  let columns: Columns = [];
  let isClosed = false;
  const rows: Row[] = [];
  for (const delimited of readDelimited(text.slice(start), found.separator, found.line)) {
    const { line, cells } = delimited;
    // A ruled line such as `-----`, or the backticks around a Markdown code block, counts as empty and is not a row.
    const filled = cells.filter((cell) => !/^[-=:`\s]*$/.test(cell));
    const count = readClosingCount(filled[0] ?? '');
    if (labels === undefined) {
      labels = cells;
      columns = cells.map(columnNamed);
      refuseMissingOrRepeatedColumns(columns, line, 'Add each as a column, even if it is empty.');
    } else if (count !== undefined) {
      if (count !== rows.length)
        refuseListingLine(
          line,
          `it counts ${describeCount(count, 'item')}, and the rows above it hold ${rows.length}.`,
        );
      isClosed = true;
    } else if (filled.length > 0 && cells.join() !== labels.join()) {
      if (isClosed)
        refuseListingLine(line, 'a row follows the closing count. Put each dictionary in a file of its own.');
      rows.push(readRow(delimited, columns));
    }
  }
  return { database: databaseFromHeadings(labels ?? []), rows };
}

/** Removes the quoting that keeps a spreadsheet from running a cell as a formula: `'@ID` and `="@ID"` give `@ID`. */
function withoutFormulaGuard(cell: string): string {
  const text = cell.replace(/^[ \t\n]+/, '');
  return /^="([^"]*)"$/.exec(text)?.[1] ?? text.replace(/^'(?=[@=+-][^']*$)/, '');
}

/**
 * Restores the value marks between the codes of one cell, which an export shows as line breaks or as `ý` (byte 253).
 */
const withValueMarks = (codes: string): string => codes.replace(/[\ný]/g, unicodeDelimiters.vm);

function readRow(delimited: DelimitedRow, columns: Columns): Row {
  const { line, cells } = delimited;
  const untrimmed = (name: ColumnName): string => withoutFormulaGuard(cells[columns.indexOf(name)] ?? '');
  const cell = (name: ColumnName): string => untrimmed(name).trim();
  const combined = splitTypeAndNumber(cell('typeAndNumber'));
  const type = cell('type') || combined.type;
  // A spreadsheet may show the number 3 as 3.00.
  const number = (cell('location') || combined.number).replace(/^(\d+)[.,]0+$/, '$1');
  const isPick = isPickItemType(type.toUpperCase());
  const [first = '', ...others] = cell('depthAndAssociation').split(/\s+/);
  const location = isPick || /^D/i.test(type) ? number : cell('definition') || number;
  const row = {
    line,
    id: untrimmed('id'),
    type,
    location: isPick ? withValueMarks(location) : location.replaceAll('\n', ' '),
    correlative: isPick ? withValueMarks(cell('definition')) : '',
    conversion: withValueMarks(cell('conversion')),
    heading: untrimmed('heading'),
    format: cell('format'),
    depth: cell('depth') || (isSingleOrMultivalueCode(first) ? first : ''),
    association: cell('association') || (isSingleOrMultivalueCode(first) ? others : [first, ...others]).join(''),
  };
  refuseWrongCellCount(row, delimited, columns.length);
  refuseCutCells(row);
  refuseMisplacedCells(row);
  return row;
}

/**
 * Refuses a row with more or fewer cells than there are headings, unless the difference seems to be only empty cells at
 * its end, which some programs leave out or add.
 */
function refuseWrongCellCount(
  { format, depth }: Row,
  { line, cells, isUnended }: DelimitedRow,
  expected: number,
): void {
  if (cells.length === expected) return;
  const counts = `it has ${describeCount(cells.length, 'cell')} under ${describeCount(expected, 'heading')}`;
  if (isUnended && cells.length < expected)
    refuseListingLine(line, `${counts}, so the file may have been cut short. Save it again.`);
  const hasSurplus = cells.slice(expected).some((cell) => cell.trim() !== '');
  const isFormat = format === '' ? cells.length < expected || depth !== '' : /\d/.test(format);
  if (hasSurplus || !isFormat || (depth !== '' && !isSingleOrMultivalueCode(depth)))
    refuseListingLine(
      line,
      `${counts}, so its cells may have moved. Put quotes around a cell that holds the separator.`,
    );
}

const plainFormat = /^\d+[LRTC]$/i;

/**
 * Refuses a row whose format, depth or association looks like the cell of another column. A row whose cells have moved
 * may still have the right number of them: `PRICE,D,3,MD2,$,Price,8R,S` gains a cell by the comma in `MD2,$`, and
 * leaves out the empty cell at its end. Phrases and X items are not checked, since they may hold any text in any
 * column.
 */
function refuseMisplacedCells({ line, type, format, depth, association }: Row): void {
  if (!/^[DIVC]/i.test(type) && !isPickItemType(type.toUpperCase())) return;
  const refuseCell = (cell: string, expected: string): never =>
    refuseListingLine(
      line,
      `${describeValue(cell)} stands where ${expected} should be, so its cells may have moved. Put quotes around a cell that holds the separator, or correct this cell.`,
    );
  if (depth !== '') {
    if (!isSingleOrMultivalueCode(depth)) refuseCell(depth, 'S, M, MV or MS');
  } else if (isSingleOrMultivalueCode(format)) refuseCell(format, 'a format');
  else if (isSingleOrMultivalueCode(association) || plainFormat.test(association))
    refuseCell(association, 'an association');
}

/**
 * Matches the signs that a cell's text was lost: a final ellipsis, the `###` of a narrow column, or an error such as
 * `#NAME?`.
 */
const lostText = /(\.{3}|…)$|^#+$|^#[A-Z/\d]+[?!]$/;

/** Refuses a row that has no id or no type, or in which a cell that the schema depends on matches `lostText`. */
function refuseCutCells({ line, id, type, location, conversion, depth, association }: Row): void {
  if (id.trim() === '' || type === '')
    refuseListingLine(
      line,
      `it has no ${type === '' ? 'type' : 'id'}, so it may be the rest of a cell that was cut in the row above. Give each item one row, and remove any other.`,
    );
  // The schema does not depend on the location of an I, V or X item, or of a phrase whose id starts with `@`, so a cut
  // there is harmless.
  const skipsLocation = /^[IVX]/i.test(type) || (isPhrase(type) && id.startsWith('@'));
  const checked = [id.trim(), ...(skipsLocation ? [] : [location]), conversion, depth, association];
  const cut = checked.find((cell) => lostText.test(cell));
  if (cut !== undefined)
    refuseListingLine(line, `the cell ${describeValue(cut)} may have been cut or replaced. Give its whole text.`);
}
