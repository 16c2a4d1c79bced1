import { isData, propertyOf } from '../base/values/data.js';
import type { Field, ScalarField } from './field-tree.js';
import { rowOf, type Place } from './place.js';

export type ScalarVisitor = (field: ScalarField, value: unknown, place: Place) => void;

/** Calls `visit` for each scalar that is in `value`, whatever shape `value` has. */
export function visitScalars(field: Field, value: unknown, place: Place, visit: ScalarVisitor): void {
  if (field.kind === 'scalar') visit(field, value, place);
  else if (field.kind === 'object') {
    if (isData(value))
      for (const child of field.children) visitScalars(child, propertyOf(value, child.key), place, visit);
  } else if (Array.isArray(value)) {
    value.forEach((item, index) => {
      visitScalars(field.item, item, rowOf(place, index), visit);
    });
  }
}
