// A row's origin is the place in the stored record that it was read from: `null` if the row is known to be new, and
// `undefined` if nothing is known.

import type { OpenRecord } from '../../base/record/open-record.js';
import { isDeepEqual } from '../../base/values/collections.js';
import { isDataObject, readDataProperty } from '../../base/values/data.js';
import type { CompiledSchema } from '../../definition/compile-definition.js';
import { isInArray, type ArrayField, type Field } from '../../definition/field-tree.js';
import { placeOfRow, topLevel } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { startReading, readField, type ReadArray } from '../../runtime/codec/read.js';
import type { Origin } from '../../runtime/codec/revision.js';
import { storedRowFinder } from './document-rows.js';
import { stateOf, type DocumentState } from './document-state.js';
import { unwrapVueProxy } from './vue-proxy.js';

/**
 * Returns a function that gives the origin of each item of one of a document's arrays, or `undefined` if nothing is
 * known about that array. A row is recognised by its id if it has one, and otherwise by object identity.
 */
export function storedRowPlaceFinder({
  layout,
  base,
  arrays,
  edits,
}: DocumentState): (field: ArrayField, items: readonly unknown[]) => readonly Origin[] | undefined {
  const rows = new Map<unknown, { field: ArrayField; origin: Origin }>();
  for (const { field, place, rows: read } of arrays)
    if (field.item.kind !== 'scalar' && !field.ids)
      read.forEach((row, index) => rows.set(row, { field, origin: placeOfRow(place, index) }));
  const readArrays = new Map<unknown, ReadArray>(arrays.map((read) => [read.array, read]));
  const findStored = storedRowFinder(layout, base);

  function originById(row: Field, value: unknown): Origin {
    const id = isDataObject(value) ? value._row : undefined;
    return id === null ? null : findStored(row, id)?.place;
  }

  return (field, items) => {
    if (field.ids) return Array.from(items, (row) => originById(field.item, row));
    if (field.item.kind === 'scalar') {
      // A scalar has no identity, so a list's origins are known only while the list is unchanged since it was read, or
      // since `applyPatch` or `applyForm` edited it.
      const list = edits?.lists.get(unwrapVueProxy(items) as object);
      if (list) return list.field === field && isDeepEqual(list.items, items) ? list.origins : undefined;
      const read = readArrays.get(unwrapVueProxy(items));
      return read?.field === field && isDeepEqual(read.rows, items)
        ? items.map((_, index) => placeOfRow(read.place, index))
        : undefined;
    }
    const origins = Array.from(items, unwrapVueProxy).map((row) => {
      const found = rows.get(edits?.originals.get(row as object) ?? row);
      if (found?.field === field) return found.origin;
      return edits?.newRows.has(row as object) === true ? null : undefined;
    });
    return readArrays.has(unwrapVueProxy(items)) || origins.some((origin) => origin !== undefined)
      ? origins
      : undefined;
  };
}

/**
 * Returns the document's fields with the stored value in place of each `undefined` inside an array, so that
 * `lines[0].qty = undefined` keeps the stored quantity. That is done in a row that was read, and in a list of scalars
 * that is otherwise unchanged. With no such gap, it returns the document itself.
 */
export function withStoredForUndefinedCells(layout: CompiledSchema, document: object, base: OpenRecord): unknown {
  const state = stateOf(document);
  const gaps: Field[] = [];
  visitFields(layout.root, document, topLevel, (field, value) => {
    // `includes` also finds the hole that `delete list[0]` leaves, which `visitFields` skips.
    if (Array.isArray(value) ? value.includes(undefined) : value === undefined && isInArray(field)) gaps.push(field);
  });
  if (gaps.length === 0) return document;
  const originsOf = storedRowPlaceFinder(state);
  const reading = startReading(layout, base, {});

  /**
   * Copies a value with its gaps filled in. In a row with an id only lists are filled, since the write itself keeps
   * each column that such a row leaves out.
   */
  function fill(field: Field, value: unknown, origin: Origin, hasId: boolean): unknown {
    if (value === undefined) return origin && origin !== topLevel && !hasId ? readField(reading, field, origin) : value;
    if (field.kind === 'object' && isDataObject(value)) {
      const columns = field.children.map(
        (child) => [child.key, fill(child, readDataProperty(value, child.key), origin, hasId)] as const,
      );
      return { ...Object.fromEntries(columns), ...(field.ids && { _row: value._row }) };
    }
    if (field.kind !== 'array' || !Array.isArray(value)) return value;
    if (field.item.kind === 'scalar') {
      const stored = origin ? (readField(reading, field, origin) as unknown[]) : [];
      // If any other item has changed, the gap may have moved, and its stored value is not known.
      const isStored =
        stored.length === value.length && value.every((item, index) => item === undefined || item === stored[index]);
      return isStored ? stored : value;
    }
    const origins = originsOf(field, value);
    return value.map((row, index) => fill(field.item, row, origins?.[index], field.ids !== undefined));
  }
  return fill(layout.root, document, topLevel, false);
}
