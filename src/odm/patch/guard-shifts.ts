// Libraries that make a JSON Patch by comparing two objects write "remove row 0" as "give row 0 the values of row 1,
// and remove row 1". The visible values then shift, but hidden and unreadable cells do not, and end up in the wrong
// row. This file detects that in rows that have a `rowKey`.

import { addIssue, type Problem } from '../../base/issues/issue.js';
import { groupBy } from '../../base/values/collections.js';
import type { ArrayField } from '../../definition/field-tree.js';
import { issueAt } from '../../definition/place.js';
import { findShiftedRow } from '../../runtime/codec/likeness/shifted-rows.js';
import { currentValueOf, type Edit, type DraftPart } from '../edits/parts.js';

const shifted: Problem = {
  code: 'ambiguous_row',
  cause:
    'is given the key and the values of another row, whose hidden or unreadable cells would not come along. Libraries write such a patch when a row is removed or moved. Use withRowIds, or write the patch with remove and move',
};

/** Returns each row, at any depth, that has a `rowKey` and no id, together with its array field. */
function keyedRowsIn({ field, parts }: DraftPart): { array: ArrayField; row: DraftPart }[] {
  const hasKeys = field.kind === 'array' && field.item.kind === 'object' && field.keys.length > 0 && !field.ids;
  return [...(hasKeys ? parts.map((row) => ({ array: field, row })) : []), ...parts.flatMap(keyedRowsIn)];
}

/**
 * Call this before applying a patch, to remember the stored rows. Call the function that it returns afterwards: it adds
 * an issue if the patch has shifted one row's values into another row.
 */
export function prepareShiftedRowCheck({ root, base, issues }: Edit): () => void {
  const storedRows = keyedRowsIn(root).flatMap(({ array, row }) =>
    row.origin ? { array, row, place: row.origin, before: currentValueOf(row) } : [],
  );
  return () => {
    if (base === undefined || storedRows.length === 0) return;
    const successors = new Map(keyedRowsIn(root).map(({ row }) => [row.replaces ?? row, row]));
    for (const [array, rows] of groupBy(storedRows, (stored) => stored.array)) {
      const patched = rows.map(({ row, place, before }) => {
        const successor = successors.get(row);
        return { place, before, after: successor && currentValueOf(successor), isReplaced: successor !== row };
      });
      const found = findShiftedRow(base, array, patched);
      if (found) addIssue(issues, issueAt(array.item, found.place, shifted));
    }
  };
}
