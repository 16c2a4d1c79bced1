// Tracks the values of a BASIC routine's variables, as far as its assignments show them. Only literals, variables,
// concatenation, addition and subtraction are evaluated. Values have Latin-1 marks.

import { maskStrings, refuseLine, type Statement } from './basic-flow.js';

/**
 * Stands before and after each piece of a value that can't be evaluated. If the piece is a name with no known value,
 * the name is kept between the two markers, as in `\0T24_Date\0`.
 */
export const unknownMarker = '\0';
export const unknownValue = '\0\0';

const marks = /* @__PURE__ */ new Map(Object.entries({ FM: '\xfe', AM: '\xfe', VM: '\xfd', SM: '\xfc', SVM: '\xfc' }));
const longestValue = 10_000;
const mostCharacters = 20_000_000;

/** Matches a variable with an optional array index and an optional dynamic array position: `Z`, `F(Z)` or `T(Z)<2>`. */
const variable = /^([A-Z][\w.$%]*)\s*(?:\(([^()]*)\))?\s*(?:<([^<>]*)>)?/i;

interface Variables {
  /** The value of each variable, by its name, or by its name and index, as in `F(3)`. */
  readonly values: Map<string, string>;
  evaluate(expression: string): string;
  /**
   * Carries out a statement if it is an assignment, and returns the key in `values` that it sets. If `isCertain` is
   * false the statement may not run, so what it assigns is recorded as unknown.
   */
  assign(statement: Statement, isCertain: boolean): string | undefined;
}

/** Splits code at each `sign`, such as a comma, that is outside quotes and brackets. */
export function splitTopLevel(code: string, sign: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: found, index } of maskStrings(code).matchAll(/[-+:,()[\]]/g)) {
    if ('(['.includes(found)) depth++;
    else if (')]'.includes(found)) depth--;
    else if (found === sign && depth === 0) {
      parts.push(code.slice(start, index));
      start = index + 1;
    }
  }
  return [...parts, code.slice(start)].map((part) => part.trim());
}

export function createVariableTracker(): Variables {
  const values = new Map<string, string>();
  let characters = 0;
  const variableKey = (name: string, index: string | undefined): string =>
    index === undefined ? name : `${name}(${evaluate(index)})`;

  function evaluateTerm(term: string): string {
    if (/^("[^"]*"|'[^']*')$/.test(term)) return term.slice(1, -1);
    if (/^\d[\d.]*$/.test(term)) return term;
    const [whole, name = '', index, position] = variable.exec(term.replace(/^@/, '')) ?? [];
    if (whole !== term.replace(/^@/, '') || position !== undefined) return unknownValue;
    // T24's arrays F, N and T start with empty elements.
    if (index !== undefined) return values.get(variableKey(name, index)) ?? (/^[FNT]$/.test(name) ? '' : unknownValue);
    return values.get(name) ?? marks.get(name) ?? unknownMarker + name + unknownMarker;
  }

  function evaluateSum(code: string): string {
    const terms = splitTopLevel(code, '+').flatMap((added) =>
      splitTopLevel(added, '-').map((term, index) => ({ text: evaluateTerm(term), sign: index === 0 ? 1 : -1 })),
    );
    if (terms.length === 1) return terms[0]?.text ?? '';
    if (!terms.every(({ text }) => /^\d{1,9}$/.test(text))) return unknownValue;
    return String(terms.reduce((sum, { text, sign }) => sum + sign * Number(text), 0));
  }

  function evaluate(expression: string): string {
    let value = '';
    for (const part of splitTopLevel(expression, ':')) {
      value += evaluateSum(part);
      if (value.length > longestValue) return unknownValue;
    }
    return value;
  }

  return {
    values,
    evaluate,
    assign(statement, isCertain) {
      const text = statement.text
        .replace(/^EQU(?:ATE)?\s+(\S+)\s+TO\s/i, '$1 = ')
        .replace(/^([\w.$%]+)\s*\+\+$|^\+\+\s*([\w.$%]+)$/, '$1$2 += 1');
      const [target = '', name, index, position] = variable.exec(text) ?? [];
      const [, operator, expression] = /^\s*([-+:*/]?)=(.*)$/s.exec(text.slice(target.length)) ?? [];
      if (name === undefined || expression === undefined) return undefined;
      const key = variableKey(name, index);
      let value = isCertain ? evaluate(expression) : unknownValue;
      if (operator !== '' && isCertain) value = applyCompoundAssignment(evaluate(target), operator, value);
      if (position !== undefined)
        value = replaceInDynamicArray(values.get(key) ?? '', splitTopLevel(position, ',').map(evaluate), value);
      characters += value.length;
      if (characters > mostCharacters) refuseLine(statement, 'the routine goes on too long');
      values.set(key, value.length > longestValue ? unknownValue : value);
      return key;
    },
  };
}

/** Returns the value of a variable after `+=`, `-=` or `:=`. After any other operator, the value is unknown. */
function applyCompoundAssignment(held: string, operator: string | undefined, operand: string): string {
  if (operator === ':') return held + operand;
  if ((operator !== '+' && operator !== '-') || ![held, operand].every((text) => /^-?\d{1,9}$/.test(text)))
    return unknownValue;
  return String(Number(held) + (operator === '+' ? 1 : -1) * Number(operand));
}

/** Returns `text` with one attribute, value or subvalue replaced, as BASIC's `TEXT<2,1> = value` does. */
function replaceInDynamicArray(
  text: string,
  [position, ...inner]: readonly string[],
  value: string,
  mark = 0xfe,
): string {
  if (position === undefined) return value;
  if (!/^[1-9]\d?$/.test(position) || mark < 0xfc) return unknownValue;
  const parts = text.split(String.fromCharCode(mark));
  parts[Number(position) - 1] = replaceInDynamicArray(parts[Number(position) - 1] ?? '', inner, value, mark - 1);
  return parts.join(String.fromCharCode(mark));
}
