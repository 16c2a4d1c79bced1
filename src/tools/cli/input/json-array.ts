// Splits a large JSON file into its items without parsing it, so that the file need not fit in memory and a broken item
// does not spoil the others. The text of one item, such as `{ "_id": "1", "record": "A" }`, is called a piece.

import { maxRecordSize } from '../../../base/record/limits.js';
import { lineFromBytes, tooLongCause, type Line } from './read-lines.js';

/**
 * Where a byte lies in relation to the pieces:
 * - `outside`: between pieces, like the commas and the brackets of the outer array.
 * - `first`: the bracket that opens a piece. It also ends any piece that is still open.
 * - `inside`: within a piece.
 * - `last`: the bracket that closes a piece.
 */
type BytePlace = 'outside' | 'inside' | 'last' | 'first';

interface Scanner {
  /** Takes the next byte of the file, and returns where that byte lies. */
  step(byte: number): BytePlace;
  /** Returns what is wrong if the file ends here, between pieces, or `undefined` if it may end here. */
  problemAtEnd(): string | undefined;
}

const [quote, backslash, comma, openArray, closeArray, openObject, closeObject] = Buffer.from('"\\,[]{}');

/** Whether a byte is white space, a control character or part of a UTF-8 byte-order mark. */
const isSpaceOrBom = (byte: number): boolean => byte <= 0x20 || byte === 0xef || byte === 0xbb || byte === 0xbf;

/**
 * Yields the text of each item of a JSON array, or of each object in a series of objects, a batch at a time. A piece
 * that is larger than a record may be is not kept in memory, and is yielded with a `problem` instead.
 */
export async function* splitJsonIntoItems(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  const scanner = createJsonItemScanner();
  let line = 1;
  let previous = 0;
  let piece: { readonly number: number; text: string; size: number } | undefined;
  let pieces: Line[] = [];

  function appendToPiece(chunk: Buffer, start: number, end: number): void {
    if (piece === undefined) return;
    piece.size += end - start;
    piece.text = piece.size > maxRecordSize ? '' : piece.text + chunk.toString('latin1', start, end);
  }

  function finish(): void {
    if (piece === undefined) return;
    const { number, text, size } = piece;
    pieces.push(size > maxRecordSize ? { number, text, problem: tooLongCause } : lineFromBytes(number, text));
    piece = undefined;
  }

  function cut(chunk: Buffer): void {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index] ?? 0;
      const place = scanner.step(byte);
      if (piece !== undefined && (place === 'outside' || place === 'first')) {
        appendToPiece(chunk, start, index);
        finish();
      }
      if (piece === undefined && place !== 'outside') {
        piece = { number: line, text: '', size: 0 };
        start = index;
      }
      if (place === 'last') {
        appendToPiece(chunk, start, index + 1);
        finish();
      }
      if (byte === 0x0d || (byte === 0x0a && previous !== 0x0d)) line++;
      previous = byte;
    }
    appendToPiece(chunk, start, chunk.length);
  }

  for await (const chunk of chunks) {
    cut(chunk);
    yield pieces;
    pieces = [];
  }
  const problem = piece === undefined ? scanner.problemAtEnd() : undefined;
  finish();
  yield problem === undefined ? pieces : [{ number: line, text: '', problem }];
}

function createJsonItemScanner(): Scanner {
  let depth = 0;
  let isInArray = false;
  let isInString = false;
  let isEscaped = false;
  return {
    step(byte) {
      if (isInString) {
        // A JSON string can't contain a line feed, so a line feed ends the string. Otherwise, after one missing quote,
        // everything between strings in the rest of the file would be taken for a string.
        isInString = byte !== 0x0a && (isEscaped || byte !== quote);
        isEscaped = !isEscaped && byte === backslash;
        return 'inside';
      }
      if (byte === quote) {
        isInString = true;
        isEscaped = false;
      } else if (byte === openObject || (byte === openArray && (depth > 0 || isInArray)))
        return depth++ === 0 ? 'first' : 'inside';
      else if (depth > 0) return (byte === closeObject || byte === closeArray) && --depth === 0 ? 'last' : 'inside';
      else if (byte === openArray || byte === closeArray) {
        isInArray = byte === openArray;
        return 'outside';
      }
      return byte === comma || isSpaceOrBom(byte) ? 'outside' : 'inside';
    },
    problemAtEnd: () => (isInArray ? 'the array has no end, so the file may have been cut short' : undefined),
  };
}
