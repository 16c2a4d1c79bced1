import { describeValue } from '../../../base/issues/describe-value.js';
import type { WrappedCell, WrappedRow } from './capture-cells.js';
import { giveCsvOrItemsAdvice, isPhrase, refuseListingLine, type Row } from './row.js';

const fillsColumn = ({ pieces, width }: WrappedCell): boolean => pieces.at(-1)?.length === width;

/** Ids are shorter than this on every database. */
const longestName = 256;

/**
 * Refuses an id or an association that seems to have been cut off. A name that fills its column may have lost the line
 * that continued it, and the rest of the dictionary can reveal that. For example, an association ORDER_LI has no phrase
 * but there is a phrase ORDER_LINES; or there is an id ACTUAL_RETUR, and a phrase lists ACTUAL_RETURN, which no item is
 * named.
 */
export function refuseCutNames(rows: readonly Row[], wrapped: readonly WrappedRow[]): void {
  const ids = new Set(rows.map(({ id }) => id));
  const phrases = rows.filter(({ type }) => isPhrase(type));
  const associations = new Set(rows.map(({ association }) => association));
  const used = new Set([...associations, ...phrases.flatMap(({ location }) => location.split(' '))]);
  const findLongerMissingId = longerNameFinder([...used].filter((name) => !ids.has(name)));
  const findLongerPhraseId = longerNameFinder(phrases.map(({ id }) => id));

  for (const [index, { line, cell }] of wrapped.entries()) {
    const { id = '', association = '' } = rows[index] ?? {};
    const refuseIfLonger = (name: string, longer: string | undefined): void => {
      if (longer !== undefined)
        refuseListingLine(
          line,
          `${describeValue(name)} fills its column, and may have been cut from ${describeValue(longer)}. ${giveCsvOrItemsAdvice}`,
        );
    };
    if (fillsColumn(cell('id')) && !used.has(id)) refuseIfLonger(id, findLongerMissingId(id));
    const isFull = fillsColumn(cell('association')) || fillsColumn(cell('depthAndAssociation'));
    if (isFull && association !== '' && !ids.has(association))
      refuseIfLonger(association, findLongerPhraseId(association));
  }
}

/**
 * Returns a function that finds one of `names` that begins with `start` and is longer. It is a binary search: in sorted
 * order, such a name comes directly after `start`.
 */
function longerNameFinder(names: readonly string[]): (start: string) => string | undefined {
  const sorted = names.filter((name) => name.length < longestName).sort();
  return (start) => {
    let low = 0;
    let high = sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((sorted[middle] ?? '') <= start) low = middle + 1;
      else high = middle;
    }
    return sorted[low]?.startsWith(start) ? sorted[low] : undefined;
  };
}
