import type { TextOperator } from '../parse-query.js';

// A database has no `toUpperCase()`. To narrow a search that ignores case, a sentence asks for a few of the search's
// characters in every mix of cases. A value that starts with `ab`, in any case, starts with `AB`, `Ab`, `aB` or `ab`.

/**
 * The upper-case forms that hold an ASCII letter but come from a character outside ASCII: `SS` from `ß`, `I` from `ı`,
 * `FI` from `ﬁ`. A search for `STRASSE` must find `straße`, so the sentence can't ask for an `S` or an `s` there.
 */
export const foreignUpperCases = [
  ...['I', 'S', 'SS', 'ST', 'FF', 'FI', 'FL', 'FFI', 'FFL'],
  ...['\u02bcN', 'J\u030c', 'H\u0331', 'T\u0308', 'W\u030a', 'Y\u030a', 'A\u02be'],
];

/** The most letters in one run of characters. Each letter doubles the count of spellings that the sentence lists. */
const mostLetters = 3;
const mostCharacters = 24;

/**
 * Whether every value that matches the search `upper` has the character at `index` as plain ASCII, in upper or lower
 * case. That is false for the `SS` of `STRASSE`, which may be stored as `ß`.
 */
function mustBeStoredAsAscii(upper: string, index: number, operator: TextOperator | '$eq'): boolean {
  // A form such as `SS` may lie partly outside the search, at an end where the operator lets the value go on.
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

/** Every stored value that matches the search contains one of these `spellings`, and starts with it if `isAtStart`. */
interface CaseVariants {
  readonly spellings: readonly string[];
  readonly isAtStart: boolean;
}

/**
 * Finds up to two short runs of `text` that can only be stored as plain ASCII, and returns each run in every mix of
 * cases. For `o'b` the runs are `o` and `b`. `isSafe` says whether a sentence can hold a character.
 */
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
    const isUsable = mustBeStoredAsAscii(upper, index, operator) && isSafe(character);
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
