import { refuseListingLine } from './row.js';

/** The cells of a row of CSV or TSV. A quoted cell may run over several lines. */
export interface DelimitedRow {
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether the text stops in this row, with no line end. */
  readonly isUnended: boolean;
}

/** The most columns that a spreadsheet can have. */
const mostCells = 16_384;

/**
 * Yields the rows of CSV or TSV whose lines end in line feeds. A cell counts as quoted only if its closing quote is at
 * the end of the cell, so the expression `"A":"B"` in a TSV is read as it stands, with its quotes.
 */
export function* readDelimited(text: string, separator: string, firstLine: number): Generator<DelimitedRow> {
  let line = firstLine;
  let at = 0;
  const endsCell = (index: number): boolean =>
    index >= text.length || text[index] === separator || text[index] === '\n';

  function skipSpaces(from: number): number {
    let index = from;
    while (text[index] === ' ') index++;
    return index;
  }

  function readQuoted(): string | undefined {
    const open = skipSpaces(at);
    if (text[open] !== '"') return undefined;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0)
      refuseListingLine(line, 'a quote is never closed, so the file may have been cut short. Save it again.');
    const end = skipSpaces(close + 1);
    if (!endsCell(end)) return undefined;
    const cell = text.slice(open + 1, close).replaceAll('""', '"');
    line += cell.split('\n').length - 1;
    at = end;
    return cell;
  }

  function readPlain(): string {
    const start = at;
    while (!endsCell(at)) at++;
    return text.slice(start, at);
  }

  while (at < text.length) {
    const start = line;
    const cells: string[] = [];
    do {
      if (cells.length === mostCells) refuseListingLine(start, 'it has too many cells to be a row of a dictionary.');
      cells.push(readQuoted() ?? readPlain());
    } while (text[at++] === separator);
    yield { line: start, cells, isUnended: at > text.length };
    line++;
  }
}
