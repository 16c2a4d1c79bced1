import { refuse } from '../../../base/issues/errors.js';
import { latin1Delimiters, unicodeDelimiters } from '../../../base/record/delimiters.js';
import { isDataObject } from '../../../base/values/data.js';
import type { MarkedItem } from '../../audit/marked-item.js';
import type { Note } from '../notes.js';

/** A dictionary item or a record, with either `latin1Delimiters` or `unicodeDelimiters`. */
export interface DictionaryItem {
  readonly _id: string;
  readonly record: string;
}

/** Finds a mark that only `unicodeDelimiters` has. U+F8FF is left out, since it is also Apple's logo. */
export const unicodeMark = /[\uf8fc-\uf8fe]/;

/**
 * Returns the items, each with the set of marks that it is to be split by: `unicodeDelimiters` for all if any item has
 * such a mark, and otherwise `latin1Delimiters`. An entry that is not `{ _id, record }` is skipped with a note. `what`
 * is the word for an entry in messages.
 */
export function withDetectedMarks(given: Iterable<unknown>, what: string, notes: Note[]): MarkedItem[] {
  if (typeof given !== 'object' || !(Symbol.iterator in Object(given)))
    refuse(`The ${what}s must be a list of { _id, record }.`);
  const items = [...given].filter((item, index): item is DictionaryItem => {
    const isItem = isDataObject(item) && typeof item._id === 'string' && typeof item.record === 'string';
    if (!isItem) notes.push(`Skipped the ${what} at index ${index}: it is not { _id, record } with two strings.`);
    return isItem;
  });
  const delimiters = items.some(({ record }) => unicodeMark.test(record)) ? unicodeDelimiters : latin1Delimiters;
  return items.map(({ _id, record }) => ({ _id, record, delimiters }));
}
