import { describeValue } from '../../../base/issues/describe-value.js';
import { isQueryWord } from '../items/phrases.js';
import { giveWhole, refuseLine } from './row.js';

/** No id takes more lines than this. */
const mostFragments = 32;

/**
 * Decides where the names of a phrase end, by the `ids` of the dictionary, in capitals. `ACTUAL_RETURN_` above `DATE`
 * is one name if there is an item ACTUAL_RETURN_DATE, and two if there is an item for each. It is refused if both hold.
 */
export function joinNames(words: readonly (readonly string[])[], ids: ReadonlySet<string>, line: number): string {
  const isId = (name: string): boolean => ids.has(name.toUpperCase());
  const isKnown = (name: string): boolean => isId(name) || isQueryWord(name) || name === '_';
  const names = words.flatMap((fragments) => {
    const whole = fragments.join('');
    if (fragments.length === 1 || fragments.length > mostFragments) return whole;
    const [reading, ...others] = readingsOf(fragments, isKnown);
    if (reading !== undefined && others.length === 0) return reading;
    // A name that is no item gets a note later.
    if (reading === undefined && !fragments.some(isId)) return whole;
    return refuseLine(
      line,
      `the phrase is wrapped after ${describeValue(fragments[0])}, and ${describeValue(whole)} may be one name or several. ${giveWhole}`,
    );
  });
  return names.join(' ');
}

/** The first two ways of joining neighbouring fragments so that every name is known. */
function readingsOf(fragments: readonly string[], isKnown: (name: string) => boolean): string[][] {
  /** At each index, the readings of the fragments before it. */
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
