/** A line of BASIC or of a T24 table, split into its statements and its comment. */
export interface CodeLine {
  readonly statements: readonly string[];
  /** The comment that ends the line. */
  readonly comment: string;
}

export const commentStart = /^(?:[*!]|\/[/*]|REM(?:\s|$))/i;

const longestComment = 500;

/**
 * Splits source into lines, at line breaks and at attribute marks, which separate the lines of source that is kept in
 * the database. In a text of several lines, a line with a `*` is not split at þ (the Latin-1 attribute mark), since þ
 * may be a letter in a comment.
 */
export function linesOf(source: string): string[] {
  const lines = source.trimEnd().split(/\r\n?|[\n\uf8fe]/);
  return lines.flatMap((line) => (lines.length > 1 && line.includes('*') ? line : line.split('\xfe')));
}

/**
 * Yields each line as `split` divides it, with its line number. Lines inside a block comment are skipped, and the
 * comment of a line is given without its leading `*`, `!` or `REM`.
 */
export function* codeLines(
  source: string,
  split: (line: string) => CodeLine,
): Generator<CodeLine & { readonly number: number }> {
  const lines = linesOf(source);
  const lastClosing = lines.findLastIndex((line) => line.includes('*/'));
  let isInComment = false;
  for (const [index, line] of lines.entries()) {
    if (isInComment && !line.includes('*/')) continue;
    const { statements, comment }: CodeLine = split(isInComment ? line.slice(line.indexOf('*/') + 2) : line);
    isInComment = comment.startsWith('/*') && !comment.includes('*/') && index < lastClosing;
    const text = comment
      .slice(0, longestComment)
      .replace(/^(REM\b)?[*!/#;\s]*|\*\/\s*$/gi, '')
      .replace(/\s+/g, ' ');
    yield { number: index + 1, statements, comment: text.trim() };
  }
}
