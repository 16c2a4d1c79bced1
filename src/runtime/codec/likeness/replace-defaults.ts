import { addIssue, type Problem } from '../../../base/issues/issue.js';
import { isDeepEqual } from '../../../base/values/collections.js';
import type { ArrayField, Field, Fields, ScalarField } from '../../../definition/field-tree.js';
import { issueAt, type Place } from '../../../definition/place.js';
import type { ScalarValue } from '../../../definition/scalars/scalar.js';
import { checkRules } from '../../validation/check-scalar.js';
import type { Revision } from '../revision.js';
import { hasValue } from './by-content.js';

const ambiguous: Problem = {
  code: 'ambiguous_row',
  cause:
    'is left out of a row that may be new or a stored one. Use withRowIds; or give it a value, or mark the columns that tell rows apart with rowKey',
};

/**
 * Puts the stored values back into `row` where validation filled in defaults. Validation fills every row, since it runs
 * before rows are paired, but defaults are meant only for new rows. `stored` is the row that `row` is paired with.
 *
 * Say `qty` has the default 1, and the stored row is `{ sku: 'A', note: 'x', qty: 5 }`:
 * - `{ sku: 'A', note: 'x' }` has all the stored row's other cells, so it is that row and keeps 5. So does a row with
 *   the same `rowKey`.
 * - `{ sku: 'B', note: 'y' }` has none of them, so it is new and gets 1.
 * - `{ sku: 'A', note: 'y' }` has only some. It may be either, and is refused.
 */
export function replaceDefaultsWithStored(
  revision: Revision,
  { item, keys }: ArrayField,
  stored: unknown,
  row: unknown,
  place: Place,
): void {
  const filled: [owner: Fields, field: ScalarField, kept: unknown][] = [];
  const common: Field[] = [];
  const changed: Field[] = [];

  /**
   * Sorts the row's fields into three lists: `filled` if validation gave the field its default, `changed` if its value
   * differs from the stored one, and `common` if its value is the same and not empty.
   */
  function compare(field: Field, before: unknown, after: unknown, owner?: unknown): void {
    if (field.kind === 'object')
      for (const child of field.children)
        compare(child, (before as Fields)[child.key], (after as Fields)[child.key], after);
    else if (field.kind === 'scalar' && revision.defaulted?.get(owner)?.includes(field) === true)
      filled.push([owner as Fields, field, before]);
    else if (!isDeepEqual(before, after)) changed.push(field);
    else if (hasValue(before)) common.push(field);
  }

  compare(item, stored, row);
  if (common.length === 0) return;
  const isStoredRow = changed.length === 0 || keys.some((key) => common.includes(key));
  for (const [owner, field, kept] of filled) {
    if (owner[field.key] === kept) continue;
    owner[field.key] = kept;
    let problem = isStoredRow ? undefined : ambiguous;
    // `onChange` is set under `changesOnly`, which doesn't check the rules of a cell that is kept.
    if (revision.onChange === undefined) problem ??= checkRules(field, kept as ScalarValue | null);
    if (problem) addIssue(revision.issues, issueAt(field, place, problem));
  }
}
