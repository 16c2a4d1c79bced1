// A JSON Patch and a form treat a row's id, `_row`, as a column like any other, although no attribute stores it. This
// file makes a copy of a schema's field tree in which `_row` is a real field, for them to walk.

import { compileUnstoredField } from '../../definition/compile-scalar.js';
import type { Field, ObjectField } from '../../definition/field-tree.js';

const extendedRoots = /* @__PURE__ */ new WeakMap<ObjectField, ObjectField>();

/**
 * Returns the field tree with `_row` added as the last child of each row that has an id. A branch that has no rows with
 * ids is shared with the original tree. The result is cached.
 */
export function withRowIdFields(root: ObjectField): ObjectField {
  let extended = extendedRoots.get(root);
  if (extended === undefined) {
    extended = addRowIdFieldsToObject(root);
    extendedRoots.set(root, extended);
  }
  return extended;
}

function addRowIdFields(field: Field): Field {
  if (field.kind === 'object') return addRowIdFieldsToObject(field);
  return field.kind === 'array' && field.ids ? { ...field, item: addRowIdFields(field.item) } : field;
}

function addRowIdFieldsToObject(field: ObjectField): ObjectField {
  const children = field.children.map(addRowIdFields);
  if (field.ids) children.push(compileUnstoredField([...field.trail, '_row'], false));
  return children.every((child, index) => child === field.children[index]) ? field : { ...field, children };
}

/** Whether a field is the `_row` that {@link withRowIdFields} added. No stored field has attribute 0. */
export const isRowIdField = (field: Field): boolean => field.kind === 'scalar' && field.attribute === 0;
