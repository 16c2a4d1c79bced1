import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { charsetOf } from '../../../base/record/charset.js';
import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { isPickItemType } from '../items/item-attributes.js';
import { screenLinesOf } from './capture-lines.js';
import { readHeadings } from './capture-pages.js';
import { readCapture } from './read-capture.js';
import { findHeadingRow, readSpreadsheet } from './read-spreadsheet.js';
import { attributesOfRow } from './row-to-item.js';
import { listingLimits, refuseListingLine, type CellDecoder, type Table } from './row.js';

const { am, vm } = unicodeDelimiters;

/** What counts as the end of a line for the limit on lines: a line end, a form feed, or a move of the cursor. */
const lineEnd = /\r\n?|[\n\f]|\x1b\[[\d;]{0,12}[HJf]/;

/** The dictionary items that a listing shows, and notes for the user on what the listing may have left out. */
export interface Listing {
  readonly items: MarkedItem[];
  readonly notes: string[];
}

/** Whether the start of a text has the headings of a listed dictionary. */
export function isListing(head: string): boolean {
  if (findHeadingRow(head) !== undefined) return true;
  return screenLinesOf(head.replaceAll('\xa0', ' ')).some((line) => readHeadings(line) !== undefined);
}

/**
 * Reads the dictionary items from a captured `LIST DICT`, or from CSV or TSV with the same headings. Throws
 * `InvalidParameterError`, with the line's number, wherever text may have been lost. If `decode` is given, the text has
 * one character for each byte. Each cell is decoded after its lines are joined, since a column may wrap in the middle
 * of a letter's bytes.
 */
export function readListing(given: string, decode?: CellDecoder): Listing {
  const { characters, lines } = listingLimits;
  if (given.length > characters || given.split(lineEnd, lines + 1).length > lines)
    refuse('The listing is over the limit of 16 MiB or 200,000 lines. Give the listing of one dictionary.');
  const text = given.replace(/^\ufeff/, '');
  const spreadsheet = readSpreadsheet(text);
  if (spreadsheet !== undefined) return rowsToItemsAndNotes(spreadsheet, decode);
  const capture = readCapture(text, decode !== undefined);
  if (capture === undefined)
    refuse(
      'The listing has no headings of a dictionary. Give a captured LIST DICT, or CSV or TSV with the columns @ID, TYPE, LOC, CONV, NAME, FORMAT, S/M and ASSOC.',
    );
  return rowsToItemsAndNotes(capture, capture.isBytes ? (decode ?? charsetOf('utf-8').decode) : undefined);
}

/**
 * Refuses an id that a terminal or an editor may have altered. Queries name the item by this id, so it must match the
 * database exactly.
 */
function refuseAlteredId(id: string, line: number): void {
  if (/\p{Cc}/u.test(id)) refuseListingLine(line, `the id ${describeValue(id)} has a control character. Remove it.`);
  if (id !== id.normalize())
    refuseListingLine(
      line,
      `the id ${describeValue(id)} has a letter and its accent apart, which an editor may have done. Save the listing in Unicode's form NFC, or give the dictionary's items.`,
    );
}

function rowsToItemsAndNotes({ database, rows }: Table, decode: CellDecoder | undefined): Listing {
  const linesOfIds = new Map<string, number>();
  const items = rows.map((row): MarkedItem => {
    const { line } = row;
    function toText(cell: string): string {
      if (cell.includes(am)) refuseListingLine(line, 'a cell holds an attribute mark. Remove it.');
      if (decode === undefined) return cell;
      // The byte FD is a value mark, and never part of a letter.
      const values = cell.replaceAll('\xfd', vm).split(vm).map(decode);
      if (values.includes(undefined))
        refuseListingLine(line, 'it is not UTF-8. Name its encoding, or save it as UTF-8.');
      return values.join(vm);
    }
    const _id = toText(row.id).trim();
    refuseAlteredId(_id, line);
    const earlier = linesOfIds.get(_id);
    if (earlier !== undefined)
      refuseListingLine(
        line,
        `${describeValue(_id)} is on line ${earlier} too, so an id may have been cut, or two dictionaries mixed. List one dictionary, once.`,
      );
    linesOfIds.set(_id, line);
    return { _id, record: attributesOfRow(row, database).map(toText).join(am), delimiters: unicodeDelimiters };
  });

  const pickItemsOfUniVerse = items.filter(
    (_, index) => database === 'UniVerse' && isPickItemType(rows[index]?.type ?? ''),
  );
  const note = `${joinAndTruncate(pickItemsOfUniVerse.map(({ _id }) => _id))}: UniVerse's listing may not show which A and S items are multivalued or associated. Give a sample, or the dictionary's items.`;
  return { items, notes: pickItemsOfUniVerse.length > 0 ? [note] : [] };
}
