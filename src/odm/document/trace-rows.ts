import type { OpenRecord } from '../../base/record/open-record.js';
import { isSame } from '../../base/values/collections.js';
import { behindProxy, isData, propertyOf } from '../../base/values/data.js';
import type { Layout } from '../../definition/compile-definition.js';
import { isInArray, type ArrayField, type Field, type ScalarField } from '../../definition/field-tree.js';
import { rowOf, topLevel, type Place } from '../../definition/place.js';
import { visitFields } from '../../definition/visit-scalars.js';
import { startReading, readField } from '../../runtime/codec/read.js';
import type { Origins, Origin } from '../../runtime/codec/revision.js';
import { cellsOf, isTelling, partsOf } from '../../runtime/codec/rows/by-content.js';
import { stateOf, type DocumentState } from './document-state.js';

export const cellKey = ({ name }: ScalarField, { row, subrow }: Place): string => `${row}.${subrow}.${name}`;

/** Gives a function that finds the origin of each item of one of a document's arrays, if anything is known of them. */
export function originFinder({
  arrays,
  edits,
}: DocumentState): (field: ArrayField, items: readonly unknown[]) => readonly Origin[] | undefined {
  const rows = new Map<unknown, { field: ArrayField; origin: Origin }>();
  for (const { field, place, rows: read } of arrays)
    read.forEach((row, index) => rows.set(row, { field, origin: rowOf(place, index) }));
  const readArrays = new Set<unknown>(arrays.map(({ array }) => array));

  return (field, items) => {
    if (field.item.kind === 'scalar') {
      // A scalar has no identity, so a list is known only for as long as it is as an edit left it.
      const list = edits?.lists.get(behindProxy(items) as object);
      return list?.field === field && isSame(list.items, items) ? list.origins : undefined;
    }
    const origins = Array.from(items, behindProxy).map((row) => {
      const found = rows.get(row);
      if (found?.field === field) return found.origin;
      return edits?.newRows.has(row as object) === true ? null : undefined;
    });
    return readArrays.has(behindProxy(items)) || origins.some((origin) => origin !== undefined) ? origins : undefined;
  };
}

/** The fields of a document, with what is stored in the place of each `undefined` in a row that was read, or in a list that is otherwise unchanged. */
export function withStoredGaps(layout: Layout, document: object, base: OpenRecord): unknown {
  const state = stateOf(document);
  const gaps: Field[] = [];
  visitFields(layout.root, document, topLevel, (field, value) => {
    // Unlike the walk, `includes` sees what `delete` leaves in an array.
    if (Array.isArray(value) ? value.includes(undefined) : value === undefined && isInArray(field)) gaps.push(field);
  });
  if (gaps.length === 0) return document;
  const [originsOf, reading] = [originFinder(state), startReading(layout, base, {})];

  function fill(field: Field, value: unknown, origin: Origin): unknown {
    if (value === undefined) return origin && origin !== topLevel ? readField(reading, field, origin) : value;
    if (field.kind === 'object' && isData(value))
      return Object.fromEntries(
        field.children.map((child) => [child.key, fill(child, propertyOf(value, child.key), origin)]),
      );
    if (field.kind !== 'array' || !Array.isArray(value)) return value;
    if (field.item.kind === 'scalar') {
      const stored = origin ? (readField(reading, field, origin) as unknown[]) : [];
      // Once anything else has changed, the gap may have moved.
      const isStored =
        stored.length === value.length && value.every((item, index) => item === undefined || item === stored[index]);
      return isStored ? stored : value;
    }
    const origins = originsOf(field, value);
    return value.map((row, index) => fill(field.item, row, origins?.[index]));
  }
  return fill(layout.root, document, topLevel);
}

/** Says of `copy` what is known of the rows of the document that it was made from. */
export function traceRows(root: Field, document: object, copy: unknown): Origins {
  const state = stateOf(document);
  const originsOf = originFinder(state);
  const rows: Origins['rows'] = new Map();

  function trace(field: Field, value: unknown, copied: unknown): void {
    if (field.kind === 'object' && isData(value) && isData(copied)) {
      for (const child of field.children)
        if (child.kind !== 'scalar') trace(child, propertyOf(value, child.key), copied[child.key]);
    } else if (field.kind === 'array' && Array.isArray(value)) {
      const origins = originsOf(field, value);
      if (origins) rows.set(copied, origins);
      if (field.item.kind !== 'scalar')
        for (const [index, row] of (copied as unknown[]).entries()) trace(field.item, value[index], row);
    }
  }

  trace(root, document, copy);
  return { rows, isEmptied: (field, place) => state.edits?.emptied.has(cellKey(field, place)) === true, couldBeCopyOf };
}

/**
 * Among rows that were read, another object is a new row unless it could be an edited copy of one that is gone, as
 * `{ ...row, qty: 2 }` is. It could be if it shares a cell with one, or if both have too little in them to tell.
 */
function couldBeCopyOf(gone: readonly unknown[]): (row: unknown) => boolean {
  const isSparse = (row: unknown): boolean => cellsOf(row).filter(isTelling).length <= 1;
  const parts = new Set(gone.flatMap(partsOf));
  const hasSparse = gone.some(isSparse);
  return (row) => (hasSparse && isSparse(row)) || partsOf(row).some((part) => parts.has(part));
}
