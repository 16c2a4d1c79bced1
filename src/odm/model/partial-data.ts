// A row is written whole, and so is a record that is replaced. What was read without some of its fields would empty them.

import { refuse } from '../../base/issues/errors.js';
import { isData, behindProxy } from '../../base/values/data.js';
import type { Layout } from '../../definition/compile-definition.js';
import { nameOf } from '../../definition/compile-scalar.js';
import type { Field } from '../../definition/field-tree.js';
import { findState, type DocumentState } from '../document/document-state.js';

/** The records that a projection gave, and those of their rows that lack a column. */
export const projections = /* @__PURE__ */ new WeakSet();
export const projectedRows = /* @__PURE__ */ new WeakSet();

/** The rows that a model read without their hidden columns, each with the array that it was read as. */
const narrowRows = /* @__PURE__ */ new WeakMap<object, Field>();

export function noteNarrowRows({ arrays }: DocumentState): void {
  for (const { field, rows } of arrays)
    if (field.hidden.length > 0 && field.item.kind === 'object')
      for (const row of rows) narrowRows.set(row as object, field);
}

/** Whether `value` leaves out a field that would then be emptied. One with a default is not, in a row that is stored. */
function lacksField(field: Field, value: unknown): boolean {
  if (value === undefined) return field.kind !== 'scalar' || field.makeDefault === undefined;
  return (
    field.kind === 'object' && isData(value) && field.children.some((child) => lacksField(child, value[child.key]))
  );
}

/** Whether `data` is a document of another schema, which hides something. */
function hidesOther(layout: Layout | undefined, data: unknown): boolean {
  const own = findState(data)?.layout;
  return own !== undefined && own !== layout && own.hidden.length > 0;
}

/** Refuses the data of a replacement, if it was read without some fields. */
export function refusePartialRecord(layout: Layout | undefined, data: unknown): void {
  if (projections.has(behindProxy(data) as object))
    refuse("Option 'data' is a projection, and would empty every field that it lacks. Give it to updateById.");
  if (layout && hidesOther(layout, data) && lacksField(layout.root, data))
    refuse("Option 'data' is a model that hides fields, which would be emptied. Save that model instead.");
}

/** Refuses rows that were read without some columns. A narrower model's are harmless unless `isOverStored`. */
export function refusePartialRows(layout: Layout | undefined, data: unknown, isOverStored: boolean): void {
  const isNarrowModel = hidesOther(layout, data);

  function check(field: Field, value: unknown): void {
    if (field.kind === 'object' && isData(value)) {
      for (const child of field.children) if (child.kind !== 'scalar') check(child, value[child.key]);
    } else if (field.kind === 'array' && field.item.kind !== 'scalar' && Array.isArray(value)) {
      for (const row of value as unknown[]) {
        const own = behindProxy(row) as object;
        const isNarrow =
          isOverStored && (isNarrowModel || (narrowRows.get(own) ?? field) !== field) && lacksField(field.item, row);
        if (isNarrow || projectedRows.has(own))
          refuse(
            `Field '${nameOf(field.trail)}' has rows from ${isNarrow ? 'a narrower model' : 'a projection'}, which would empty the columns that they lack. ${isNarrow ? 'Save that model, or use edit with it' : 'Use a model of schema.pick(…)'}.`,
          );
        check(field.item, row);
      }
    }
  }
  if (layout) check(layout.root, data);
}
