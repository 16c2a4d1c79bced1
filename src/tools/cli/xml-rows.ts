import type { MarkedItem } from '../audit/marked-item.js';
import type { Charset } from '../../base/record/charset.js';
import { doctypeCause } from '../t24/xml-reader.js';
import { encodingNamed } from './encodings.js';
import type { InputContext } from './input.js';
import { fromXml } from './nested-records.js';
import { notText, type Line } from './read-lines.js';
import { byteOf, isBlank, readPieces, type Cutter } from './read-pieces.js';
import { CommandError } from './terminal.js';

const [less, greater, slash, doubleQuote, singleQuote] = Array.from('<>/"\'', byteOf);
const rowStart = /^<row(?![\w:.-])/;
const sections = new Map([
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
]);

/** Reads `<row>` elements a batch at a time, whatever elements are around them. */
export async function* readXmlRows(
  chunks: AsyncIterable<Buffer>,
  name: string,
  context: InputContext,
): AsyncGenerator<MarkedItem[]> {
  let declared: Charset | undefined;

  function read({ text, problem, isBytes }: Line): MarkedItem | string | undefined {
    if (problem !== undefined) return problem;
    if (/^<!DOCTYPE/i.test(text)) throw new CommandError(`${name} ${doctypeCause}.`);
    if (text.startsWith('<?xml')) declared = encodingNamed(/encoding\s*=\s*["']([\w-]+)/.exec(text)?.[1]);
    if (!rowStart.test(text)) return /^<(?!!\[)[^]*>$/.test(text) ? undefined : 'it is not in a <row>';
    const xml = isBytes ? (context.charset ?? declared)?.decode(text) : text;
    return xml === undefined ? notText : fromXml(xml, undefined, isBytes ? undefined : context.charset);
  }

  for await (const pieces of readPieces(chunks, createXmlCutter())) {
    yield pieces.flatMap((piece) => {
      const item = read(piece);
      if (typeof item === 'string') context.reject(`${name}:${piece.number}`, item);
      return typeof item === 'object' ? item : [];
    });
  }
}

/** A row is one piece. Outside rows, so is each tag and each line of text. */
function createXmlCutter(): Cutter {
  /** The start of the tag that is open, and what ends it if it is a comment or literal text. */
  let tag: string | undefined;
  let closing: string | undefined;
  let [quote, previous, recent] = [0, 0, ''];
  let [isInRow, isInText, depth] = [false, false, 0];

  function endTag(start: string): 'inside' | 'last' {
    const opens = !/^<[/!?]/.test(start) && previous !== slash;
    if (rowStart.test(start)) isInRow ||= opens;
    else if (isInRow) isInRow = !/^<\/row(?![\w:.-])/.test(start);
    else depth += opens ? 1 : start.startsWith('</') ? -1 : 0;
    tag = closing = undefined;
    return isInRow ? 'inside' : 'last';
  }

  return {
    restart: undefined,
    step(byte) {
      // Rows do not nest, so the one that is open was cut off.
      this.restart = isInRow && tag === '<row' && rowStart.test(tag + String.fromCharCode(byte)) ? tag : undefined;
      if (this.restart !== undefined) isInRow = false;
      if (closing !== undefined) {
        recent = recent.slice(-2) + String.fromCharCode(byte);
        return recent === closing ? endTag('<!') : 'inside';
      }
      if (byte === less) {
        [tag, quote, previous, isInText] = ['<', 0, 0, false];
        return isInRow ? 'inside' : 'first';
      }
      if (tag === undefined) {
        isInText = byte !== 0x0a && (isInText || !isBlank(byte));
        return isInRow || isInText ? 'inside' : 'outside';
      }
      if (byte === greater && quote === 0) return endTag(tag);
      if (byte === doubleQuote || byte === singleQuote) quote = quote === 0 ? byte : quote === byte ? 0 : quote;
      if (tag.length < 9) tag += String.fromCharCode(byte);
      if (tag.startsWith('<!')) [closing, recent] = [sections.get(tag), ''];
      previous = byte;
      return 'inside';
    },
    unfinished: () => (depth > 0 ? 'an element has no end, so the file may have been cut short' : undefined),
  };
}
