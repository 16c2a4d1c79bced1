import { describeValue } from '../../../base/issues/describe-value.js';
import { groupBy } from '../../../base/values/collections.js';
import { countOf, listOf } from '../../audit/wording.js';
import { mostApart, textOf, type Note } from '../notes.js';

/** Why an item is left out. */
export interface SkipReason {
  /** What is wrong with it, as in `its type`. */
  readonly subject: string;
  /** What stands there, if that is worth showing. */
  readonly found?: string;
  /** The rest of the sentence, as in `is not that of a field`. */
  readonly problem: string;
}

export const notAField = 'is not that of a field';
export const takenForPointer =
  'is a number, as in a pointer to a file. If it is a field, remove or correct the conversion';

export const isPointerNote = (note: Note): boolean => textOf(note).includes(takenForPointer);

/**
 * A note for each skipped item, or one for all that share a reason if there are many. Tools such as SB+ keep hundreds
 * of their own items in a dictionary, so those of another type are not all named.
 */
export function skipNotes(skipped: readonly { readonly id: string; readonly reason: SkipReason }[]): string[] {
  const groups = groupBy(skipped, ({ reason }) => `${reason.subject} ${reason.problem}`);
  return skipped.flatMap((item) => {
    const { subject, found, problem } = item.reason;
    const group = groups.get(`${subject} ${problem}`) ?? [item];
    if (group.length <= mostApart) {
      const shown = found === undefined ? '' : `, ${describeValue(found)},`;
      return `Skipped ${item.id === '' ? 'an item' : item.id}: ${subject}${shown} ${problem}.`;
    }
    if (item !== group[0]) return [];
    const ids = group.flatMap(({ id }) => (id === '' ? [] : id));
    const values = new Set(
      group.flatMap(({ reason }) => (reason.found === undefined ? [] : describeValue(reason.found))),
    );
    const named = ids.length === 0 ? '' : ` (${problem === notAField ? listOf(ids) : ids.join(', ')})`;
    const shown = values.size === 0 ? '' : ` (${listOf([...values], 4)})`;
    return `Skipped ${countOf(group.length, 'item')}${named}: for each, ${subject}${shown} ${problem}.`;
  });
}
