// A JSON Patch and a form treat a row's id, `_row`, as a column like any other, although no attribute stores it. This
// file makes a copy of a schema's field tree in which `_row` is a real field, for them to walk.

import { compileUnstoredText } from '../../definition/compile-scalar.js';
import type { Field, ObjectField } from '../../definition/field-tree.js';

const extendedRoots = /* @__PURE__ */ new WeakMap<ObjectField, ObjectField>();

/**
 * Returns the field tree with `_row` added as the last child of each row that has an id. A branch that has no rows with
 * ids is shared with the original tree. The result is cached.
 */
export function withIdFields(root: ObjectField): ObjectField {
  let extended = extendedRoots.get(root);
  if (extended === undefined) {
    extended = addIdFieldsToObject(root);
    extendedRoots.set(root, extended);
  }
  return extended;
}

function addIdFields(field: Field): Field {
  if (field.kind === 'object') return addIdFieldsToObject(field);
  return field.kind === 'array' && field.ids ? { ...field, item: addIdFields(field.item) } : field;
}

function addIdFieldsToObject(field: ObjectField): ObjectField {
  const children = field.children.map(addIdFields);
  if (field.ids) children.push(compileUnstoredText([...field.trail, '_row'], false));
  return children.every((child, index) => child === field.children[index]) ? field : { ...field, children };
}

/** Whether a field is the `_row` that {@link withIdFields} added. No stored field has attribute 0. */
export const isIdField = (field: Field): boolean => field.kind === 'scalar' && field.attribute === 0;
