import { DataValidationError } from '../../base/issues/errors.js';
import type { Issue } from '../../base/issues/issue.js';
import type { OpenRecord } from '../../base/record/open-record.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import type { ArrayField, Field, Fields, ObjectField } from '../../definition/field-tree.js';
import { topLevel } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { fillFromStoredRows } from '../../runtime/row-ids/fill-rows.js';
import { copyUnchecked } from '../../runtime/validation/copy-value.js';
import { storedRowFinder } from './document-rows.js';
import { defaultValueOrNull } from './load-document.js';

/** Returns each column that a row of the array leaves out, with the object that lacks it. */
function omittedColumnsIn(array: ArrayField, rows: unknown): { owner: Fields; column: Field }[] {
  const gaps: { owner: Fields; column: Field }[] = [];
  visitFields(array, rows, topLevel, (field, owner) => {
    if (field.kind !== 'object' || !isDataObject(owner)) return;
    for (const column of field.children)
      if (readDataProperty(owner, column.key) === undefined) gaps.push({ owner, column });
  });
  return gaps;
}

/**
 * Fills in each column that a document's rows with ids leave out, as the write would: with the stored value, or in a new
 * row with the default. An array that has such a row is replaced by a copy, since the rows may be the caller's own.
 * Throws if a row can't be filled in because its id is missing, repeated or unknown.
 */
export function fillOmittedRowColumns(layout: CompiledSchema, document: object, base: OpenRecord | undefined): void {
  const findStored = storedRowFinder(layout, base);
  const issues: Issue[] = [];
  if (base) fillFromStoredRows(layout.root, document, findStored, issues);
  if (issues.length > 0) throw new DataValidationError(issues);

  function complete({ children }: ObjectField, parent: Fields): void {
    for (const child of children) {
      const value = readDataProperty(parent, child.key);
      if (child.kind === 'object' && isDataObject(value)) complete(child, value);
      if (child.kind !== 'array' || !child.ids || omittedColumnsIn(child, value).length === 0) continue;
      const rows = fillFromStoredRows(child, value, findStored, []);
      for (const { owner, column } of omittedColumnsIn(child, rows))
        owner[column.key] = copyUnchecked(layout, column, undefined, defaultValueOrNull);
      // A frozen parent keeps its gaps, which the write fills in as usual.
      Reflect.set(parent, child.key, rows);
    }
  }

  complete(layout.root, document as Fields);
}
