import { isDataObject, readDataProperty } from '../base/values/data.js';
import type { ScalarField, Field } from './field-tree.js';
import { placeOfRow, type Place } from './place.js';

export type ScalarVisitor = (field: ScalarField, value: unknown, place: Place) => void;

/**
 * Calls `visit` for `field`, and then for each field inside it, with the matching part of `value`. `value` need not be
 * valid: where it lacks the object or array that is declared, the walk goes no deeper.
 */
export function visitFields(
  field: Field,
  value: unknown,
  place: Place,
  visit: (field: Field, value: unknown, place: Place) => void,
): void {
  visit(field, value, place);
  if (field.kind === 'object' && isDataObject(value)) {
    for (const child of field.children) visitFields(child, readDataProperty(value, child.key), place, visit);
  } else if (field.kind === 'array' && Array.isArray(value)) {
    value.forEach((item, index) => {
      visitFields(field.item, item, placeOfRow(place, index), visit);
    });
  }
}

/** Like {@link visitFields}, but calls `visit` only for scalar fields. */
export function visitScalars(field: Field, value: unknown, place: Place, visit: ScalarVisitor): void {
  visitFields(field, value, place, (found, given, at) => {
    if (found.kind === 'scalar') visit(found, given, at);
  });
}
