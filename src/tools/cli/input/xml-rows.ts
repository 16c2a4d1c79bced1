import { maxRecordSize } from '../../../base/record/limits.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import { doctypeCause, sectionAt, unclosedCause, type Section } from '../../t24/xml-reader.js';
import { encodingNamed, multibyteNamed, type Decode } from './encodings.js';
import type { InputContext } from './input.js';
import { fromXml } from './nested-records.js';
import { notText, toLine, tooLong, type Line } from './read-lines.js';
import { CommandError } from '../terminal.js';

// A file is only searched for where its rows start and end. What is in a row is left to the XML reader.

const rowStart = /^<row(?![\w:.-])/;
const patterns = {
  notBlank: /[^\0- \xef\xbb\xbf]/g,
  textEnd: /[<\n]/g,
  nextTag: /</g,
  tag: /<[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,1000}>/y,
  landmark: /<(?:\/?row(?![\w:.-])|[!?])/g,
  rowEdge: /<row(?![\w:.-])|<\/row>/g,
  rowWithId: /<row\s+[^\s/>]/,
  openRow: /<row\s+[^\s/>][^<>]*(?<!\/)>/,
};
/** How much must follow a piece for its end to be certain. */
const lookAhead = 16;
const batchSize = 1000;

/** Reads `<row>` elements a batch at a time, whatever elements are around them. `isUnicode` overrules a declaration. */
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
    // A short row in GBK may pass for UTF-8, but not for UTF-8 that has Chinese in it, as one that was saved again has.
    if (multibyte && (isBytes || !/[\u3000-\ud7ff]/.test(text)))
      return multibyte(Buffer.from(text, isBytes ? 'latin1' : 'utf8'));
    return isBytes ? (charset ?? encodingNamed(declared))?.decode(text) : text;
  }

  function read(piece: Line): MarkedItem | string | undefined {
    const { text, problem, isBytes } = piece;
    if (problem !== undefined) return problem;
    if (/^<!DOCTYPE/i.test(text)) throw new CommandError(`${name} ${doctypeCause}.`);
    if (text.startsWith('<?xml') && charset === undefined && !isUnicode) {
      declared = /encoding\s*=\s*["']([\w-]+)/.exec(text)?.[1] ?? '';
      multibyte = multibyteNamed(declared);
    }
    const section = sectionAt(text, 0);
    if (section !== undefined && !text.endsWith(section.closer)) return `it ${unclosedCause(section)}`;
    if (!rowStart.test(text)) return /^<(?!!\[)[^]*>$/.test(text) ? undefined : 'it is not in a <row>';
    const xml = decode(piece);
    if (xml !== undefined) return fromXml(xml, undefined, isBytes ? undefined : charset);
    return /^(utf-?8)?$/i.test(declared)
      ? notText
      : `it can't be read as ${declared}, which the file declares; save it as UTF-8`;
  }

  for await (const pieces of cutPieces(chunks)) {
    yield pieces.flatMap((piece) => {
      const item = read(piece);
      if (typeof item === 'string') context.reject(`${name}:${piece.number}`, item);
      return typeof item === 'object' ? item : [];
    });
  }
}

/** A row is one piece. Outside rows, so is each tag and each line of text. It holds no more than one of the largest size. */
async function* cutPieces(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  /** What is not yet cut, with a character for each byte. */
  let text = '';
  let line = 1;
  let depth = 0;
  let wanted = 0;
  /** Whether `text` starts in the rest of a piece that is too long. */
  let isSkipping = false;

  function* cut(isLast: boolean): Generator<Line[]> {
    const pieces: Line[] = [];
    const certain = isLast ? text.length : Math.max(text.length - lookAhead, 0);
    const lines = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
    let at = 0;
    let lineEnd = lines.indexOf('\n');
    for (;;) {
      if (isSkipping) {
        at = Math.min(find(patterns.rowEdge, text, at), certain);
        isSkipping = at === certain;
        if (!isSkipping && text.startsWith('</row>', at)) at += '</row>'.length;
      }
      if (at < certain) at = Math.min(find(patterns.notBlank, text, at), certain);
      for (; lineEnd >= 0 && lineEnd < at; line++) lineEnd = lines.indexOf('\n', lineEnd + 1);
      if (at >= certain) break;
      const isAll = isLast || certain - at > maxRecordSize;
      const end = endOfPiece(text, at, isAll);
      if (end > certain && !isAll) break;
      const piece = text.slice(at, Math.min(end, certain));
      isSkipping = end > certain;
      // A piece with no end is reported, and is enough of a sign that the file was cut short.
      if (isSkipping && isLast) depth = 0;
      else if (/^<[^!?]/.test(piece) && !rowStart.test(piece) && /[^/]>$/.test(piece))
        depth += piece[1] === '/' ? -1 : 1;
      pieces.push(piece.length > maxRecordSize ? { number: line, text: '', problem: tooLong } : toLine(line, piece));
      at += piece.length;
      if (pieces.length === batchSize) yield pieces.splice(0);
    }
    text = text.slice(at);
    // A long piece is searched again only when there is twice as much of it.
    wanted = Math.min(text.length * 2, maxRecordSize + lookAhead);
    yield pieces;
  }

  for await (const chunk of chunks) {
    text += chunk.toString('latin1');
    if (text.length > wanted) yield* cut(false);
  }
  yield* cut(true);
  if (depth > 0)
    yield [{ number: line, text: '', problem: 'an element has no end, so the file may have been cut short' }];
}

// Each of these gives a place in `text`, or Infinity. `isAll` says that no more text is to be waited for.

function find(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? Infinity;
}

const endOfTag = (text: string, at: number): number =>
  find(patterns.tag, text, at) === at ? patterns.tag.lastIndex : find(patterns.nextTag, text, at + 1);

function endOfPiece(text: string, start: number, isAll: boolean): number {
  if (text[start] !== '<') return find(patterns.textEnd, text, start);
  const outer = sectionAt(text, start);
  if (outer !== undefined) return endOfSection(text, start, outer, { isAll, isInRow: false });
  let at = endOfTag(text, start);
  if (!rowStart.test(text.slice(start, at)) || text.endsWith('/>', at)) return at;
  while ((at = find(patterns.landmark, text, at)) < Infinity) {
    // Rows do not nest, so the one that is open was cut off.
    if (text.startsWith('<row', at)) return at;
    if (text.startsWith('</row', at)) return endOfTag(text, at);
    const section = sectionAt(text, at);
    at = section === undefined ? at + 1 : endOfSection(text, at, section, { isAll, isInRow: true });
  }
  return at;
}

/**
 * A section may quote rows, or be cut off and run on into the next ones. It is taken to be cut, and to end at the
 * first of them, if it is opened again before it is closed, is never closed, or is closed in the middle of a row.
 */
function endOfSection(
  text: string,
  start: number,
  { opener, closer, edge }: Section,
  { isAll, isInRow }: { isAll: boolean; isInRow: boolean },
): number {
  for (let from = start + opener.length; ;) {
    const to = find(edge, text, from);
    if (to === Infinity && !isAll) return to;
    const body = text.slice(from, to);
    const row = body.search(patterns.rowWithId);
    const isClosed = text.startsWith(closer, to);
    if (row >= 0 && (!isClosed || (isInRow && patterns.openRow.test(body.slice(body.lastIndexOf('</row') + 1)))))
      return from + row;
    if (isClosed || to === Infinity) return to + closer.length;
    from = to + 1;
  }
}
