import type { TextOperator } from '../parse-query.js';

// A database has no `toUpperCase()`. To narrow a search that ignores case, a sentence asks for a few of its
// characters in each of their spellings: whatever starts with `o'b` in any case starts with `O` or `o`.

/**
 * The upper case of each character that is not ASCII but gives an ASCII letter: `SS` of `ß`, `I` of `ı`, `FI` of `ﬁ`.
 * Where a search's text could come from one of these, the stored text need not have the letter in either case.
 */
export const foreignUpperCases = [
  ...['I', 'S', 'SS', 'ST', 'FF', 'FI', 'FL', 'FFI', 'FFL'],
  ...['\u02bcN', 'J\u030c', 'H\u0331', 'T\u0308', 'W\u030a', 'Y\u030a', 'A\u02be'],
];

/** Each letter doubles the count of spellings. */
const mostLetters = 3;
const mostCharacters = 24;

/** Whether the character at `index` of an upper-case text is stored as itself or its lower case, and in no other way. */
function isSpeltInAscii(upper: string, index: number, operator: TextOperator | '$eq'): boolean {
  const mayRunBefore = operator === '$contains' || operator === '$endsWith';
  const mayRunAfter = operator === '$contains' || operator === '$startsWith';
  const fitsAt = (foreign: string, start: number): boolean =>
    Array.from(foreign).every((letter, offset) => {
      if (start + offset < 0) return mayRunBefore;
      return start + offset < upper.length ? upper[start + offset] === letter : mayRunAfter;
    });
  const mayBeForeign = foreignUpperCases.some((foreign) =>
    Array.from(foreign).some((_, offset) => fitsAt(foreign, index - offset)),
  );
  return /[ -~]/.test(upper.charAt(index)) && !mayBeForeign;
}

/** A stored value that meets a search has one of these `spellings`, at its start if `isAtStart`. */
export interface CaseVariants {
  readonly spellings: readonly string[];
  readonly isAtStart: boolean;
}

/** The spellings of the first two parts of a text whose spellings are all known. `isSafe` says what a sentence can hold. */
export function caseVariantsOf(
  text: string,
  operator: TextOperator | '$eq',
  isSafe: (character: string) => boolean,
): CaseVariants[] {
  const upper = text.toUpperCase();
  const found: CaseVariants[] = [];
  let spellings = [''];
  let start = 0;
  for (let index = 0; index <= upper.length && found.length < 2; index++) {
    const character = upper.charAt(index);
    const isUsable = isSpeltInAscii(upper, index, operator) && isSafe(character);
    const cases = [...new Set([character, character.toLowerCase()])];
    if (isUsable && spellings.length * cases.length <= 2 ** mostLetters && index - start < mostCharacters) {
      spellings = spellings.flatMap((before) => cases.map((each) => before + each));
      continue;
    }
    if (index > start)
      found.push({ spellings, isAtStart: start === 0 && (operator === '$eq' || operator === '$startsWith') });
    spellings = [''];
    start = index + 1;
  }
  return found;
}
