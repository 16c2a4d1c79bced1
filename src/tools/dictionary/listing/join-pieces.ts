// Joins a cell that `LIST DICT` wrapped over several lines. A piece is the cell's text on one line.

import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { isComputingCode } from '../items/conversion.js';
import type { WrappedCell } from './capture-cells.js';

const { vm } = unicodeDelimiters;

/**
 * Joins a cell of a column that wraps at its exact width, even inside a word. A piece that is shorter than the column
 * was followed by a space or a value mark, so a space is put after it.
 */
export function joinHardWrapped({ pieces, width }: WrappedCell): string {
  return pieces
    .map((piece, index) => (piece.length < width && index < pieces.length - 1 ? `${piece} ` : piece))
    .join('');
}

/** Whether any piece but the last is shorter than the column. */
export function wrapsBeforeColumnEnd({ pieces, width }: WrappedCell): boolean {
  return pieces.slice(0, -1).some((piece) => piece.length < width);
}

/**
 * Returns the words of a cell whose column wraps at spaces, and cuts only a word that is wider than the column. A full
 * line with no space may end either a word or part of one, so each word is a list of fragments that may belong
 * together. At width 6, the pieces `ORDER_` and `NO QTY` give `[['ORDER_', 'NO'], ['QTY']]`.
 */
export function splitIntoWordFragments({ pieces, width }: WrappedCell): string[][] {
  const words: string[][] = [];
  let mayGoOn = false;
  for (const piece of pieces) {
    for (const [index, fragment] of piece.split(' ').entries()) {
      if (fragment === '') continue;
      if (index === 0 && mayGoOn) words.at(-1)?.push(fragment);
      else words.push([fragment]);
    }
    mayGoOn = piece.length >= width && !piece.includes(' ');
  }
  return words;
}

const conversionStart = /^(M$|M[DRLTC]|D\d?[-/.]?$)/;

/**
 * Joins the pieces of a correlative, with value marks between its codes. The listing starts a new line at each value
 * mark. In an A or F correlative, a line break may also stand for a space between two words.
 */
export function joinCorrelative({ pieces, width }: WrappedCell): string {
  const hasWords = isComputingCode(pieces[0] ?? '');
  function separatorAfter(piece: string, next: string | undefined): string {
    // After a value mark, QM may print only the M of a code such as MD2 on one line, and the rest on the next.
    if (next === undefined || piece === '' || piece === 'M') return '';
    if (piece.length >= width && !piece.includes(' ')) return next === '' ? vm : '';
    return hasWords && next !== '' && !conversionStart.test(next) ? ' ' : vm;
  }
  return pieces.map((piece, index) => piece + separatorAfter(piece, pieces[index + 1])).join('');
}
