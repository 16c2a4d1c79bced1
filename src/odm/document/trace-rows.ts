import { isDataObject, readDataProperty } from '../../base/values/data.js';
import { isInArray, type Field } from '../../definition/field-tree.js';
import { cellKey, placeOfRow, topLevel, type Place } from '../../definition/place.js';
import { makeObjectIdentityRules, type TracedRows } from '../../runtime/codec/likeness/by-object.js';
import type { Origins } from '../../runtime/codec/revision.js';
import { stateOf } from './document-state.js';
import { storedRowPlaceFinder } from './find-origins.js';
import { unwrapVueProxy } from './vue-proxy.js';

/**
 * Tells the codec where each row of `copy` is stored. `copy` is the validated copy of the document's fields, so its
 * rows are new objects. This walks the document and the copy side by side, and carries over what is known of each row.
 */
export function traceRowsToStoredPlaces(root: Field, document: object, copy: unknown): Origins {
  const state = stateOf(document);
  const originsOf = storedRowPlaceFinder(state);
  const traced: TracedRows = {
    rows: new Map(),
    stored: new Set(),
    placed: new Set(),
    homes: new Map(),
    isInEdit: state.isInEdit,
  };
  const readIn = new Map<unknown, number>(state.arrays.map(({ array, place }) => [array, place.row]));

  function trace(field: Field, value: unknown, copied: unknown, place: Place): void {
    if (field.kind === 'object' && isDataObject(value) && isDataObject(copied)) {
      for (const child of field.children)
        if (child.kind !== 'scalar') trace(child, readDataProperty(value, child.key), copied[child.key], place);
    } else if (field.kind === 'array' && Array.isArray(value)) {
      // Rows that have ids are paired by those alone, but the lists in them are traced like any other.
      const origins = field.ids ? undefined : originsOf(field, value);
      if (origins) traced.rows.set(copied, origins);
      else traced.homes.set(copied, readIn.get(unwrapVueProxy(value)));
      for (const [index, origin] of (isInArray(field) && origins ? origins : []).entries()) {
        if (origin) traced.stored.add(cellKey(field, origin));
        if (origin !== undefined) traced.placed.add(cellKey(field, placeOfRow(place, index)));
      }
      if (field.item.kind !== 'scalar')
        for (const [index, row] of (copied as unknown[]).entries())
          trace(field.item, value[index], row, placeOfRow(place, index));
    }
  }

  trace(root, document, copy, topLevel);
  return {
    ...makeObjectIdentityRules(traced),
    isEmptied: (field, place) => state.edits?.emptied.has(cellKey(field, place)) === true,
  };
}
