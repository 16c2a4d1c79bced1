// Works out the `changed` list that the `beforeWrite` hook is given. This runs before validation, so a model's fields
// may hold values of any type.

import { splitRecord } from '../../../base/record/cells.js';
import { isDataObject, readDataProperty } from '../../../base/values/data.js';
import { scalarsUnder, type CompiledSchema } from '../../../definition/compile-definition.js';
import {
  blankValue,
  isInArray,
  scalarsOf,
  type ArrayField,
  type Field,
  type Fields,
  type ScalarField,
} from '../../../definition/field-tree.js';
import { cellKey, placeOfRow, topLevel, type Place } from '../../../definition/place.js';
import type { ScalarValue } from '../../../definition/scalars/scalar.js';
import { visitScalars } from '../../../definition/visit-scalars.js';
import { isUnreadable, plainTextToValue } from '../../../runtime/codec/cell.js';
import { decodeRecord } from '../../../runtime/codec/read.js';
import { checkStorable } from '../../../runtime/validation/check-scalar.js';
import { stateOf, type DocumentWrite } from '../../document/document-state.js';
import { withStoredForUndefinedCells } from '../../document/find-origins.js';
import { encodeDocument, encodeRawArrays } from '../../document/write-document.js';

/** Used as `before` or `after` in a comparison when the row, or the whole record, does not exist on that side. */
const absent = /* @__PURE__ */ Symbol('absent');

/**
 * Returns the dotted paths of the scalar fields that the write would change, in the schema's order, such as
 * `['status', 'lines.qty']`. Rows are compared by index. `baseFields` is the decoded `write.base`, the stored record.
 */
export function changedPaths(model: object, write: DocumentWrite, baseFields: Fields | undefined): string[] {
  const { layout, format } = stateOf(model);
  const { base, isStored } = write;
  if (layout === undefined) {
    const record = encodeRawArrays(Reflect.get(model, '_raw'), format, []);
    return record === (isStored ? base?.text : '') ? [] : ['_raw'];
  }
  const changed = new Set<ScalarField>();

  /**
   * Whether writing `after` would change a cell that now reads as `before`. A value that can't be stored counts as a
   * change.
   */
  function differs(field: ScalarField, before: unknown, after: unknown): boolean {
    if (after === absent) return before !== null;
    if (after === undefined && field.makeDefault) return true;
    const value = (after ?? null) as ScalarValue | null;
    if (value === before) return false;
    if (checkStorable(field, value, format)) return true;
    const text = value === null ? '' : field.scalar.write(value);
    return before === absent ? text !== '' : plainTextToValue(field, text) !== before;
  }

  function compareRows(field: ArrayField, before: readonly unknown[], after: readonly unknown[]): void {
    for (let index = 0; index < Math.max(before.length, after.length); index++)
      compare(field.item, index < before.length ? before[index] : absent, index < after.length ? after[index] : absent);
  }

  function compare(field: Field, before: unknown, after: unknown): void {
    if (field.kind === 'scalar') {
      if (!changed.has(field) && differs(field, before, after)) changed.add(field);
      return;
    }
    const given = after ?? (field.kind === 'array' ? [] : {});
    if (field.kind === 'object' && (given === absent || isDataObject(given))) {
      const source = after === null ? blankValue(field) : given;
      for (const child of field.children) compare(child, childValueOf(before, child), childValueOf(source, child));
    } else if (field.kind === 'array' && (given === absent || Array.isArray(given))) {
      const storedRows = before === absent ? [] : (before as unknown[]);
      const givenRows = given === absent ? [] : (given as unknown[]);
      compareRows(field, storedRows, givenRows);
      // Rows can be added, removed or moved while no visible cell differs: a blank row is added, or two rows that look
      // alike are swapped. Hidden columns may change with them, so every column is reported as changed.
      const hasOtherRows =
        before !== absent && given !== absent && !haveSameRowCountAndIds(field, storedRows, givenRows);
      if (hasOtherRows && !field.scalars.some((scalar) => changed.has(scalar))) addAll(field);
    } else addAll(field);
  }

  function addAll(field: Field): void {
    for (const scalar of scalarsOf(field)) changed.add(scalar);
  }

  const fields = base
    ? withStoredWhereUndefined(layout.root, withStoredForUndefinedCells(layout, model, base), baseFields)
    : model;
  compare(layout.root, isStored ? baseFields : absent, fields);
  if (isStored) for (const field of clearedUnreadableFields(layout, model, write, baseFields)) changed.add(field);
  return layout.scalars.filter((field) => changed.has(field)).map(({ name }) => name);
}

/** Whether two arrays have the same number of rows and, if their rows have ids, the same ids in the same order. */
function haveSameRowCountAndIds(
  { ids }: ArrayField,
  storedRows: readonly unknown[],
  givenRows: readonly unknown[],
): boolean {
  const idOf = (row: unknown): unknown => (ids && isDataObject(row) ? row._row : undefined);
  return (
    storedRows.length === givenRows.length && storedRows.every((row, index) => idOf(row) === idOf(givenRows[index]))
  );
}

const childValueOf = (parent: unknown, { key }: Field): unknown =>
  parent === absent ? absent : readDataProperty(parent as Fields, key);

/**
 * Returns `given` with the stored value, from `kept`, in each `undefined` field outside arrays. A write leaves those
 * fields as they are.
 */
function withStoredWhereUndefined(field: Field, given: unknown, kept: unknown): unknown {
  if (given === undefined) return kept;
  if (field.kind !== 'object' || !isDataObject(given)) return given;
  return Object.fromEntries(
    field.children.map((child) => [
      child.key,
      withStoredWhereUndefined(child, childValueOf(given, child), childValueOf(kept, child)),
    ]),
  );
}

/**
 * Returns the fields in which the write empties an unreadable cell, through the option `clear` or an edit. Comparing
 * values misses these fields, since the cell reads as `null` both before and after.
 */
function clearedUnreadableFields(
  layout: CompiledSchema,
  model: object,
  write: DocumentWrite,
  baseFields: unknown,
): ScalarField[] {
  const clear = scalarsUnder(layout, write.clear);
  const emptied = stateOf(model).edits?.emptied;
  if (write.base === undefined || (clear.length === 0 && !emptied?.size)) return [];
  const cells = splitRecord(write.base.text, write.base.format, layout.lastAttribute);
  const cleared: ScalarField[] = [];
  visitScalars(layout.root, baseFields, topLevel, (field, _, place) => {
    const mayClear = clear.includes(field) || emptied?.has(cellKey(field, place)) === true;
    if (mayClear && isUnreadable(cells, field, place)) cleared.push(field);
  });
  return cleared;
}

/**
 * Fills in the row columns that have a default and are still `undefined`, so that `beforeWrite` sees the values that
 * will be written. Such a column gets its default in a new row, and keeps its value in a stored row. Only a write can
 * tell which rows are new, so this encodes the model as a trial and reads the result back. If the trial has issues, the
 * model is left as it is.
 */
export function fillRowDefaults(model: object, write: DocumentWrite): void {
  const { layout } = stateOf(model);
  const { base } = write;
  if (layout === undefined || base === undefined) return;
  const gaps: { row: Fields; field: ScalarField; place: Place }[] = [];

  function findGaps(field: Field, value: unknown, place: Place): void {
    if (field.kind === 'array' && field.item.kind !== 'scalar' && Array.isArray(value)) {
      for (const [index, row] of value.entries()) findGaps(field.item, row, placeOfRow(place, index));
    } else if (field.kind === 'object' && isDataObject(value)) {
      for (const child of field.children) {
        const given = readDataProperty(value, child.key);
        if (child.kind !== 'scalar') findGaps(child, given, place);
        else if (given === undefined && child.makeDefault && isInArray(child))
          gaps.push({ row: value, field: child, place });
      }
    }
  }

  findGaps(layout.root, model, topLevel);
  if (gaps.length === 0) return;
  const record = encodeDocument(model, { ...write, id: undefined, changesOnly: true });
  if (typeof record !== 'string') return;
  const written = new Map<string, unknown>();
  visitScalars(
    layout.root,
    decodeRecord(layout, { ...base, text: record }, false).value,
    topLevel,
    (field, value, place) => {
      if (field.makeDefault) written.set(cellKey(field, place), value);
    },
  );
  // `Reflect.set` does not throw on a frozen row. Its column stays `undefined`, and the real write fills it in.
  for (const { row, field, place } of gaps) Reflect.set(row, field.key, written.get(cellKey(field, place)) ?? null);
}
