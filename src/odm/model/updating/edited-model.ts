// What `edit` and `editAll` ask of a model that the user's function changes in place.

import { DataValidationError } from '../../../base/issues/errors.js';
import { createIssue, type Problem } from '../../../base/issues/issue.js';
import { isData } from '../../../base/values/data.js';
import { topLevel, pathOf, rowOf } from '../../../definition/place.js';
import { visitFields } from '../../../definition/visit-scalars.js';
import { stateOf } from '../../document/document-state.js';
import { originFinder } from '../../document/find-origins.js';

/** Makes the model's save refuse more of the objects that may be copies of its rows. */
export function startEdit(model: object): void {
  stateOf(model).isInEdit = true;
}

const gap: Problem = {
  code: 'invalid_type',
  cause:
    'has undefined where its stored cell is not known. Give it a value or null, or change a row that was read in place',
};

const hasGap = (value: unknown): boolean => value === undefined || (isData(value) && Object.values(value).some(hasGap));

/** In `{ ...row, ...changes }`, an `undefined` is meant to keep the cell. Only a row that was read, or that has an id, knows its cells. */
export function refuseGaps(model: object): void {
  const state = stateOf(model);
  if (state.layout === undefined) return;
  const originsOf = originFinder(state);
  visitFields(state.layout.root, model, topLevel, (field, items, place) => {
    if (field.kind !== 'array' || field.ids || !Array.isArray(items) || items.findIndex(hasGap) < 0) return;
    const origins = originsOf(field, items);
    const index = items.findIndex((item, at) => !origins?.[at] && hasGap(item));
    if (index >= 0) throw new DataValidationError([createIssue(gap, pathOf(field.item, rowOf(place, index)))]);
  });
}
