import { describeValue } from '../../../base/issues/describe-value.js';
import { maxPosition } from '../../../base/record/limits.js';
import { joinAndTruncate } from '../../audit/wording.js';
import { codeLines, commentStart, type CodeLine } from './code-lines.js';
import { maxTextLength } from '../items/item-attributes.js';
import { isStoredAttribute } from '../plan.js';

/** A name for an attribute number. */
export interface Equate {
  readonly name: string;
  readonly attribute: number;
  /** The array or the T24 table that the attribute belongs to: `REC` in `TO REC(3)`. */
  readonly owner: string | undefined;
  /** Whether the name comes from an `EQU … TO` or a T24 table, as opposed to a `LIT` or a `$define`. */
  readonly isPlain: boolean;
  comment: string;
}

/** A callback that reports a statement which could not be read. */
export type Skip = (text: string, line: number, reason: string) => void;

const equateStart = /^EQU(?:ATE)?\s/i;
const defineStart = /^[$#]DEFINE\s/i;
// Directives and declarations that are normal in an include and define no field. They are skipped without a note.
const declaration = /^(?:[$#]|(?:DIM|DIMENSION|COM|COMMON|COMPILE|DECLARE|DEFFUN|END)\b)/i;

export const startsEquate = (line: string): boolean => equateStart.test(line) || defineStart.test(line);

export const describeSkip = (text: string, line: number, reason: string): string =>
  `Skipped ${describeValue(text)} on line ${line}: ${reason}.`;

/** Returns the equates of a BASIC include that name an attribute, and reports unexpected statements to `skip`. */
export function parseInclude(source: string, skip: Skip): Equate[] {
  const equates: Equate[] = [];
  let continued: 'equate' | 'other' | undefined;
  for (const { number, statements, comment } of codeLines(source, splitIntoStatementsAndComment)) {
    const first = equates.length;
    for (const statement of statements) {
      const kind = startsEquate(statement) ? 'equate' : (continued ?? 'other');
      const isExpected = continued !== undefined || declaration.test(statement);
      continued = statement.endsWith(',') ? kind : undefined;
      if (statement.length > maxTextLength) skip(statement, number, 'it is over 100,000 characters');
      else if (kind === 'equate') {
        for (const part of splitEquateList(statement)) {
          const equate = parseEquate(part, defineStart.test(statement));
          if (typeof equate === 'string') skip(part, number, equate);
          else if (isStoredAttribute(equate.attribute)) equates.push(equate);
        }
      } else if (!isExpected) skip(statement, number, 'it is not an EQU statement');
    }
    for (const equate of equates.slice(first))
      if (equate.attribute === equates.at(-1)?.attribute) equate.comment = comment;
  }
  return equates;
}

/**
 * Returns notes on the directives that a compiler would obey but this parser does not: conditions and nested includes.
 */
export function ignoredDirectiveNotes(source: string): string[] {
  const lines = [...codeLines(source, splitIntoStatementsAndComment)];
  const find = (pattern: RegExp): string[] =>
    lines.flatMap(({ number, statements }) =>
      statements.filter((text) => pattern.test(text)).map((text) => `${describeValue(text)} on line ${number}`),
    );
  // $IFNDEF gets no note, since without an $ELSE it only guards against the file being included twice.
  const branches = find(/^[$#](IF|IFDEF|ELSE)\b/i);
  const includes = find(/^[$#](INCLUDE|INSERT|CHAIN)\b/i);
  const notes: string[] = [];
  if (branches.length > 0)
    notes.push(
      `${joinAndTruncate(branches)}: conditions are not worked out, so every branch was read. Remove those that don't apply.`,
    );
  if (includes.length > 0)
    notes.push(
      `${joinAndTruncate(includes)}: not followed, so any fields there are missing. Put that text in its place.`,
    );
  return notes;
}

/** Splits a line of BASIC into its statements and its trailing comment. A semicolon inside quotes does not split it. */
export function splitIntoStatementsAndComment(line: string): CodeLine {
  const statements: string[] = [];
  const separators = /"[^"]*"|'[^']*'|;|\/[/*]|$/g;
  for (let start = 0; start <= line.length;) {
    const rest = line.slice(start).trimStart();
    if (commentStart.test(rest)) return { statements, comment: rest };
    let end = separators.exec(line);
    while (end !== null && /^["']/.test(end[0])) end = separators.exec(line);
    const statement = line.slice(start, end?.index).trim();
    if (statement !== '') statements.push(statement);
    if (end === null || end[0] === '') break;
    start = end.index + Number(end[0] === ';');
  }
  return { statements, comment: '' };
}

/** Splits `EQU A TO 1, B TO 2` into `A TO 1` and `B TO 2`. A `$define` has only one definition. */
function splitEquateList(statement: string): string[] {
  if (defineStart.test(statement)) return [statement.replace(defineStart, '').trim()];
  // Quotes and brackets may hold commas, as in REC<1,2>.
  const parts = statement.replace(equateStart, '').match(/(?:"[^"]*"|'[^']*'|[^,(<]|[(<][^()<>]*[)>]?)+/g) ?? [];
  return parts.map((part) => part.trim()).filter(Boolean);
}

/**
 * Reads `NAME TO 3`, `NAME TO REC(3)`, `NAME LIT "REC<3>"`, or the `NAME 3` of a `$define`. For any other text, it
 * returns the reason for skipping it.
 */
function parseEquate(text: string, isDefine: boolean): Equate | string {
  const [name = '', ...words] = text.split(/\s+/);
  const keyword = isDefine ? '' : (words.shift() ?? '').toUpperCase();
  const isLiteral = keyword === 'LIT' || keyword === 'LITERALLY';
  const value = isLiteral ? words.join('').replace(/^(["'\\])(.*)\1$/, '$2') : words.join('');
  const target = /^(?:(\d+)|(?!(?:CHAR|UNICHAR|SPACE|SYSTEM)\()([A-Z][\w.$%]*)[(<](\d+)[)>])$/i.exec(value);
  if (target === null || !(isDefine || isLiteral || keyword === 'TO'))
    return 'it does not equate a name to an attribute number';
  const attribute = Number(target[1] ?? target[3]);
  if (attribute > maxPosition) return `its attribute number is over ${maxPosition}`;
  return { name, attribute, owner: target[2], isPlain: keyword === 'TO', comment: '' };
}
