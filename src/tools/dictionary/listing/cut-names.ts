import { describeValue } from '../../../base/issues/describe-value.js';
import type { WrappedCell, WrappedRow } from './capture-cells.js';
import { giveWhole, isPhrase, refuseLine, type Row } from './row.js';

const endsAtEdge = ({ pieces, width }: WrappedCell): boolean => pieces.at(-1)?.length === width;

/** Ids are shorter than this on every database. */
const longestName = 256;

/**
 * A name that fills its column may have lost the line that continued it. This refuses one where the rest of the
 * dictionary shows it: an association ORDER_LI beside a phrase ORDER_LINES, or an id ACTUAL_RETUR where a phrase lists
 * ACTUAL_RETURN and no item has that name.
 */
export function refuseCutNames(rows: readonly Row[], wrapped: readonly WrappedRow[]): void {
  const ids = new Set(rows.map(({ id }) => id));
  const phrases = rows.filter(({ type }) => isPhrase(type));
  const associations = new Set(rows.map(({ association }) => association));
  const used = new Set([...associations, ...phrases.flatMap(({ location }) => location.split(' '))]);
  const missingIds = byStart([...used].filter((name) => !ids.has(name)));
  const phraseIds = byStart(phrases.map(({ id }) => id));

  for (const [index, { line, cell }] of wrapped.entries()) {
    const { id = '', association = '' } = rows[index] ?? {};
    const refuseIfLonger = (name: string, longer: string | undefined): void => {
      if (longer !== undefined)
        refuseLine(
          line,
          `${describeValue(name)} fills its column, and may have been cut from ${describeValue(longer)}. ${giveWhole}`,
        );
    };
    if (endsAtEdge(cell('id')) && !used.has(id)) refuseIfLonger(id, missingIds(id));
    const isFull = endsAtEdge(cell('association')) || endsAtEdge(cell('depthAndAssociation'));
    if (isFull && association !== '' && !ids.has(association)) refuseIfLonger(association, phraseIds(association));
  }
}

/** Gives a function that finds a name by its start. In sorted order, that name is the first after the start. */
function byStart(names: readonly string[]): (start: string) => string | undefined {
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
