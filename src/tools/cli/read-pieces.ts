import { maxRecordSize } from '../../base/record/limits.js';
import { toLine, tooLong, type Line } from './read-lines.js';

/** Where a byte is: between pieces, in one, at its end, or at the start of one that ends the one before. */
export type Place = 'outside' | 'inside' | 'last' | 'first';

/** Finds the pieces of a file whose items need not be one to a line. */
export interface Cutter {
  step(byte: number): Place;
  /** The bytes before the last step that turned out to start a new piece, if any did. */
  restart?: string | undefined;
  /** What is wrong if the file ends here, between pieces. */
  unfinished(): string | undefined;
}

export const byteOf = (character: string): number => character.charCodeAt(0);

/** White space, or part of a byte-order mark. */
export const isBlank = (byte: number): boolean => byte <= 0x20 || byte === 0xef || byte === 0xbb || byte === 0xbf;

/** Reads a file a batch of pieces at a time, and never holds more than one piece of the largest size. */
export async function* readPieces(chunks: AsyncIterable<Buffer>, cutter: Cutter): AsyncGenerator<Line[]> {
  let [line, previous] = [1, 0];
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
      const { restart } = cutter;
      if (piece !== undefined && restart !== undefined) {
        hold(chunk, start, index);
        piece.text = piece.text.slice(0, -restart.length);
        finish();
        [piece, start] = [{ number: line, text: restart, size: restart.length }, index];
      }
      if (piece !== undefined && (place === 'outside' || place === 'first')) {
        hold(chunk, start, index);
        finish();
      }
      if (piece === undefined && place !== 'outside') [piece, start] = [{ number: line, text: '', size: 0 }, index];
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
