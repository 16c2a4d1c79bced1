import { describeValue } from '../../../base/issues/describe-value.js';
import { refuse } from '../../../base/issues/errors.js';
import type { Term } from './terms.js';

// The query language has no escape character, so a literal can't hold text that the database would act on. Each entry
// has a pattern that finds such text, and the words for the error.
const hazards: [pattern: RegExp, cause: string][] = [
  [/[^\P{Cc}\t]|[\u2028\u2029]/u, 'a line end or a control character'],
  [/[\uf8fb-\uf8ff\p{Cs}]/u, 'a mark or a broken character'],
  [/<</, "'<<', which starts a prompt"],
  [/^\[|\]$|\^/, "a leading '[', a trailing ']' or a '^', which are wildcards in Pick flavour"],
  [/^(?=[^]*')(?=[^]*")/, 'both kinds of quote'],
];

/** Returns a file or dictionary name for a sentence, and throws unless the name is one plain word. */
export function checkedFileOrItemName(name: unknown, what: 'file' | 'dictionary', anyMark: RegExp): string {
  const isWord =
    typeof name === 'string' && /^[\p{L}\p{N}_.,@$%&#/*+:-]{1,255}$/u.test(name) && /[\p{L}\p{N}]/u.test(name);
  if (!isWord || anyMark.test(name) || (what === 'file' && /^dict$/i.test(name))) {
    refuse(
      `The ${what} name ${describeValue(name)} can't be put in a sentence. Use one word, with no quotes, brackets or marks.`,
    );
  }
  return name;
}

/** Returns why a term's text can't be put between quotes, such as `'a mark'`, or `undefined` if it can. */
export function whyUnquotable({ operator, text }: Term, isPattern: boolean, anyMark: RegExp): string | undefined {
  const cause = anyMark.test(text) ? 'a mark' : hazards.find(([pattern]) => pattern.test(text))?.[1];
  return cause ?? (isPattern && /['"]/.test(text) ? `a quote, which ${operator} needs for itself` : undefined);
}

/** Whether a character is safe in a pattern, wherever it stands and whatever is beside it. */
export const isSafeInPattern = (character: string, anyMark: RegExp): boolean =>
  !/['"<]/.test(character) && !anyMark.test(character) && !hazards.some(([pattern]) => pattern.test(character));

/** Refuses a term whose text can't stand between quotes. */
export function checkQuotable(term: Term, isPattern: boolean, anyMark: RegExp): void {
  const cause = whyUnquotable(term, isPattern, anyMark);
  if (cause !== undefined)
    refuse(`Field '${term.key.field.name}' has a value that can't be quoted in a sentence: it holds ${cause}.`);
}
