import { describeValue } from '../../../base/issues/describe-value.js';
import { isQueryWord } from '../items/phrases.js';
import { giveCsvOrItemsAdvice, refuseListingLine } from './row.js';

/** No id is wrapped over more lines than this, so a word with more fragments is joined without a search. */
const mostFragments = 32;

/**
 * Returns the text of a wrapped phrase (a PH item). Each of `words` is a list of fragments from successive lines, which
 * may be one name or several. The dictionary's `ids`, in capitals, decide: `ACTUAL_RETURN_` above `DATE` is one name if
 * there is an item ACTUAL_RETURN_DATE, and two if there is an item for each. If both are true, the listing is refused.
 */
export function joinWrappedPhrase(
  words: readonly (readonly string[])[],
  ids: ReadonlySet<string>,
  line: number,
): string {
  const isId = (name: string): boolean => ids.has(name.toUpperCase());
  const isKnown = (name: string): boolean => isId(name) || isQueryWord(name) || name === '_';
  const names = words.flatMap((fragments) => {
    const whole = fragments.join('');
    if (fragments.length === 1 || fragments.length > mostFragments) return whole;
    const [reading, ...others] = waysToJoin(fragments, isKnown);
    if (reading !== undefined && others.length === 0) return reading;
    // No fragment is an id, so they are taken as one name. The import later notes that no item has that name.
    if (reading === undefined && !fragments.some(isId)) return whole;
    return refuseListingLine(
      line,
      `the phrase is wrapped after ${describeValue(fragments[0])}, and ${describeValue(whole)} may be one name or several. ${giveCsvOrItemsAdvice}`,
    );
  });
  return names.join(' ');
}

/**
 * Returns the ways of joining neighbouring fragments into names that are all known. It stops at two, which is enough to
 * show an ambiguity.
 */
function waysToJoin(fragments: readonly string[], isKnown: (name: string) => boolean): string[][] {
  /** `readings[n]` holds the ways of joining the first `n` fragments. */
  const readings: string[][][] = [[[]]];
  for (let end = 1; end <= fragments.length; end++) {
    const found = readings.flatMap((before, start) => {
      const name = fragments.slice(start, end).join('');
      return isKnown(name) ? before.map((names) => [...names, name]) : [];
    });
    readings.push(found.slice(0, 2));
  }
  return readings.at(-1) ?? [];
}
