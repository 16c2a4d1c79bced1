import type { ReadArray } from '../../runtime/codec/read.js';
import type { Origins } from '../../runtime/codec/revision.js';
import { cellsOf, isTelling, partsOf } from '../../runtime/codec/rows/row-content.js';
import type { ArrayField, Field } from '../../definition/field-tree.js';
import { rowOf, type Place } from '../../definition/place.js';
import { behindProxy, isData, propertyOf } from '../../base/values/data.js';

/** Finds, in `copy`, the counterparts of the objects in `given` that were read. */
export function traceRows(root: Field, given: unknown, copy: unknown, read: readonly ReadArray[]): Origins {
  const readRows = new Map<unknown, { field: ArrayField; place: Place }>();
  for (const { field, place, rows } of read)
    rows.forEach((row, index) => readRows.set(row, { field, place: rowOf(place, index) }));
  const readArrays = new Set<unknown>(read.map(({ array }) => array));
  const origins: Origins = { places: new Map(), arrays: new Set(), couldBeCopyOf };

  function trace(field: Field, value: unknown, copied: unknown): void {
    if (field.kind === 'object' && isData(value) && isData(copied)) {
      for (const child of field.children)
        if (child.kind !== 'scalar') trace(child, propertyOf(value, child.key), copied[child.key]);
    } else if (field.kind === 'array' && field.item.kind !== 'scalar' && Array.isArray(value)) {
      if (readArrays.has(behindProxy(value))) origins.arrays.add(copied);
      (copied as unknown[]).forEach((row, index) => {
        const origin = readRows.get(behindProxy(value[index]));
        if (origin?.field === field) {
          origins.places.set(row, origin.place);
          origins.arrays.add(copied);
        }
        trace(field.item, value[index], row);
      });
    }
  }

  trace(root, given, copy);
  return origins;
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
