/** A line of an include or a table, without what is only for people. */
export interface CodeLine {
  readonly statements: readonly string[];
  /** The comment that ends the line. */
  readonly comment: string;
}

export const commentStart = /^(?:[*!]|\/[/*]|REM(?:\s|$))/i;

const longestComment = 500;

/** An include that is kept in the database has attribute marks between its lines. Within a comment, þ is a letter. */
export function linesOf(source: string): string[] {
  const lines = source.trimEnd().split(/\r\n?|[\n\uf8fe]/);
  return lines.flatMap((line) => (lines.length > 1 && line.includes('*') ? line : line.split('\xfe')));
}

/** Parts each line with `split`, passes over comments that span lines, and gives the others without their signs. */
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
