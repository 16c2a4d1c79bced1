import { describeValue } from '../../../base/issues/describe-value.js';
import { charsetOf } from '../../../base/record/charset.js';
import { isPickItemType } from '../items/item-attributes.js';
import {
  groupLinesByItem,
  isAlignedWithHeadings,
  splitIntoColumns,
  type WrappedCell,
  type WrappedRow,
} from './capture-cells.js';
import { screenLinesOf } from './capture-lines.js';
import { joinListingPages, type Pages } from './capture-pages.js';
import { splitTypeAndNumber } from './columns.js';
import { refuseCutNames } from './cut-names.js';
import { splitIntoWordFragments, wrapsBeforeColumnEnd, joinCorrelative, joinHardWrapped } from './join-pieces.js';
import { joinWrappedPhrase } from './phrase-names.js';
import { giveCsvOrItemsAdvice, isPhrase, refuseListingLine, type Database, type Row, type Table } from './row.js';

/**
 * The width of the last column as each database prints it. If it is narrower, the terminal cut off the ends of the
 * lines.
 */
const lastColumnWidths: Record<Database, number> = { QM: 8, UniData: 10, UniVerse: 7 };

/**
 * Reads a captured `LIST DICT`, or returns `undefined` if the text has no such headings. The parameter `isBytes` says
 * that `text` is undecoded, with one character for each byte. The result's `isBytes` says the same of its cells, which
 * the caller must then decode.
 */
export function readCapture(text: string, isBytes: boolean): (Table & { readonly isBytes: boolean }) | undefined {
  const given = joinListingPages(screenLinesOf(isBytes ? text : text.replaceAll('\xa0', ' ')));
  if (given === undefined) return undefined;
  const pages = isBytes ? given : inBytesIfPaddedByBytes(given);
  const { database } = pages;
  const wrapped = groupLinesByItem(pages);
  const ids = new Set(wrapped.map(({ cell }) => joinHardWrapped(cell('id')).toUpperCase()));
  const rows = wrapped.map((row) => unwrapRowCells(row, database, ids));
  refuseCutNames(rows, wrapped);
  return { database, rows, isBytes: isBytes || pages !== given };
}

/**
 * A database that is unaware of UTF-8 pads its columns by bytes, so `é` counts as two. If the lines fit the columns
 * only when counted that way, this returns them as UTF-8 bytes, and otherwise unchanged. It refuses lines that fit both
 * ways but give different cells.
 */
function inBytesIfPaddedByBytes(pages: Pages): Pages {
  const { body, columns } = pages;
  if (!body.some(({ text }) => /[^\0-\x7f]/.test(text))) return pages;
  const { encode, decode } = charsetOf('utf-8');
  const asBytes = body.map(({ number, text }) => ({ number, text: encode(text) ?? text }));
  if (!asBytes.every((line) => isAlignedWithHeadings(line, columns))) return pages;
  if (!body.every((line) => isAlignedWithHeadings(line, columns))) return { ...pages, body: asBytes };

  for (const [index, line] of body.entries()) {
    const byBytes = splitIntoColumns(asBytes[index] ?? line, columns).map((piece) => decode(piece)?.trim());
    if (splitIntoColumns(line, columns).some((piece, column) => piece.trim() !== byBytes[column]))
      refuseListingLine(
        line.number,
        `its cells differ if widths are counted in bytes or in letters, and nothing shows which. ${giveCsvOrItemsAdvice}`,
      );
  }
  return pages;
}

/**
 * Joins the wrapped cells of one item. Refuses the item if a cell may be incomplete, or can be joined in several ways.
 */
function unwrapRowCells(row: WrappedRow, database: Database, ids: ReadonlySet<string>): Row {
  const { line, cell } = row;
  const id = joinHardWrapped(cell('id'));
  const isUniVerse = database === 'UniVerse';
  const { type, number } = isUniVerse
    ? splitTypeAndNumber(joinTrimmed(cell('typeAndNumber').pieces))
    : { type: joinHardWrapped(cell('type')), number: '' };
  // If an item's first line is missing, the rest of its wrapped id looks like an item with no type. The closing count
  // still matches, so only this check catches the loss.
  if (type.trim() === '')
    refuseListingLine(
      line,
      `${describeValue(id)} has no type, so it may be the end of a longer id whose first line is missing. Capture the listing again. If the dictionary does have such an item, delete its lines here and lower the count by one.`,
    );
  const isPick = isPickItemType(type.toUpperCase());
  const isField = isPick || /^[DIV]/i.test(type);

  function joinDefinition(definition: WrappedCell): string {
    if (database === 'UniData') return joinHardWrapped(definition);
    if (isPick) return joinCorrelative(definition);
    const words = splitIntoWordFragments(definition);
    // Exact names matter only in a phrase that may define an association, which @ or @SELECT never does.
    if (isPhrase(type) && !id.startsWith('@')) return joinWrappedPhrase(words, ids, line);
    return words.map((fragments) => fragments.join('')).join(' ');
  }
  const definition = joinDefinition(cell(isUniVerse ? 'definition' : 'location')).trim();

  const conversion = cell('conversion');
  // A value mark between two codes is printed as a line break. So a short line may hide a mark, and on QM so may a
  // blank line, which is what a mark at the very edge of the column leaves.
  if (isField && (wrapsBeforeColumnEnd(conversion) || (database === 'QM' && conversion.isInterrupted)))
    refuseListingLine(
      line,
      `the conversion of ${describeValue(id)} takes several lines, and may be one code or several. ${giveCsvOrItemsAdvice}`,
    );

  const last = cell(isUniVerse ? 'depthAndAssociation' : 'association');
  const isNarrowed =
    last.width < lastColumnWidths[database] && last.pieces.some((piece) => piece.length === last.width);
  if (isNarrowed || (isField && !isPick && !isUniVerse && wrapsBeforeColumnEnd(last)))
    refuseListingLine(
      line,
      `the association of ${describeValue(id)} may have been cut at the end of the line. Capture the listing again, on a wider terminal.`,
    );

  return {
    line,
    id,
    type,
    location: isUniVerse && (isPick || /^D/i.test(type)) ? number : definition,
    correlative: isUniVerse && isPick ? definition : '',
    conversion: joinHardWrapped(conversion),
    heading: joinHardWrapped(cell('heading')),
    format: joinHardWrapped(cell('format')),
    ...(isUniVerse
      ? splitDepthAndAssociation(last)
      : { depth: joinHardWrapped(cell('depth')), association: joinHardWrapped(last) }),
  };
}

const joinTrimmed = (pieces: readonly string[]): string => pieces.map((piece) => piece.trim()).join('');

/**
 * Splits UniVerse's "Depth & Assoc" cell, such as `M LINES`. The depth has room for one letter, so the second letter of
 * `MV` or `MS` is at the start of the next line.
 */
function splitDepthAndAssociation({ pieces, width }: WrappedCell): { depth: string; association: string } {
  const [first = '', second = '', ...others] = pieces;
  const [, depth = '', start = ''] = /^([^ ]*)(.*)$/s.exec(first) ?? [];
  const continuesDepth = depth === 'M' && (/^[VS] /.test(second) || (/^[VS]$/.test(second) && first.length < width));
  return {
    depth: continuesDepth ? depth + second.charAt(0) : depth,
    association: joinTrimmed([start, continuesDepth ? second.slice(1) : second, ...others]),
  };
}
