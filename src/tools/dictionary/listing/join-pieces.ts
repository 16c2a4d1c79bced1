// Puts the pieces of a wrapped cell together again.

import { unicodeDelimiters } from '../../../base/record/delimiters.js';
import { computes } from '../items/conversion.js';
import type { WrappedCell } from './capture-cells.js';

const { vm } = unicodeDelimiters;

/** For a column that is cut at its width. A piece that does not fill it ended in a space or a value mark. */
export function joinCut({ pieces, width }: WrappedCell): string {
  return pieces
    .map((piece, index) => (piece.length < width && index < pieces.length - 1 ? `${piece} ` : piece))
    .join('');
}

/** Whether some piece stops short of the column's width, although another follows. */
export function hasShortPiece({ pieces, width }: WrappedCell): boolean {
  return pieces.slice(0, -1).some((piece) => piece.length < width);
}

/**
 * The words of a column that breaks at spaces, and cuts only a word that is wider than the column.
 * Each word is a list of fragments. It has several where a line is full and has no space, since
 * that line may end with a whole word or with part of one.
 */
export function fragmentsOf({ pieces, width }: WrappedCell): string[][] {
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
 * Joins the codes of a correlative, with value marks between them. A mark starts a new line.
 * In an A or F correlative, a new line may also be a space between two words.
 */
export function joinCorrelative({ pieces, width }: WrappedCell): string {
  const hasWords = computes(pieces[0] ?? '');
  function separatorAfter(piece: string, next: string | undefined): string {
    // After a mark, QM may have room for only the first letter of a code such as MD2.
    if (next === undefined || piece === '' || piece === 'M') return '';
    if (piece.length >= width && !piece.includes(' ')) return next === '' ? vm : '';
    return hasWords && next !== '' && !conversionStart.test(next) ? ' ' : vm;
  }
  return pieces.map((piece, index) => piece + separatorAfter(piece, pieces[index + 1])).join('');
}
