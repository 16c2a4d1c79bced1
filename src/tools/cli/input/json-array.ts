import { maxRecordSize } from '../../../base/record/limits.js';
import { toLine, tooLong, type Line } from './read-lines.js';

/** Where a byte is: between pieces, in one, at its end, or at the start of one that ends the one before. */
type Place = 'outside' | 'inside' | 'last' | 'first';

interface Cutter {
  step(byte: number): Place;
  /** What is wrong if the file ends here, between pieces. */
  unfinished(): string | undefined;
}

const [quote, backslash, comma, openArray, closeArray, openObject, closeObject] = Buffer.from('"\\,[]{}');

/** White space, or part of a byte-order mark. */
const isBlank = (byte: number): boolean => byte <= 0x20 || byte === 0xef || byte === 0xbb || byte === 0xbf;

/** Cuts out the items of a JSON array, or objects that follow one another over several lines. It holds no more than one of the largest size. */
export async function* readJsonItems(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  const cutter = createCutter();
  let line = 1;
  let previous = 0;
  let piece: { readonly number: number; text: string; size: number } | undefined;
  let pieces: Line[] = [];

  function hold(chunk: Buffer, start: number, end: number): void {
    if (piece === undefined) return;
    piece.size += end - start;
    piece.text = piece.size > maxRecordSize ? '' : piece.text + chunk.toString('latin1', start, end);
  }

  function finish(): void {
    if (piece === undefined) return;
    const { number, text, size } = piece;
    pieces.push(size > maxRecordSize ? { number, text, problem: tooLong } : toLine(number, text));
    piece = undefined;
  }

  function cut(chunk: Buffer): void {
    let start = 0;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index] ?? 0;
      const place = cutter.step(byte);
      if (piece !== undefined && (place === 'outside' || place === 'first')) {
        hold(chunk, start, index);
        finish();
      }
      if (piece === undefined && place !== 'outside') {
        piece = { number: line, text: '', size: 0 };
        start = index;
      }
      if (place === 'last') {
        hold(chunk, start, index + 1);
        finish();
      }
      if (byte === 0x0d || (byte === 0x0a && previous !== 0x0d)) line++;
      previous = byte;
    }
    hold(chunk, start, chunk.length);
  }

  for await (const chunk of chunks) {
    cut(chunk);
    yield pieces;
    pieces = [];
  }
  const problem = piece === undefined ? cutter.unfinished() : undefined;
  finish();
  yield problem === undefined ? pieces : [{ number: line, text: '', problem }];
}

function createCutter(): Cutter {
  let depth = 0;
  let isInArray = false;
  let isInString = false;
  let isEscaped = false;
  return {
    step(byte) {
      if (isInString) {
        // No string holds a line end, so a lost quote does not turn the rest of the file inside out.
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
      return byte === comma || isBlank(byte) ? 'outside' : 'inside';
    },
    unfinished: () => (isInArray ? 'the array has no end, so the file may have been cut short' : undefined),
  };
}
