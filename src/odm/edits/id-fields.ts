// To a JSON Patch and to a form, `_row` is a column like any other. So they walk a field tree in which it is one.

import { compileUnstoredText } from '../../definition/compile-scalar.js';
import type { Field, ObjectField } from '../../definition/field-tree.js';

const extendedRoots = /* @__PURE__ */ new WeakMap<ObjectField, ObjectField>();

/** The field tree with a last child `_row` in each row that has an id. A part with no such row in it is not copied. */
export function withIdFields(root: ObjectField): ObjectField {
  let extended = extendedRoots.get(root);
  if (extended === undefined) extendedRoots.set(root, (extended = extendObject(root)));
  return extended;
}

function extend(field: Field): Field {
  if (field.kind === 'object') return extendObject(field);
  return field.kind === 'array' && field.ids ? { ...field, item: extend(field.item) } : field;
}

function extendObject(field: ObjectField): ObjectField {
  const children = field.children.map(extend);
  if (field.ids) children.push(compileUnstoredText([...field.trail, '_row'], false));
  return children.every((child, index) => child === field.children[index]) ? field : { ...field, children };
}

/** Whether a field is the `_row` that {@link withIdFields} added. */
export const isIdField = (field: Field): boolean => field.kind === 'scalar' && field.attribute === 0;
