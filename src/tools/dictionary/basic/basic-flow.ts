// Just enough of BASIC to tell in which order the statements of a routine run, and which of them surely do.

import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import { codeLines, type CodeLine } from './code-lines.js';
import { maxTextLength } from '../items/item-attributes.js';
import { splitIntoStatementsAndComment } from './parse-include.js';

export interface Statement {
  readonly text: string;
  readonly line: number;
  /** Whether it runs exactly once, as opposed to being in a loop, under a condition or after a jump. */
  readonly isCertain: boolean;
}

interface Routine {
  readonly statements: readonly Statement[];
  /** The index of the statement that follows each label. */
  readonly labels: ReadonlyMap<string, number>;
}

const label = /^\s*(?:[A-Z][\w.$%]*:(?!=)|\d[\d.]*(?::|(?=\s|$)))/i;
const quoted = /"[^"]*"|'[^']*'/g;
const spaces = /("[^"]*"|'[^']*')|\s+/g;
const commentBeforeCode = /("[^"]*"|'[^']*')|\/\*(?:(?!\/\*|\*\/).)*\*\//g;
const clause = /(?<![\w.$%])(?:THEN|ELSE|LOCKED|ON\s+ERROR)(?![\w.$%])/gi;
const leadingKeywordPattern = (words: string): RegExp => new RegExp(`^(?:${words})(?![\\w.$%]|\\s*[-+:]?=)`, 'i');
const patterns = /* @__PURE__ */ (() => ({
  opener: leadingKeywordPattern('FOR|LOOP|BEGIN\\s+CASE'),
  closer: leadingKeywordPattern('END|NEXT|REPEAT'),
  exit: leadingKeywordPattern('RETURN|STOP|ABORT'),
  end: leadingKeywordPattern('END'),
}))();

/**
 * Overwrites each string literal with quote characters, so that patterns can't match inside it. The length stays the
 * same.
 */
export const maskStrings = (code: string): string => code.replace(quoted, (text) => '"'.padEnd(text.length, '"'));

/** Throws the error for a statement that leaves the positions of the fields in doubt. */
export function refuseLine({ text, line }: Pick<Statement, 'text' | 'line'>, reason: string): never {
  return refuse(
    `Line ${line}, ${describeValue(text)}, can't be followed: ${reason}. Every later position would be wrong, so give a copy in which each field is defined plainly, or the application's STANDARD.SELECTION record.`,
  );
}

/** Splits a line into statements. A label at its start becomes a statement of its own, such as `INIT:`. */
function splitIntoLabelAndStatements(line: string): CodeLine {
  const [name = ''] = label.exec(line) ?? [];
  const { statements, comment } = splitIntoStatementsAndComment(
    line.slice(name.length).replace(commentBeforeCode, '$1 '),
  );
  return { statements: name === '' ? statements : [`${name.trim().replace(/:$/, '')}:`, ...statements], comment };
}

/**
 * Splits a routine into statements and labels, and marks the statements that are inside a loop or a condition as
 * uncertain.
 */
export function readRoutine(source: string): Routine {
  const statements: Statement[] = [];
  const labels = new Map<string, number>();
  let depth = 0;
  let directives = 0;
  let carried = '';
  for (const { number: line, statements: texts } of codeLines(source, splitIntoLabelAndStatements)) {
    let isInClause = false;
    for (const given of texts) {
      if (given.length + carried.length > maxTextLength)
        refuseLine({ text: given, line }, 'it is over 100,000 characters');
      if (/^[\w.$%]+:$/.test(given)) {
        labels.set(given.slice(0, -1), statements.length);
        continue;
      }
      // Collapse spaces outside quotes, since the patterns below are slow on a long run of spaces.
      const whole = carried + given.replace(spaces, (_, text?: string) => text ?? ' ');
      carried = /[,\\]$/.test(given) ? whole.replace(/\\$/, '') : '';
      if (carried !== '') continue;
      const code = maskStrings(whole);
      // Which branch of an $IFDEF or an #if is compiled is not known, so the statements in every branch are uncertain.
      const [, directive] = /^[$#] ?(IF|EL|END ?IF)/i.exec(code) ?? [];
      if (directive !== undefined) {
        if (/^IF/i.test(directive)) directives++;
        else if (/^END/i.test(directive) && directives > 0) directives--;
        continue;
      }
      isInClause ||= directives > 0;
      // An END that closes no block ends the program, and so acts as a RETURN.
      if (patterns.closer.test(code) && depth > 0) depth--;
      else if (patterns.end.test(code)) statements.push({ text: 'RETURN', line, isCertain: !isInClause });
      // What follows THEN or ELSE on a line is a statement of its own.
      let start = 0;
      for (const match of [...code.matchAll(clause), undefined]) {
        const text = whole.slice(start, match?.index).trim();
        if (text !== '') statements.push({ text, line, isCertain: depth === 0 && !isInClause });
        else if (match === undefined) depth++;
        if (match !== undefined) {
          start = match.index + match[0].length;
          isInClause = true;
        }
      }
      if (patterns.opener.test(code)) depth++;
      if (/(?<!TO|GOSUB)\sREPEAT$/i.test(code) && depth > 0) depth--;
    }
  }
  return { statements, labels };
}

/**
 * The limit on the total length of the statements that are visited. A few nested GOSUBs could otherwise cause any
 * number of visits.
 */
const mostCharacters = 2_000_000;
const mostNestedCalls = 50;

/**
 * Calls `visit` with each statement in the order in which it would run, following every GOSUB and GOTO. Every branch is
 * visited, and the body of a loop is visited once.
 */
export function walkRoutine(
  { statements, labels }: Routine,
  visit: (statement: Statement, isCertain: boolean) => void,
): void {
  let characters = 0;
  let hasJumped = false;
  const callers: number[] = [];
  const jumpedTo = new Set<number>();

  function run(start: number, isCalledSurely: boolean): void {
    let isSure = isCalledSurely;
    for (let at = start; ; at++) {
      const statement = statements[at];
      if (statement === undefined) return;
      characters += statement.text.length;
      if (characters > mostCharacters || callers.length > mostNestedCalls)
        refuseLine(statement, 'the routine goes on too long');
      const isCertain = isSure && statement.isCertain && !hasJumped;
      const [, choice, verb = '', names] =
        /^(ON\s.{0,200}\s)?(GOSUB|GO\s*TO|GO|RETURN\s+TO)\s+([\w.$%:,\s]+)$/i.exec(statement.text) ?? [];
      const isCall = verb.toUpperCase() === 'GOSUB';
      if (names === undefined) visit(statement, isCertain);
      else hasJumped ||= !isCall;
      for (const name of names?.match(/[\w.$%]+/g) ?? []) {
        const target = labels.get(name) ?? refuseLine(statement, `there is no label ${name}`);
        if (isCall ? callers.filter((caller) => caller === target).length > 1 : jumpedTo.has(target)) continue;
        if (!isCall) jumpedTo.add(target);
        callers.push(target);
        run(target, isCertain && choice === undefined && !callers.slice(0, -1).includes(target));
        callers.pop();
      }
      if (!patterns.exit.test(statement.text)) continue;
      if (statement.isCertain) return;
      isSure = false;
    }
  }
  run(0, true);
}
