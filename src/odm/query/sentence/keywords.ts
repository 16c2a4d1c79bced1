import { refuse } from '../../../base/issues/errors.js';

// QM looks each word of a sentence up in the file's dictionary before it takes the word for a keyword. With an item
// named `BY` it drops the sort, and with one named `WITH`, `AND` or `LIKE` it selects nothing. It reports no error.

/** Whether a dictionary record would hide a keyword of the same name. Fields and phrases do, and X items do not. */
export const hidesKeyword = (record: string): boolean => /^(?:[ACDISacdis]|PH)/.test(record);

/** Returns the dictionary ids that would hide a keyword. QM looks a word up as written, and then in upper case. */
export const itemIdsHidingKeyword = (keyword: string): string[] => [...new Set([keyword, keyword.toUpperCase()])];

export const refuseHiddenKeyword = (file: string, id: string): never =>
  refuse(
    `The dictionary item '${id}' of ${file} hides the keyword of that name, which this query needs. Rename the item.`,
  );
