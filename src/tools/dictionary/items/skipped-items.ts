import { describeValue } from '../../../base/issues/describe-value.js';
import { groupBy } from '../../../base/values/collections.js';
import { describeCount, joinAndTruncate } from '../../audit/wording.js';
import { mostSeparateNotes, noteText, type Note } from '../notes.js';

/** Why an item is left out. */
export interface SkipReason {
  /** The part of the item that is wrong, as the start of a sentence: `its type`. */
  readonly subject: string;
  /** The text that was found in that part, if it is worth showing. */
  readonly found?: string;
  /** The rest of the sentence, as in `is not that of a field`. */
  readonly problem: string;
}

export const notAField = 'is not that of a field';
export const takenForPointer =
  'is a number, as in a pointer to a file. If it is a field, remove or correct the conversion';

/** Whether a note is about an item that was skipped because it looks like a file pointer. */
export const isSkippedFilePointerNote = (note: Note): boolean => noteText(note).includes(takenForPointer);

/**
 * Returns a note for each skipped item, or one note for all the items that share a reason if there are many. A merged
 * note names every item, unless the reason is that their type is not that of a field: tools such as SB+ keep hundreds
 * of such items in a dictionary, so that list is cut short.
 */
export function notesForSkippedItems(
  skipped: readonly { readonly id: string; readonly reason: SkipReason }[],
): string[] {
  const groups = groupBy(skipped, ({ reason }) => `${reason.subject} ${reason.problem}`);
  return skipped.flatMap((item) => {
    const { subject, found, problem } = item.reason;
    const group = groups.get(`${subject} ${problem}`) ?? [item];
    if (group.length <= mostSeparateNotes) {
      const shown = found === undefined ? '' : `, ${describeValue(found)},`;
      return `Skipped ${item.id === '' ? 'an item' : item.id}: ${subject}${shown} ${problem}.`;
    }
    if (item !== group[0]) return [];
    const ids = group.flatMap(({ id }) => (id === '' ? [] : id));
    const values = new Set(
      group.flatMap(({ reason }) => (reason.found === undefined ? [] : describeValue(reason.found))),
    );
    const named = ids.length === 0 ? '' : ` (${problem === notAField ? joinAndTruncate(ids) : ids.join(', ')})`;
    const shown = values.size === 0 ? '' : ` (${joinAndTruncate([...values], 4)})`;
    return `Skipped ${describeCount(group.length, 'item')}${named}: for each, ${subject}${shown} ${problem}.`;
  });
}
