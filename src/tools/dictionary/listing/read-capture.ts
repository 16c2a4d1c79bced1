import { describeValue } from '../../../base/issues/describe-value.js';
import { charsetOf } from '../../../base/record/charset.js';
import { isPickType } from '../items/item-attributes.js';
import { gatherRows, isAligned, piecesOf, type WrappedCell, type WrappedRow } from './capture-cells.js';
import { screenLinesOf } from './capture-lines.js';
import { readPages, type Pages } from './capture-pages.js';
import { splitTypeAndNumber } from './columns.js';
import { refuseCutNames } from './cut-names.js';
import { fragmentsOf, hasShortPiece, joinCorrelative, joinCut } from './join-pieces.js';
import { joinNames } from './phrase-names.js';
import { giveWhole, isPhrase, refuseLine, type Database, type Row, type Table } from './row.js';

/** The width of the last column as each database prints it. A narrower one has lost the ends of its lines. */
const lastWidths: Record<Database, number> = { QM: 8, UniData: 10, UniVerse: 7 };

/**
 * Reads a captured `LIST DICT`, or gives `undefined` if the text has no such headings.
 * With `isBytes` it has a character for each byte. So has the table, if it says so.
 */
export function readCapture(text: string, isBytes: boolean): (Table & { readonly isBytes: boolean }) | undefined {
  const given = readPages(screenLinesOf(isBytes ? text : text.replaceAll('\xa0', ' ')));
  if (given === undefined) return undefined;
  const pages = isBytes ? given : measuredAsPrinted(given);
  const { database } = pages;
  const wrapped = gatherRows(pages);
  const ids = new Set(wrapped.map(({ cell }) => joinCut(cell('id')).toUpperCase()));
  const rows = wrapped.map((row) => joinRow(row, database, ids));
  refuseCutNames(rows, wrapped);
  return { database, rows, isBytes: isBytes || pages !== given };
}

/** A database that keeps UTF-8 as bytes pads its columns by bytes. If it did so, this gives the lines as bytes. */
function measuredAsPrinted(pages: Pages): Pages {
  const { body, columns } = pages;
  if (!body.some(({ text }) => /[^\0-\x7f]/.test(text))) return pages;
  const { encode, decode } = charsetOf('utf-8');
  const asBytes = body.map(({ number, text }) => ({ number, text: encode(text) ?? text }));
  if (!asBytes.every((line) => isAligned(line, columns))) return pages;
  if (!body.every((line) => isAligned(line, columns))) return { ...pages, body: asBytes };

  for (const [index, line] of body.entries()) {
    const byBytes = piecesOf(asBytes[index] ?? line, columns).map((piece) => decode(piece)?.trim());
    if (piecesOf(line, columns).some((piece, column) => piece.trim() !== byBytes[column]))
      refuseLine(
        line.number,
        `its cells differ if widths are counted in bytes or in letters, and nothing shows which. ${giveWhole}`,
      );
  }
  return pages;
}

function joinRow(row: WrappedRow, database: Database, ids: ReadonlySet<string>): Row {
  const { line, cell } = row;
  const id = joinCut(cell('id'));
  const isUniVerse = database === 'UniVerse';
  const { type, number } = isUniVerse
    ? splitTypeAndNumber(joinTrimmed(cell('typeAndNumber').pieces))
    : { type: joinCut(cell('type')), number: '' };
  // What is left of an item that has lost its first line looks just like an item with no type, and keeps the count right.
  if (type.trim() === '')
    refuseLine(
      line,
      `${describeValue(id)} has no type, so it may be the end of a longer id whose first line is missing. Capture the listing again. If the dictionary does have such an item, delete its lines here and lower the count by one.`,
    );
  const isPick = isPickType(type.toUpperCase());
  const isField = isPick || /^[DIV]/i.test(type);

  function joinDefinition(definition: WrappedCell): string {
    if (database === 'UniData') return joinCut(definition);
    if (isPick) return joinCorrelative(definition);
    const words = fragmentsOf(definition);
    // A phrase such as @ or @SELECT is never an association.
    if (isPhrase(type) && !id.startsWith('@')) return joinNames(words, ids, line);
    return words.map((fragments) => fragments.join('')).join(' ');
  }
  const definition = joinDefinition(cell(isUniVerse ? 'definition' : 'location')).trim();

  const conversion = cell('conversion');
  // A value mark starts a new line. On QM, one at the edge of the column leaves a blank line.
  if (isField && (hasShortPiece(conversion) || (database === 'QM' && conversion.isInterrupted)))
    refuseLine(
      line,
      `the conversion of ${describeValue(id)} takes several lines, and may be one code or several. ${giveWhole}`,
    );

  const last = cell(isUniVerse ? 'depthAndAssociation' : 'association');
  const isNarrowed = last.width < lastWidths[database] && last.pieces.some((piece) => piece.length === last.width);
  if (isNarrowed || (isField && !isPick && !isUniVerse && hasShortPiece(last)))
    refuseLine(
      line,
      `the association of ${describeValue(id)} may have been cut at the end of the line. Capture the listing again, on a wider terminal.`,
    );

  return {
    line,
    id,
    type,
    location: isUniVerse && (isPick || /^D/i.test(type)) ? number : definition,
    correlative: isUniVerse && isPick ? definition : '',
    conversion: joinCut(conversion),
    heading: joinCut(cell('heading')),
    format: joinCut(cell('format')),
    ...(isUniVerse ? splitDepthAndAssociation(last) : { depth: joinCut(cell('depth')), association: joinCut(last) }),
  };
}

const joinTrimmed = (pieces: readonly string[]): string => pieces.map((piece) => piece.trim()).join('');

/** The cell is a depth of one letter, a space and the association. The second letter of `MV` or `MS` is wrapped. */
function splitDepthAndAssociation({ pieces, width }: WrappedCell): { depth: string; association: string } {
  const [first = '', second = '', ...others] = pieces;
  const [, depth = '', start = ''] = /^([^ ]*)(.*)$/s.exec(first) ?? [];
  const continuesDepth = depth === 'M' && (/^[VS] /.test(second) || (/^[VS]$/.test(second) && first.length < width));
  return {
    depth: continuesDepth ? depth + second.charAt(0) : depth,
    association: joinTrimmed([start, continuesDepth ? second.slice(1) : second, ...others]),
  };
}
