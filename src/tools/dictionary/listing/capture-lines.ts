// Turns text that was captured from a terminal into the lines that were on the screen, without control codes.

/**
 * A line that is not blank. `number` is its line in the captured file. Two screen lines have the same number if only a
 * cursor move or a form feed separates them.
 */
export interface ScreenLine {
  readonly number: number;
  readonly text: string;
}

/** A longer line can't be a row: real listings are far narrower. */
export const widestLine = 2000;

const tabWidth = 8;

/** A form feed, a carriage return, or an escape sequence that moves the cursor or clears the screen. */
const cursorMove = /[\f\r]|\x1b\[[\d;]{0,12}[HJf]/;
const escapeSequence = /\x1b\[[\d;?]{0,24}[A-Za-z]|\x1b[()][A-Z\d]/g;
const otherControls = /[\0\x07\x1a\ufeff]/g;

/** What UniVerse, UniData and QM ask at the end of a page, with the key that was pressed if it was echoed. */
const pagePrompt =
  /^ *(Press (any key|return) to continue(\.{3}|, A to abort, Q to quit(, S to suppress pagination)?)?|Enter <New line> to continue\.{3}|Action \([A-Za-z/ ]+\):)( ?[A-Z]$)?/i;

export function screenLinesOf(capture: string): ScreenLine[] {
  const lines: ScreenLine[] = [];
  for (const [index, line] of capture.split(capture.includes('\n') ? '\n' : '\r').entries()) {
    for (const part of line.split(cursorMove)) {
      const text = expandTabs(
        part.replace(escapeSequence, '').replace(otherControls, '').trimEnd().replace(pagePrompt, ''),
      );
      if (text !== '') lines.push({ number: index + 1, text });
    }
  }
  return lines;
}

/** A line of CSV or TSV without what a terminal added: escape sequences, a form feed, and the prompt between pages. */
export function withoutTerminalCodes(line: string): string {
  return line
    .split(cursorMove)
    .map((part) => part.replace(escapeSequence, '').replace(pagePrompt, ''))
    .join('');
}

function expandTabs(text: string): string {
  const parts = text.split('\t', widestLine);
  // A line with this many tabs can't be a row, and expanding them could make it eight times as long.
  if (parts.length * tabWidth > widestLine) return text;
  const toNextStop = (part: string): string => part.padEnd(part.length + tabWidth - (part.length % tabWidth));
  return parts.map((part, index) => (index < parts.length - 1 ? toNextStop(part) : part)).join('');
}
