// The extra checks that `edit` and `editAll` make of a model that the user's function changes in place.

import { DataValidationError } from '../../../base/issues/errors.js';
import { createIssue, type Problem } from '../../../base/issues/issue.js';
import { isDataObject } from '../../../base/values/data.js';
import { topLevel, issuePathOf, placeOfRow } from '../../../definition/place.js';
import { visitFields } from '../../../definition/visit-scalars.js';
import { stateOf } from '../../document/document-state.js';
import { storedRowPlaceFinder } from '../../document/find-origins.js';

/**
 * Flags a model as being edited. Its save is then stricter about a new row object that may be a copy of a stored row,
 * such as `{ ...row, qty: 2 }`.
 */
export function flagModelAsInEdit(model: object): void {
  stateOf(model).isInEdit = true;
}

const undefinedCell: Problem = {
  code: 'invalid_type',
  cause:
    'has undefined where its stored cell is not known. Give it a value or null, or change a row that was read in place',
};

const hasUndefined = (value: unknown): boolean =>
  value === undefined || (isDataObject(value) && Object.values(value).some(hasUndefined));

/**
 * Throws if a row that is not known to be a stored row has `undefined` in it. In `{ ...row, qty: undefined }`, the
 * caller means to keep the stored `qty`, but the copy is a new object whose stored cells are unknown. Rows that were
 * read, and rows with ids, may have `undefined`.
 */
export function refuseUndefinedInNewRows(model: object): void {
  const state = stateOf(model);
  if (state.layout === undefined) return;
  const originsOf = storedRowPlaceFinder(state);
  visitFields(state.layout.root, model, topLevel, (field, items, place) => {
    if (field.kind !== 'array' || field.ids || !Array.isArray(items) || items.findIndex(hasUndefined) < 0) return;
    const origins = originsOf(field, items);
    const index = items.findIndex((item, at) => !origins?.[at] && hasUndefined(item));
    if (index >= 0)
      throw new DataValidationError([createIssue(undefinedCell, issuePathOf(field.item, placeOfRow(place, index)))]);
  });
}
