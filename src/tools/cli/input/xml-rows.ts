// Reads a file of T24 XML as a stream. This code only finds where each `<row>` starts and ends, and `itemFromXml`
// parses the row. The file is cut into pieces: a row is one piece, and outside rows so is each tag, each line of text
// and each section. A section is a comment, a processing instruction or CDATA.

import { maxRecordSize } from '../../../base/record/limits.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { doctypeCause, sectionAt, unclosedCause, type Section } from '../../t24/xml-reader.js';
import { encodingNamed, multibyteDecoderNamed, type Decode } from './encodings.js';
import type { InputContext } from './input.js';
import { itemFromXml } from './nested-records.js';
import { notTextCause, lineFromBytes, tooLongCause, type Line } from './read-lines.js';
import { CommandError } from '../terminal.js';

const rowStart = /^<row(?![\w:.-])/;
const patterns = {
  notBlank: /[^\0- \xef\xbb\xbf]/g,
  textEnd: /[<\n]/g,
  nextTag: /</g,
  tag: /<[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,1000}>/y,
  rowTagOrSection: /<(?:\/?row(?![\w:.-])|[!?])/g,
  rowEdge: /<row(?![\w:.-])|<\/row>/g,
  rowWithId: /<row\s+[^\s/>]/,
  openRow: /<row\s+[^\s/>][^<>]*(?<!\/)>/,
};
/** How many characters must follow a piece before its end is certain, since a chunk may stop in the middle of a tag. */
const lookAhead = 16;
const batchSize = 1000;

/**
 * Yields the record of each `<row>`, a batch at a time, whatever elements are around the rows. `isUnicode` says that
 * the file's first bytes show UTF-8 or UTF-16, so an encoding in the XML declaration is ignored.
 */
export async function* readXmlRows(
  chunks: AsyncIterable<Buffer>,
  name: string,
  context: InputContext,
  isUnicode = false,
): AsyncGenerator<MarkedItem[]> {
  const { charset } = context;
  let declared = '';
  let multibyte: Decode | undefined;

  function decode({ text, isBytes }: Line): string | undefined {
    // The file declares an encoding such as GBK, but an editor may have saved it as UTF-8 since. A short GBK row can be
    // valid UTF-8 by chance, so a row is taken for UTF-8 only if that gives Chinese, Japanese or Korean characters.
    if (multibyte && (isBytes || !/[\u3000-\ud7ff]/.test(text)))
      return multibyte(Buffer.from(text, isBytes ? 'latin1' : 'utf8'));
    return isBytes ? (charset ?? encodingNamed(declared))?.decode(text) : text;
  }

  /**
   * Returns the record of a row, a string that says why a piece is rejected, or `undefined` for markup around the rows.
   */
  function read(piece: Line): MarkedItem | string | undefined {
    const { text, problem, isBytes } = piece;
    if (problem !== undefined) return problem;
    if (/^<!DOCTYPE/i.test(text)) throw new CommandError(`${name} ${doctypeCause}.`);
    if (text.startsWith('<?xml') && charset === undefined && !isUnicode) {
      declared = /encoding\s*=\s*["']([\w-]+)/.exec(text)?.[1] ?? '';
      multibyte = multibyteDecoderNamed(declared);
    }
    const section = sectionAt(text, 0);
    if (section !== undefined && !text.endsWith(section.closer)) return `it ${unclosedCause(section)}`;
    if (!rowStart.test(text)) return /^<(?!!\[)[^]*>$/.test(text) ? undefined : 'it is not in a <row>';
    const xml = decode(piece);
    if (xml !== undefined) return itemFromXml(xml, undefined, isBytes ? undefined : charset);
    return /^(utf-?8)?$/i.test(declared)
      ? notTextCause
      : `it can't be read as ${declared}, which the file declares; save it as UTF-8`;
  }

  for await (const pieces of splitIntoRowsAndMarkup(chunks)) {
    yield pieces.flatMap((piece) => {
      const item = read(piece);
      if (typeof item === 'string') context.reject(`${name}:${piece.number}`, item);
      return typeof item === 'object' ? item : [];
    });
  }
}

/**
 * Cuts the file into pieces, a batch at a time. A piece that is larger than a record may be is skipped, and is yielded
 * with a `problem` instead, so memory use is bounded.
 */
async function* splitIntoRowsAndMarkup(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  /** The input that is not yet cut into pieces, with one character for each byte. */
  let text = '';
  let line = 1;
  /** How many elements around the rows are open. */
  let depth = 0;
  let retryAtLength = 0;
  /** Whether `text` starts in the middle of a piece that is too long, whose remainder must be skipped. */
  let isSkipping = false;

  function* cut(isLast: boolean): Generator<Line[]> {
    const pieces: Line[] = [];
    const certain = isLast ? text.length : Math.max(text.length - lookAhead, 0);
    const lines = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
    let at = 0;
    let lineEnd = lines.indexOf('\n');
    for (;;) {
      if (isSkipping) {
        at = Math.min(indexOfPattern(patterns.rowEdge, text, at), certain);
        isSkipping = at === certain;
        if (!isSkipping && text.startsWith('</row>', at)) at += '</row>'.length;
      }
      if (at < certain) at = Math.min(indexOfPattern(patterns.notBlank, text, at), certain);
      for (; lineEnd >= 0 && lineEnd < at; line++) lineEnd = lines.indexOf('\n', lineEnd + 1);
      if (at >= certain) break;
      const isFinal = isLast || certain - at > maxRecordSize;
      const end = endOfRowOrMarkup(text, at, isFinal);
      if (end > certain && !isFinal) break;
      const piece = text.slice(at, Math.min(end, certain));
      isSkipping = end > certain;
      // An unfinished last piece gets an error of its own, so the elements left open around it need no second error.
      if (isSkipping && isLast) depth = 0;
      else if (/^<[^!?]/.test(piece) && !rowStart.test(piece) && /[^/]>$/.test(piece))
        depth += piece[1] === '/' ? -1 : 1;
      pieces.push(
        piece.length > maxRecordSize ? { number: line, text: '', problem: tooLongCause } : lineFromBytes(line, piece),
      );
      at += piece.length;
      if (pieces.length === batchSize) yield pieces.splice(0);
    }
    text = text.slice(at);
    // Wait until the unfinished text has doubled. Searching it again after every chunk would take quadratic time.
    retryAtLength = Math.min(text.length * 2, maxRecordSize + lookAhead);
    yield pieces;
  }

  for await (const chunk of chunks) {
    text += chunk.toString('latin1');
    if (text.length > retryAtLength) yield* cut(false);
  }
  yield* cut(true);
  if (depth > 0)
    yield [{ number: line, text: '', problem: 'an element has no end, so the file may have been cut short' }];
}

// The functions below return an index in `text`, or Infinity if what they look for is not there. `isFinal` means that
// the caller will not wait for more text, because the file has ended or the piece is too long already.

function indexOfPattern(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? Infinity;
}

const endOfTag = (text: string, at: number): number =>
  indexOfPattern(patterns.tag, text, at) === at
    ? patterns.tag.lastIndex
    : indexOfPattern(patterns.nextTag, text, at + 1);

function endOfRowOrMarkup(text: string, start: number, isFinal: boolean): number {
  if (text[start] !== '<') return indexOfPattern(patterns.textEnd, text, start);
  const outer = sectionAt(text, start);
  if (outer !== undefined) return endOfSection(text, start, outer, { isFinal, isInRow: false });
  let at = endOfTag(text, start);
  if (!rowStart.test(text.slice(start, at)) || text.endsWith('/>', at)) return at;
  while ((at = indexOfPattern(patterns.rowTagOrSection, text, at)) < Infinity) {
    // Rows do not nest, so a new `<row` means that the current row was cut off, and ends here.
    if (text.startsWith('<row', at)) return at;
    if (text.startsWith('</row', at)) return endOfTag(text, at);
    const section = sectionAt(text, at);
    at = section === undefined ? at + 1 : endOfSection(text, at, section, { isFinal, isInRow: true });
  }
  return at;
}

/**
 * Returns where the section that opens at `start` ends. A `<row id=…>` inside a section is ambiguous: the section may
 * quote the row, or may have been cut off, so that the row is the next real one. The section is taken to be cut off,
 * and to end before that row, if it is opened again before it is closed, if it is never closed, or if it starts in one
 * row and is closed in the middle of another.
 */
function endOfSection(
  text: string,
  start: number,
  { opener, closer, edge }: Section,
  { isFinal, isInRow }: { isFinal: boolean; isInRow: boolean },
): number {
  for (let from = start + opener.length; ;) {
    const to = indexOfPattern(edge, text, from);
    if (to === Infinity && !isFinal) return to;
    const body = text.slice(from, to);
    const row = body.search(patterns.rowWithId);
    const isClosed = text.startsWith(closer, to);
    if (row >= 0 && (!isClosed || (isInRow && patterns.openRow.test(body.slice(body.lastIndexOf('</row') + 1)))))
      return from + row;
    if (isClosed || to === Infinity) return to + closer.length;
    from = to + 1;
  }
}
