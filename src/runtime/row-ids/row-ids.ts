import type { Issue } from '../../base/issues/issue.js';
import type { Field, Fields, RowIds } from '../../definition/field-tree.js';
import { placeOfRow, topLevel } from '../../definition/place.js';
import type { ResolvedPatch } from '../../definition/row-ids.js';
import { catchGetterErrors } from '../validation/check-value.js';
import { assignIds } from './assign-ids.js';
import { checkRowIds } from './check-ids.js';
import { addRowIdToJsonSchema } from './describe-row.js';
import { fillFromStoredRows } from './fill-rows.js';
import { indexStoredRows } from './stored-rows.js';

/** Looks up the ids of a patch in the `stored` value, and fills in the columns that the patch's rows leave out. */
function resolvePatchRowIds(root: Field, stored: unknown, patch: unknown, issues: Issue[]): ResolvedPatch<Field> {
  const findStored = indexStoredRows(root, stored);
  return {
    patch: catchGetterErrors(() => fillFromStoredRows(root, patch, findStored, issues), issues),
    findStoredRows(field, before, after) {
      if (field.kind === 'array' && field.item.kind === 'object')
        return after.map((row) => findStored(field.item, (row as Fields)._row));
      // This is an array of arrays of rows. Its items have no ids, and no cells of their own, so they are paired by
      // index.
      return after.map((_, index) =>
        index < before.length ? { place: placeOfRow(topLevel, index), value: before[index] } : undefined,
      );
    },
  };
}

/** What `withRowIds` plugs into a schema. */
export const rowIds: RowIds = {
  assign: assignIds,
  check: checkRowIds,
  resolve: resolvePatchRowIds,
  describe: addRowIdToJsonSchema,
};
